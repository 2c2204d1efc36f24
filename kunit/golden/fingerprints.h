/* SPDX-License-Identifier: GPL-2.0-only */
/* Written by "make known-answers"; read by golden_test.c. */
/* clang-format off */
{ "zdense", 0x19743aea27b50921 },
{ "zdense-max", 0xc475effcf3e6a076 },
{ "bwt-rans", 0xa515ec0b5951b689 },
{ "csn2", 0xe018ba191607d3a3 },
{ "bwt-rans4", 0x8063dae21d8f993b },
{ "lzmq", 0xd4af4efa0dc5fd0d },
{ "dp-flip", 0xfe3e847385632643 },
{ "bwt-rle", 0xa511d3d953309bc7 },
