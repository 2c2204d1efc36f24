/* SPDX-License-Identifier: GPL-2.0-only */
/* How the encoder picks tables for tokens and literals, from a sample of them. */
#ifndef ZD_TABLE_CHOICE_H
#define ZD_TABLE_CHOICE_H

#include "own_table.h"

enum zd_set_type {
	ZD_SET_OF_TOKENS,
	ZD_SET_OF_LITERALS,
	ZD_SET_TYPES
};

/* A symbol's price in each set, whatever its context, in 16ths of a bit. */
extern ZD_TABLE u8 zd_set_prices[ZD_SET_TYPES][256][ZD_SETS];

/**
 * zd_cheapest_set() - pick a set of tables
 * @type: tokens or literals
 * @symbols: the bytes to code
 * @count: their number
 *
 * Return: a number below %ZD_SETS.
 */
u32 zd_cheapest_set(enum zd_set_type type, const u8 *symbols, u32 count);

enum zd_literal_table {
	ZD_LITERALS_BY_SET,
	ZD_LITERALS_BY_OWN_TABLE,
	ZD_LITERALS_TOO_LARGE
};

/**
 * zd_choose_literal_table() - see whether literals pay for a table of their own
 * @own: gets that table's roots and slots, if they do
 * @set: the set that would code them otherwise
 * @literals: the literals, after a zero
 * @count: their number
 * @capacity: the bytes that the whole block may take
 *
 * Return: which table to use, or that either would fill @capacity.
 */
enum zd_literal_table zd_choose_literal_table(struct zd_own_table *own, u32 set,
					      const u8 *literals, u32 count,
					      u32 capacity);

#endif /* ZD_TABLE_CHOICE_H */
