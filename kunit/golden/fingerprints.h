/* SPDX-License-Identifier: GPL-2.0-only */
/* Written by "make known-answers"; read by golden_test.c. */
/* clang-format off */
{ "zdense", 0xeca439a54219dc62 },
{ "zdense-max", 0x668ba047f8bfecf6 },
{ "bwt-rans", 0x02f459431fe8ce67 },
{ "csn2", 0xe018ba191607d3a3 },
{ "zdense-fast", 0xf22e1b51980f79a5 },
{ "bwt-rans4", 0x8063dae21d8f993b },
{ "lzmq", 0xd4af4efa0dc5fd0d },
{ "dp-flip", 0xfe3e847385632643 },
{ "bwt-rle", 0xa511d3d953309bc7 },
