// SPDX-License-Identifier: GPL-2.0-only
#include "byte_table.h"

#define CACHE_LINE 64

/* Fewer symbols than this miss fewer lines than a prefetch would load. */
#define PREFETCH_FROM 16

static_assert(ZD_BYTE_TABLES <= 64);

static __always_inline void put_byte(struct zd_wide_encoder *rans,
				     const struct zd_byte_map *map, u32 context,
				     u32 symbol)
{
	zd_observe_byte(map->table_of, context, symbol);
	zd_wide_put(rans, map->spans[map->table_of[context]][symbol]);
}

void zd_put_bytes(struct zd_wide_encoder *out, u32 pool_map, const u8 *contexts,
		  const u8 *symbols, u32 count)
{
	const struct zd_byte_map map = zd_pool_map(pool_map);
	struct zd_wide_encoder rans = *out;
	size_t i = count;

	while (i-- && zd_wide_fits(&rans))
		put_byte(&rans, &map, contexts[i], symbols[i]);
	*out = rans;
}

void zd_put_chain(struct zd_wide_encoder *out, const struct zd_byte_map *tables,
		  const u8 *symbols, u32 count)
{
	const struct zd_byte_map map = *tables;
	struct zd_wide_encoder rans = *out;
	const size_t quarter = count / 4;
	const u8 *p = symbols + count;
	size_t at;

	while (p-- > symbols + 4 * quarter && zd_wide_fits(&rans))
		put_byte(&rans, &map, p[-1], p[0]);
	for (p = symbols + quarter - 1; p > symbols && zd_wide_fits(&rans);
	     p--) {
		put_byte(&rans, &map, p[3 * quarter - 1], p[3 * quarter]);
		put_byte(&rans, &map, p[2 * quarter - 1], p[2 * quarter]);
		put_byte(&rans, &map, p[quarter - 1], p[quarter]);
		put_byte(&rans, &map, p[-1], p[0]);
	}
	for (at = 4 * quarter; at && zd_wide_fits(&rans); at -= quarter)
		put_byte(&rans, &map, 0, symbols[at - quarter]);
	*out = rans;
}

static __always_inline void prefetch_bytes(const void *bytes, size_t size)
{
	size_t at;

	_Pragma("GCC unroll 32") for (at = 0; at < size; at += CACHE_LINE)
		prefetch(bytes + at);
}

/*
 * A swap-in finds nothing in the cache, and each look-up depends on the last.
 * Fetched in bulk, the misses overlap.
 */
static void prefetch_tables(u64 tables)
{
	for (; tables; tables &= tables - 1) {
		u32 table = __ffs64(tables);

		prefetch_bytes(zd_byte_lookup[table],
			       sizeof(zd_byte_lookup[0]));
		prefetch_bytes(zd_byte_spans[table], sizeof(zd_byte_spans[0]));
	}
}

static __always_inline u32 take_byte(struct zd_wide_decoder *rans,
				     const struct zd_byte_map *map, u32 context)
{
	size_t table = map->table_of[context];
	u32 symbol = map->lookup[table][zd_lookup_index(zd_wide_slot(rans))];
	u32 span = map->spans[table][symbol];

	zd_wide_take(rans, zd_span_start(span), zd_span_count(span));
	return symbol;
}

bool zd_take_bytes(struct zd_wide_decoder *in, u32 pool_map, const u8 *contexts,
		   u8 *symbols, u32 count)
{
	const struct zd_byte_map map = zd_pool_map(pool_map);
	struct zd_wide_decoder rans;
	size_t i;

	if (count >= PREFETCH_FROM)
		prefetch_tables(map.hot);
	rans = *in;
	for (i = 0; i < count && !zd_wide_overrun(&rans); i++)
		symbols[i] = take_byte(&rans, &map, contexts[i]);
	*in = rans;
	return !zd_wide_overrun(&rans);
}

bool zd_take_chain(struct zd_wide_decoder *in, const struct zd_byte_map *tables,
		   u8 *symbols, u32 count)
{
	const struct zd_byte_map map = *tables;
	const size_t quarter = count / 4;
	struct zd_wide_decoder rans;
	u8 *p = symbols;
	u32 last[4] = {};

	if (count >= PREFETCH_FROM)
		prefetch_tables(map.hot);
	rans = *in;

	for (; p < symbols + quarter && !zd_wide_overrun(&rans); p++) {
		last[0] = take_byte(&rans, &map, last[0]);
		p[0] = last[0];
		last[1] = take_byte(&rans, &map, last[1]);
		p[quarter] = last[1];
		last[2] = take_byte(&rans, &map, last[2]);
		p[2 * quarter] = last[2];
		last[3] = take_byte(&rans, &map, last[3]);
		p[3 * quarter] = last[3];
	}
	for (p += 3 * quarter; p < symbols + count && !zd_wide_overrun(&rans);
	     p++) {
		last[3] = take_byte(&rans, &map, last[3]);
		p[0] = last[3];
	}
	*in = rans;
	return !zd_wide_overrun(&rans);
}

void zd_fill_lookup(u8 *lookup, const u32 *spans)
{
	u32 symbol;

	for (symbol = 0; symbol < 256; symbol++) {
		u32 start = zd_span_start(spans[symbol]);
		u32 at = zd_lookup_index(start);
		u32 end = zd_lookup_index(start + zd_span_count(spans[symbol]));

		while (at < end)
			lookup[at++] = symbol;
	}
}
