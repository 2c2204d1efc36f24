// SPDX-License-Identifier: GPL-2.0-only
#include "../../common/sort_cost.h"
#include "table_choice.h"

/*
 * The sample is at most twice this many symbols, so their prices fit 16 bits.
 * Its step is odd, so that it does not keep to one column of records.
 */
#define SAMPLES 96

/* So few literals never pay for a table. */
#define FEW_LITERALS 256

/* Rough prices in bits: a table, and each symbol that occurs in it. */
#define TABLE_PRICE 130
#define SYMBOL_PRICE 2

static u32 sample_step(u32 count)
{
	return count / SAMPLES | 1;
}

/* A symbol's eight prices are one u64, and are added in two sets of lanes. */
u32 zd_cheapest_set(enum zd_set_type type, const u8 *symbols, u32 count)
{
	u32 step = sample_step(count), best = U32_MAX, i;
	u64 even = 0, odd = 0;

	for (i = 0; i < count; i += step) {
		u64 prices =
			get_unaligned_le64(zd_set_prices[type][symbols[i]]);

		even += prices & ZD_EACH_LANE(U8_MAX);
		odd += prices >> 8 & ZD_EACH_LANE(U8_MAX);
	}
	for (i = 0; i < ZD_SETS; i += 2) {
		best = min_t(u32, best, (u16)(even >> 8 * i) * ZD_SETS + i);
		best = min_t(u32, best, (u16)(odd >> 8 * i) * ZD_SETS + i + 1);
	}
	return best % ZD_SETS;
}

static_assert(ZD_SETS == sizeof(u64) && 2 * SAMPLES * U8_MAX <= U16_MAX);

/* Both tables price the same sample, so that its luck cancels out. */
enum zd_literal_table zd_choose_literal_table(struct zd_own_table *own, u32 set,
					      const u8 *literals, u32 count,
					      u32 capacity)
{
	const u8 *table_of = zd_table_of[ZD_LITERAL_MAPS + set];
	u32 by_set = 0, by_own = 0, table = TABLE_PRICE, sampled = 0, i;
	u32 *counts = own->counts, step = sample_step(count);

	if (count <= FEW_LITERALS)
		return ZD_LITERALS_BY_SET;

	memset(counts, 0, sizeof(own->counts));
#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		counts[literals[i]]++;
	for (i = 0; i < count; i += step) {
		const u8 *p = literals + i;

		by_set +=
			(ZD_RANS_BITS << 8) -
			zd_log2_256(
				zd_byte_tables[table_of[p[-1]]].slots[*p].count);
		by_own += zd_log2_256(count) - zd_log2_256(counts[*p]);
		sampled++;
	}
	by_set = by_set / sampled * count >> 8;
	by_own = by_own / sampled * count >> 8;
	if (by_own + table < by_set)
		for (i = 0; i < 256; i++)
			table += SYMBOL_PRICE * (counts[i] != 0);

	if (min(by_set, by_own + table) / 8 > capacity + capacity / 256)
		return ZD_LITERALS_TOO_LARGE;
	if (by_set <= by_own + table)
		return ZD_LITERALS_BY_SET;
	zd_own_table_fit(own, count);
	zd_own_table_build(own);
	return ZD_LITERALS_BY_OWN_TABLE;
}
