// SPDX-License-Identifier: GPL-2.0-only
/* The loops take four symbols a turn, one for each rANS state. */
#include "byte_table.h"

#define CACHE_LINE 64

/* Fewer symbols than this miss fewer lines than a prefetch would load. */
#define PREFETCH_FROM 16

static_assert(ZD_BYTE_TABLES <= 64);

/* Keep the compiler from working out the pool's address for every symbol. */
static __always_inline struct zd_byte_map in_registers(struct zd_byte_map map)
{
	OPTIMIZER_HIDE_VAR(map.table_of);
	OPTIMIZER_HIDE_VAR(map.tables);
	return map;
}

static __always_inline void put_byte(struct zd_x4_encoder *rans,
				     const struct zd_byte_map *map, u32 context,
				     u32 symbol)
{
	const struct zd_slots *slots =
		&map->tables[map->table_of[context]].slots[symbol];

	ZD_OBSERVE(zd_observe_byte(map->table_of, context, symbol));
	zd_x4_put(rans, slots->start, slots->count);
}

void zd_put_bytes(struct zd_x4_encoder *out, u32 pool_map, const u8 *contexts,
		  const u8 *symbols, u32 count)
{
	const struct zd_byte_map map = in_registers(zd_pool_map(pool_map));
	struct zd_x4_encoder rans = *out;
	size_t i;

	for (i = count; i % 4 && zd_x4_fits(&rans); i--)
		put_byte(&rans, &map, contexts[i - 1], symbols[i - 1]);
	for (; i && zd_x4_fits(&rans); i -= 4) {
		put_byte(&rans, &map, contexts[i - 1], symbols[i - 1]);
		put_byte(&rans, &map, contexts[i - 2], symbols[i - 2]);
		put_byte(&rans, &map, contexts[i - 3], symbols[i - 3]);
		put_byte(&rans, &map, contexts[i - 4], symbols[i - 4]);
	}
	*out = rans;
}

void zd_put_chain(struct zd_x4_encoder *out, const struct zd_byte_map *tables,
		  const u8 *symbols, u32 count)
{
	const struct zd_byte_map map = *tables;
	struct zd_x4_encoder rans = *out;
	const size_t quarter = count / 4;
	const u8 *p = symbols + count;
	size_t pos;

	while (p-- > symbols + 4 * quarter && zd_x4_fits(&rans))
		put_byte(&rans, &map, p[-1], p[0]);
	for (p = symbols + quarter - 1; p > symbols && zd_x4_fits(&rans); p--) {
		put_byte(&rans, &map, p[3 * quarter - 1], p[3 * quarter]);
		put_byte(&rans, &map, p[2 * quarter - 1], p[2 * quarter]);
		put_byte(&rans, &map, p[quarter - 1], p[quarter]);
		put_byte(&rans, &map, p[-1], p[0]);
	}
	for (pos = 4 * quarter; pos && zd_x4_fits(&rans); pos -= quarter)
		put_byte(&rans, &map, 0, symbols[pos - quarter]);
	*out = rans;
}

/*
 * A swap-in finds nothing in the cache, and each look-up depends on the last.
 * Fetched in bulk, the misses overlap. These are real loads, as processors drop
 * prefetch instructions when so many are in flight.
 */
static void prefetch_tables(u64 tables)
{
	for (; tables; tables &= tables - 1) {
		const u8 *table = (const u8 *)&zd_byte_tables[__ffs64(tables)];
		size_t pos;

#pragma GCC unroll 64
		for (pos = 0; pos < sizeof(zd_byte_tables[0]);
		     pos += CACHE_LINE)
			(void)READ_ONCE(table[pos]);
	}
}

static __always_inline u32 take_byte(struct zd_x4_decoder *rans,
				     const struct zd_byte_map *map, u32 context)
{
	const struct zd_byte_table *table =
		map->tables + map->table_of[context];
	size_t symbol;

	/* The state arrives last, so each look-up should be one load after it. */
	OPTIMIZER_HIDE_VAR(table);
	symbol = table->lookup[zd_lookup_index(zd_x4_slot(rans))];
	zd_x4_take(rans, table->slots[symbol].start,
		   table->slots[symbol].count);
	return symbol;
}

bool zd_take_bytes(struct zd_x4_decoder *in, u32 pool_map, const u8 *contexts,
		   u8 *symbols, u32 count)
{
	const struct zd_byte_map map = in_registers(zd_pool_map(pool_map));
	struct zd_x4_decoder rans;
	size_t i;

	if (count >= PREFETCH_FROM)
		prefetch_tables(map.hot);
	rans = *in;
	for (i = 0; i + 4 <= count && !zd_x4_overrun(&rans); i += 4) {
		symbols[i] = take_byte(&rans, &map, contexts[i]);
		symbols[i + 1] = take_byte(&rans, &map, contexts[i + 1]);
		symbols[i + 2] = take_byte(&rans, &map, contexts[i + 2]);
		symbols[i + 3] = take_byte(&rans, &map, contexts[i + 3]);
	}
	for (; i < count && !zd_x4_overrun(&rans); i++)
		symbols[i] = take_byte(&rans, &map, contexts[i]);
	*in = rans;
	return !zd_x4_overrun(&rans);
}

bool zd_take_chain(struct zd_x4_decoder *in, const struct zd_byte_map *tables,
		   u8 *symbols, u32 count)
{
	const struct zd_byte_map map = *tables;
	const size_t quarter = count / 4;
	struct zd_x4_decoder rans;
	u8 *p = symbols;

	if (count >= PREFETCH_FROM)
		prefetch_tables(map.hot);
	rans = *in;

	if (quarter && !zd_x4_overrun(&rans)) {
		p[0] = take_byte(&rans, &map, 0);
		p[quarter] = take_byte(&rans, &map, 0);
		p[2 * quarter] = take_byte(&rans, &map, 0);
		p[3 * quarter] = take_byte(&rans, &map, 0);
	}
	for (p++; p < symbols + quarter && !zd_x4_overrun(&rans); p++) {
		p[0] = take_byte(&rans, &map, p[-1]);
		p[quarter] = take_byte(&rans, &map, p[quarter - 1]);
		p[2 * quarter] = take_byte(&rans, &map, p[2 * quarter - 1]);
		p[3 * quarter] = take_byte(&rans, &map, p[3 * quarter - 1]);
	}
	for (p = symbols + 4 * quarter;
	     p < symbols + count && !zd_x4_overrun(&rans); p++)
		p[0] = take_byte(&rans, &map, p > symbols ? p[-1] : 0);
	*in = rans;
	return !zd_x4_overrun(&rans);
}

void zd_fill_lookup(struct zd_byte_table *table)
{
	u32 symbol;

	for (symbol = 0; symbol < 256; symbol++) {
		u32 start = table->slots[symbol].start;
		u32 pos = zd_lookup_index(start);
		u32 end = zd_lookup_index(start + table->slots[symbol].count);

		while (pos < end)
			table->lookup[pos++] = symbol;
	}
}
