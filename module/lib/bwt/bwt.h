/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Burrows-Wheeler transform of a text with an end marker that sorts below
 * every byte. The marker is left out of the last column, and its row kept.
 */
#ifndef ZD_BWT_H
#define ZD_BWT_H

#include "suffix_sort.h"

#define ZD_BWT_MAX_CURSORS 4

#define ZD_BWT_SCRATCH(len) ZD_SUFFIX_SORT_SCRATCH(len)
#define ZD_BWT_INVERSE_SCRATCH(len) (256 * sizeof(u32) + 2 * (size_t)(len))

/**
 * struct zd_bwt_index - where the inverse transform starts
 * @rank: entry k is the rank of the suffix at k * (length / cursors), so the
 *	marker is in row @rank[0] + 1
 */
struct zd_bwt_index {
	u32 rank[ZD_BWT_MAX_CURSORS];
};

/* Each step of the inverse waits for a load, so it makes several walks at once. */
static inline u32 zd_bwt_cursors(u32 len)
{
	return len > 8192 ? ZD_BWT_MAX_CURSORS : 2;
}

/**
 * zd_bwt() - transform a text
 * @text: the text, followed by %ZD_SUFFIX_SORT_PAD zero bytes
 * @len: its length, from 1 to 65536
 * @index: gets zd_bwt_cursors(@len) entries
 * @scratch: ZD_BWT_SCRATCH(@len) bytes, aligned to 4
 *
 * Return: the last column, which is the first @len bytes of @scratch.
 */
u8 *zd_bwt(const u8 *text, u32 len, struct zd_bwt_index *index, void *scratch);

/**
 * zd_bwt_inverse() - restore a text
 * @column: the last column; any bytes are safe
 * @len: its length, from 1 to 65536
 * @index: @cursors entries, each below @len
 * @cursors: zd_bwt_cursors(@len), or 1 if only the marker's row is known
 * @text: gets @len bytes
 * @scratch: ZD_BWT_INVERSE_SCRATCH(@len) bytes, aligned to 4
 */
void zd_bwt_inverse(const u8 *column, u32 len, const struct zd_bwt_index *index,
		    u32 cursors, u8 *text, void *scratch);

#endif /* ZD_BWT_H */
