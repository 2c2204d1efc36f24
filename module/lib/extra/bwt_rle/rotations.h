/* SPDX-License-Identifier: GPL-2.0-only */
/* The Burrows-Wheeler transform in its first form: sorted rotations, no marker. */
#ifndef ZD_ROTATIONS_H
#define ZD_ROTATIONS_H

#include "../../bwt/suffix_sort.h"

/* The sort's own, and a rotated copy of the text. It serves both directions. */
#define ZD_ROTATIONS_SCRATCH(len) \
	(ZD_SUFFIX_SORT_SCRATCH(len) + (len) + ZD_SUFFIX_SORT_PAD)

/**
 * zd_sort_rotations() - transform a text
 * @text: the bytes, of any values
 * @len: its length, from 1 to 65536
 * @column: gets the last byte of each rotation, in their sorted order
 * @scratch: ZD_ROTATIONS_SCRATCH(@len) bytes, aligned to 4
 *
 * Return: a row, counted from 0, that holds the text itself.
 */
u32 zd_sort_rotations(const u8 *text, u32 len, u8 *column, void *scratch);

/**
 * zd_unsort_rotations() - restore a text
 * @column: the last column; any bytes are safe
 * @len: its length, from 1 to 65536
 * @row: the text's row, below @len
 * @text: gets @len bytes
 * @scratch: ZD_ROTATIONS_SCRATCH(@len) bytes, aligned to 4
 */
void zd_unsort_rotations(const u8 *column, u32 len, u32 row, u8 *text,
			 void *scratch);

#endif /* ZD_ROTATIONS_H */
