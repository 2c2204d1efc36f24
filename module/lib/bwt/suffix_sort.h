/* SPDX-License-Identifier: GPL-2.0-only */
/* Suffix sorting of up to 65536 bytes, in O(n log n) time on any input. */
#ifndef ZD_SUFFIX_SORT_H
#define ZD_SUFFIX_SORT_H

#include "../platform.h"

/* The number of zero bytes that must follow the text. */
#define ZD_SUFFIX_SORT_PAD 8

/* Two sets of 256 counters, and four arrays of 16-bit entries. */
#define ZD_SUFFIX_SORT_SCRATCH(len) (2 * 256 * sizeof(u32) + 8 * (size_t)(len))

/**
 * zd_rank_suffixes() - find each suffix's rank in sorted order
 * @text: the text, followed by %ZD_SUFFIX_SORT_PAD zero bytes
 * @len: its length, from 1 to 65536
 * @scratch: ZD_SUFFIX_SORT_SCRATCH(@len) bytes, aligned to 4
 *
 * A suffix sorts before any longer one that it is a prefix of.
 *
 * Return: for each position, the number of suffixes below the one that starts
 * there. The array lies at the end of @scratch, whose first 6 * @len bytes are
 * free again.
 */
const u16 *zd_rank_suffixes(const u8 *text, u32 len, void *scratch);

#endif /* ZD_SUFFIX_SORT_H */
