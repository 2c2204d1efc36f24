/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds and parses a page of random values that recur. */
#ifndef ZD_RECURRING_H
#define ZD_RECURRING_H

#include "matches.h"
#include "words.h"

/**
 * zd_recurring_size() - find the size of the values that matches copy
 * @matches: a parse of a whole block
 *
 * Return: a multiple of 4 that can be a record's length, or 0 if there is none.
 */
u32 zd_recurring_size(const struct zd_matches *matches);

/**
 * zd_recurring_parse() - describe words only as zeros, copies or whole numbers
 * @words: of a single page; has its layout and arrays, and gets the rest
 * @plain: the page, padded
 * @index: all zero; it is used as one table
 */
void zd_recurring_parse(struct zd_words *words, const u8 *plain,
			const struct zd_word_index *index);

#endif /* ZD_RECURRING_H */
