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
 * @spans: as in struct zd_byte_tables; first, the encoder's counts
 * @lookup: the decoder's look-up
 * @roots: the root of each symbol's count, below %ZD_ROOT_SYMBOLS
 */
struct zd_own_table {
	u32 spans[256];
	u8 lookup[ZD_LOOKUP_SIZE];
	u8 roots[256];
};

/**
 * zd_own_table_price() - estimate what it costs to send a table
 * @counts: how often each literal occurs
 *
 * Return: a number of bits.
 */
u32 zd_own_table_price(const u32 *counts);

/**
 * zd_own_table_fit() - take the roots of the counts
 * @table: has counts in place of its spans; gets its roots
 * @total: the sum of the counts
 */
void zd_own_table_fit(struct zd_own_table *table, u32 total);

/**
 * zd_own_table_build() - share out the slots
 * @table: has its roots; gets its spans
 *
 * Return: false if all roots are 0.
 */
bool zd_own_table_build(struct zd_own_table *table);

#endif /* ZD_OWN_TABLE_H */
