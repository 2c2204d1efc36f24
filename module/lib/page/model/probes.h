/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The word model misses repeats whose distance is not a multiple of the word
 * size, and matches would code those far better. A few probes of a parser's
 * hash table tell: if the bytes near a missed word are a copy, then at one of
 * the shifts from it they start a word of the original.
 */
#ifndef ZD_PROBES_H
#define ZD_PROBES_H

#include "words.h"

/* Missed words that are probed, and how many must hit. */
#define ZD_PROBES 6
#define ZD_MIN_HITS 3

/* Return: the position of a word that may equal @word, or -1. */
typedef long zd_find_word(const void *parser, u64 word);

static __always_inline bool zd_probe_hits(const u8 *plain, size_t i, long width,
					  zd_find_word *find,
					  const void *parser)
{
	long shift;

	for (shift = 1; shift < width; shift++) {
		const u8 *p = plain + i * width + shift;
		u64 word = zd_word(p, 0, width);
		const u8 *other = plain + find(parser, word) * width;

		if (word &&
		    get_unaligned_le64(other) == get_unaligned_le64(p) &&
		    get_unaligned_le64(other + 8) == get_unaligned_le64(p + 8))
			return true;
	}
	return false;
}

/* Whether the @count words in @missed, at least 1, seem to be unaligned copies. */
static __always_inline bool zd_repeats_unaligned(const u8 *plain,
						 const u16 *missed, u32 count,
						 u32 width, zd_find_word *find,
						 const void *parser)
{
	u32 probe, hits = 0;

	for (probe = 0;
	     probe < ZD_PROBES && hits + ZD_PROBES - probe >= ZD_MIN_HITS;
	     probe++)
		hits += zd_probe_hits(
			plain,
			missed[(2 * probe + 1) * count / (2 * ZD_PROBES)],
			width, find, parser);
	return hits >= ZD_MIN_HITS;
}

/* Rows of up to this many bytes are looked for, and must agree in so many places. */
#define ZD_LONGEST_ROW 1024
#define ZD_ROW_PROBES 16

/*
 * If a block is one row repeated, and the row has few different values, each of them
 * is found again nearby. Then neither parser comes upon the row's length.
 *
 * Return: the multiple of @step at which the block's second half seems to repeat, or 0.
 */
static inline u32 zd_find_row(const u8 *plain, u32 len, u32 step)
{
	u32 row, i;

	if (len < 2 * ZD_LONGEST_ROW)
		return 0;
	for (row = step; row <= ZD_LONGEST_ROW; row += step) {
		const u8 *p = plain + len - 8;

		for (i = 0; i < ZD_ROW_PROBES;
		     i++, p -= len / 2 / ZD_ROW_PROBES - 9)
			if (get_unaligned_le64(p) !=
			    get_unaligned_le64(p - row))
				break;
		if (i == ZD_ROW_PROBES)
			return row;
	}
	return 0;
}

#endif /* ZD_PROBES_H */
