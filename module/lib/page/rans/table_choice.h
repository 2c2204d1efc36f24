/* SPDX-License-Identifier: GPL-2.0-only */
/* How the encoder picks the tables for an array, from a sample of it. */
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

/* Fewer symbols than this hardly ever pay for a table. */
#define ZD_FEW_SYMBOLS 128

/**
 * struct zd_table_prices - rough sizes of an array, in bits
 * @by_map: by a map of the pool
 * @by_own: by a table of its own, which is included
 */
struct zd_table_prices {
	u32 by_map;
	u32 by_own;
};

/**
 * zd_price_tables() - price an array both ways
 * @own: has the counts of the symbols
 * @alphabet: its size
 * @map: a map of the pool
 * @contexts: each symbol's context
 * @symbols: the symbols
 * @count: their number, at least 1
 *
 * Return: the prices.
 */
struct zd_table_prices zd_price_tables(const struct zd_own_table *own,
				       u32 alphabet, u32 map,
				       const u8 *contexts, const u8 *symbols,
				       u32 count);

/**
 * zd_own_table_pays() - see whether an array should have a table of its own
 * @own: gets that table, if so
 * @alphabet: its size
 * @map: the map of the pool that would code the array otherwise
 * @contexts: each symbol's context
 * @symbols: the symbols
 * @count: their number
 *
 * Return: true if the table saves enough to be worth a decoder's time.
 */
bool zd_own_table_pays(struct zd_own_table *own, u32 alphabet, u32 map,
		       const u8 *contexts, const u8 *symbols, u32 count);

#endif /* ZD_TABLE_CHOICE_H */
