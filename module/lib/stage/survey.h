/* SPDX-License-Identifier: GPL-2.0-only */
/* A cheap look at a block, by which its method is chosen. */
#ifndef ZD_SURVEY_H
#define ZD_SURVEY_H

#include "words.h"

/**
 * struct zd_survey - counts over a block's groups of 8 bytes
 * @groups: all of them
 * @zero: those that are zero
 * @text: those that look like text
 * @new_high: of the rest, those whose high half is unlike any before
 * @new_low: the same for the low half
 * @sparse_low: of the rest, those with a zero byte below a byte that is not, in the low half
 */
struct zd_survey {
	u32 groups;
	u32 zero;
	u32 text;
	u32 new_high;
	u32 new_low;
	u32 new_top;
};

/**
 * zd_survey_size() - size the memory that this stage works in
 *
 * Return: a number of bytes.
 */
size_t zd_survey_size(void);

/**
 * zd_mark_text() - find the groups of 8 bytes that look like text
 * @is_text: gets 1 or 0 for each group
 * @plain: the block, padded
 * @len: its length
 * @printable: how many of a group's bytes must be printable ASCII
 * @vector: AVX2 may be used
 */
void zd_mark_text(u8 *is_text, const u8 *plain, u32 len, u32 printable,
		  bool vector);

/**
 * zd_survey() - count what a block holds
 * @survey: gets the counts
 * @plain: the block, padded
 * @len: its length
 * @is_text: from zd_mark_text()
 * @memory: zd_survey_size() bytes
 */
void zd_survey(struct zd_survey *survey, const u8 *plain, u32 len,
	       const u8 *is_text, void *memory);

/**
 * struct zd_strides - the likeliest record lengths, in words
 * @best: the likeliest
 * @second: the next
 */
struct zd_strides {
	u32 best;
	u32 second;
	u32 score;
};

/**
 * zd_find_strides() - find the distances at which words are most alike
 * @plain: the block, padded
 * @len: its length
 * @width: bytes in a word
 * @memory: zd_survey_size() bytes
 * @vector: AVX2 may be used
 *
 * Return: two different strides.
 */
struct zd_strides zd_find_strides(const u8 *plain, u32 len, u32 width,
				  void *memory, bool vector);

#endif /* ZD_SURVEY_H */
