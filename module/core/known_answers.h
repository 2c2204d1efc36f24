/* SPDX-License-Identifier: GPL-2.0-only */
/* Written by "make known-answers"; read by self_test.c. */
/* clang-format off */
{ "zdense", 8003, 0xa3bce81c },
{ "zdense-max", 7439, 0x49d87266 },
{ "bwt-rans", 7859, 0x35d2aca2 },
{ "csn2", 8786, 0xc39e8e59 },
{ "zdense-fast", 9530, 0xc6ba81fa },
{ "bwt-rans4", 10751, 0x976098ec },
{ "lzmq", 8712, 0x78f9325d },
{ "dp-flip", 14386, 0x41461f8e },
{ "bwt-rle", 9466, 0x436cb88a },
{}
