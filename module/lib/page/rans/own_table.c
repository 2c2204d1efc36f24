// SPDX-License-Identifier: GPL-2.0-only
#include "own_table.h"

#define GROUPS (ZD_RANS_TOTAL / ZD_SLOT_GROUP)

/* Counts are scaled to sum to no more than this, which bounds their roots. */
#define MAX_TOTAL 4096

void zd_own_table_fit(struct zd_own_table *table, u32 total)
{
	u32 shift = fls((total - 1) / MAX_TOTAL), symbol;

	table->chain[0] = 0;
	for (symbol = 0; symbol < 256; symbol++) {
		u32 count = (table->counts[symbol] + (1U << shift) - 1) >>
			    shift;
		u32 root = 0, bit;

		/* The nearest root is the highest with root * (root - 1) < count. */
#pragma GCC unroll 7
		for (bit = 64; bit; bit /= 2)
			root += zd_only_if(
				(root + bit) * (root + bit - 1) < count, bit);
		zd_own_roots(table)[symbol] = root;
	}
}

bool zd_own_table_build(struct zd_own_table *table)
{
	u32 present = 0, total = 0, start = 0, sum = 0, scale, symbol;

	for (symbol = 0; symbol < 256; symbol++) {
		u32 root = zd_own_roots(table)[symbol];

		present += root != 0;
		total += root * (2 * root - 1);
	}
	if (!present)
		return false;

	/*
	 * Each symbol that occurs gets one group of slots, and a share of the
	 * rest by root * (root - 1/2), which is about its count. The total is
	 * below 2^22, so the last share ends exactly at the last slot.
	 */
	scale = (((GROUPS - present) << 22) - 1) / total + 1;
	present = 0;
	for (symbol = 0; symbol < 256; symbol++) {
		u32 root = zd_own_roots(table)[symbol], end;

		present += root != 0;
		sum += root * (2 * root - 1);
		end = ZD_SLOT_GROUP * (present + (sum * scale >> 22));
		table->table.slots[symbol] =
			(struct zd_slots){ start, end - start };
		start = end;
	}
	return true;
}

static_assert(256 * 2 * ZD_ROOT_SYMBOLS * ZD_ROOT_SYMBOLS < 1 << 22);

struct zd_byte_map zd_own_map(const struct zd_own_table *table)
{
	static const u8 only_table[256];

	return (struct zd_byte_map){ only_table, &table->table, 0 };
}
