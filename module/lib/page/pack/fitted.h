/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The tables that a segment of method 12 brings. Symbols fall into "classes", by
 * their array and a little of their context. Each class either has a table that is
 * fitted to the whole segment, or keeps the trained ones of its map.
 */
#ifndef ZD_FITTED_H
#define ZD_FITTED_H

#include "../rans/rans_words.h"
#include "../rans/tokens.h"

/* Where each array's classes start. */
enum zd_class {
	ZD_REFERENCE_CLASSES = 0, /* these two by the word's width / 8 */
	ZD_MASK_CLASSES = ZD_REFERENCE_CLASSES + 2,
	ZD_DIGIT_CLASSES = ZD_MASK_CLASSES + 2,
	ZD_TOKEN_CLASS = ZD_DIGIT_CLASSES + 8,
	ZD_NUMBER_CLASSES,
	ZD_LITERAL_CLASS = ZD_NUMBER_CLASSES + ZD_OFFSET_CONTEXTS + 1,
	ZD_CLASSES
};

/**
 * struct zd_fitted - a segment's tables
 * @classes: a bit for each class that has one
 * @digits_mapped: a bit for each of @digits that is filled in
 * @digits: by the word's width / 8, the table of each context of a digit
 * @numbers: the same for the numbers of the present page
 * @prices: for an encoder, about what each class takes by the trained tables, in
 *	256ths of a bit
 * @tables: each class's table; until it is fitted, an encoder has its counts there
 */
struct zd_fitted {
	u32 classes;
	u32 digits_mapped;
	const struct zd_byte_table *digits[2][256];
	const struct zd_byte_table *numbers[32];
	u32 prices[ZD_CLASSES];
	struct zd_own_table tables[ZD_CLASSES];
};

/* Forget an encoder's counts. */
void zd_fitted_reset(struct zd_fitted *fitted);

/**
 * zd_fitted_count() - count the symbols of an array
 * @fitted: the segment's counts
 * @first: the array's first class
 * @map: the trained map that would code it
 * @contexts: each symbol's context
 * @symbols: the symbols
 * @count: their number
 */
void zd_fitted_count(struct zd_fitted *fitted, enum zd_class first, u32 map,
		     const u8 *contexts, const u8 *symbols, u32 count);

/* Fit a table to each class for which that pays. */
void zd_fitted_choose(struct zd_fitted *fitted);

/* Encode the tables, after the symbols that they have coded. */
void zd_fitted_put(struct zd_x4_encoder *rans, struct zd_fitted *fitted);

/* Decode them. Return: false for a bad stream. */
bool zd_fitted_take(struct zd_x4_decoder *rans, struct zd_fitted *fitted);

/**
 * zd_fitted_map() - get the tables for an array
 * @fitted: the segment's tables
 * @first: the array's first class
 * @map: its trained map
 *
 * Return: the tables. Those for numbers last until the next call for numbers.
 */
struct zd_byte_map zd_fitted_map(struct zd_fitted *fitted, enum zd_class first,
				 u32 map);

#endif /* ZD_FITTED_H */
