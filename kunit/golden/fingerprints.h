/* SPDX-License-Identifier: GPL-2.0-only */
/* Written by "make known-answers"; read by golden_test.c. */
/* clang-format off */
{ "zdense", 0xf8a3fb50f7df6c83 },
{ "zdense-max", 0x0df3bafde61a814e },
{ "bwt-rans", 0xa054702009d29b9c },
{ "csn2", 0x4df96535e5ffd22a },
{ "zdense-fast", 0xbc9e54ee74e35bd8 },
{ "bwt-rans4", 0x790b0fdfe51665d2 },
{ "lzmq", 0xf06fc71757a15d09 },
{ "dp-flip", 0x86ee286546c26687 },
{ "bwt-rle", 0xeaee828e0305a2aa },
