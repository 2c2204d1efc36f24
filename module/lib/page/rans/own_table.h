/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A table of literals that travels with its block, for bytes that no built-in
 * table fits. It is sent as each count's square root: a count is uncertain by
 * about its own root, so finer steps would carry noise.
 */
#ifndef ZD_OWN_TABLE_H
#define ZD_OWN_TABLE_H

#include "byte_table.h"

#define ZD_ROOT_SYMBOLS 66

/**
 * struct zd_own_table - a block's table
 * @counts: first, the encoder's counts of the literals
 * @table: the table; only a decoder fills its look-up
 * @chain: a zero, and the root of each symbol's count, below %ZD_ROOT_SYMBOLS
 */
struct zd_own_table {
	union {
		u32 counts[256];
		struct zd_byte_table table;
	};
	u8 chain[1 + 256];
};

static inline u8 *zd_own_roots(struct zd_own_table *table)
{
	return table->chain + 1;
}

/**
 * zd_own_table_fit() - take the roots of the counts
 * @table: has its counts; gets its roots
 * @total: the sum of the counts
 */
void zd_own_table_fit(struct zd_own_table *table, u32 total);

/**
 * zd_own_table_build() - share out the slots
 * @table: has its roots; gets its slots
 *
 * Return: false if all roots are 0.
 */
bool zd_own_table_build(struct zd_own_table *table);

/**
 * zd_own_map() - make a map that gives every context this table
 * @table: a table that zd_own_table_build() has made
 *
 * Return: the map.
 */
struct zd_byte_map zd_own_map(const struct zd_own_table *table);

#endif /* ZD_OWN_TABLE_H */
