// SPDX-License-Identifier: GPL-2.0-only
/* Prices samples of an array by each table that could code it. */
#include "../../common/log2.h"
#include "table_choice.h"

/*
 * The sample is at most twice this many symbols, so their prices fit 16 bits.
 * Its step is odd, so that it does not keep to one column of records.
 */
#define SAMPLES 64

/* Rough prices in bits: a table, and each symbol that occurs in it. */
#define TABLE_PRICE 130
#define SYMBOL_PRICE 2

/* The bits that a table must save, for the time that a decoder takes to build it. */
#define TIME_PRICE 100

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

/* Both tables price the same sample, so that its sampling error cancels out. */
struct zd_table_prices zd_price_tables(const struct zd_own_table *own,
				       u32 alphabet, u32 map,
				       const u8 *contexts, const u8 *symbols,
				       u32 count)
{
	u32 by_map = 0, by_own = 0, step = sample_step(count), i;
	u32 sampled = DIV_ROUND_UP(count, step), table = TABLE_PRICE;
	const u8 *table_of = zd_table_of[map];

	for (i = 0; i < count; i += step) {
		by_map += zd_log2_256(zd_byte_tables[table_of[contexts[i]]]
					      .slots[symbols[i]]
					      .count);
		by_own += zd_log2_256(own->counts[symbols[i]]);
	}
	by_map = ((ZD_RANS_BITS << 8) - by_map / sampled) * count >> 8;
	by_own = (zd_log2_256(count) - by_own / sampled) * count >> 8;
	if (by_own + table < by_map)
		for (i = 0; i < alphabet; i++)
			table += SYMBOL_PRICE * (own->counts[i] != 0);
	return (struct zd_table_prices){ by_map, by_own + table };
}

bool zd_own_table_pays(struct zd_own_table *own, u32 alphabet, u32 map,
		       const u8 *contexts, const u8 *symbols, u32 count)
{
	struct zd_table_prices prices;

	if (count < ZD_FEW_SYMBOLS)
		return false;
	zd_count_symbols(own, symbols, count);
	prices = zd_price_tables(own, alphabet, map, contexts, symbols, count);
	if (prices.by_own + TIME_PRICE >= prices.by_map)
		return false;
	zd_own_table_fit(own, alphabet, count);
	return true;
}
