// SPDX-License-Identifier: GPL-2.0-only
/*
 * The loops take four symbols a turn, one for each rANS state. Each is compiled
 * for each way in which a map can pick its tables.
 */
#include "byte_table.h"

/*
 * With fewer symbols than this, preloading the tables would fetch more cache
 * lines than decoding misses.
 */
#define PRELOAD_FROM 16

static_assert(ZD_BYTE_TABLES <= 64);

enum lookup {
	BY_INDEX,
	BY_POINTER,
	ONE_TABLE
};

/* Keep the compiler from working out the pool's address for every symbol. */
static __always_inline struct zd_byte_map in_registers(struct zd_byte_map map)
{
	OPTIMIZER_HIDE_VAR(map.table_of);
	OPTIMIZER_HIDE_VAR(map.tables);
	return map;
}

static __always_inline const struct zd_byte_table *
table_for(const struct zd_byte_map *map, const u8 *context, enum lookup lookup)
{
	const struct zd_byte_table *table = map->tables;

	if (lookup == BY_POINTER)
		return map->by_context[*context];
	if (lookup == BY_INDEX) {
		table += map->table_of[*context];
		/*
		 * The rANS state is the last input to be ready, so keep each
		 * look-up to one load that depends on it.
		 */
		OPTIMIZER_HIDE_VAR(table);
	}
	return table;
}

static __always_inline void put_byte(struct zd_x4_encoder *rans,
				     const struct zd_byte_map *map,
				     const u8 *context, u32 symbol,
				     enum lookup lookup)
{
	const struct zd_slots *slots =
		&table_for(map, context, lookup)->slots[symbol];

	if (lookup == BY_INDEX)
		ZD_OBSERVE(zd_observe_byte(map->table_of, *context, symbol));
	zd_x4_put(rans, slots->start, slots->count);
}

static __always_inline void put_bytes(struct zd_x4_encoder *out,
				      const struct zd_byte_map map,
				      const u8 *contexts, const u8 *symbols,
				      size_t i, enum lookup lookup)
{
	struct zd_x4_encoder rans = *out;

	for (; i % 4 && likely(zd_x4_fits(&rans)); i--)
		put_byte(&rans, &map, contexts + i - 1, symbols[i - 1], lookup);
	for (; i && likely(zd_x4_fits(&rans)); i -= 4) {
		put_byte(&rans, &map, contexts + i - 1, symbols[i - 1], lookup);
		put_byte(&rans, &map, contexts + i - 2, symbols[i - 2], lookup);
		put_byte(&rans, &map, contexts + i - 3, symbols[i - 3], lookup);
		put_byte(&rans, &map, contexts + i - 4, symbols[i - 4], lookup);
	}
	out->states = rans.states;
	out->next = rans.next;
}

void zd_put_bytes(struct zd_x4_encoder *rans, const struct zd_byte_map *map,
		  const u8 *contexts, const u8 *symbols, u32 count)
{
	if (map->by_context)
		put_bytes(rans, *map, contexts, symbols, count, BY_POINTER);
	else if (map->table_of)
		put_bytes(rans, in_registers(*map), contexts, symbols, count,
			  BY_INDEX);
	else
		put_bytes(rans, *map, symbols, symbols, count, ONE_TABLE);
}

/* The context of the first byte of each quarter. */
static const u8 first_context;

static __always_inline void put_chain(struct zd_x4_encoder *out,
				      const struct zd_byte_map map,
				      const u8 *symbols, u32 count,
				      enum lookup lookup)
{
	struct zd_x4_encoder rans = *out;
	const size_t quarter = count / 4;
	const u8 *p = symbols + count;
	size_t pos;

	while (p-- > symbols + 4 * quarter && zd_x4_fits(&rans))
		put_byte(&rans, &map, p - 1, p[0], lookup);
	for (p = symbols + quarter - 1;
	     p > symbols && likely(zd_x4_fits(&rans)); p--) {
		put_byte(&rans, &map, p + 3 * quarter - 1, p[3 * quarter],
			 lookup);
		put_byte(&rans, &map, p + 2 * quarter - 1, p[2 * quarter],
			 lookup);
		put_byte(&rans, &map, p + quarter - 1, p[quarter], lookup);
		put_byte(&rans, &map, p - 1, p[0], lookup);
	}
	for (pos = 4 * quarter; pos && zd_x4_fits(&rans); pos -= quarter)
		put_byte(&rans, &map, &first_context, symbols[pos - quarter],
			 lookup);
	out->states = rans.states;
	out->next = rans.next;
}

void zd_put_chain(struct zd_x4_encoder *rans, const struct zd_byte_map *map,
		  const u8 *symbols, u32 count)
{
	if (map->table_of)
		put_chain(rans, *map, symbols, count, BY_INDEX);
	else
		put_chain(rans, *map, symbols, count, ONE_TABLE);
}

static void preload_tables(u64 tables, u32 count)
{
	for (; tables && count >= PRELOAD_FROM; tables &= tables - 1) {
		const u8 *table = (const u8 *)&zd_byte_tables[__ffs64(tables)];
		size_t pos;

		/* See zd_preload(). */
#pragma GCC unroll 64
		for (pos = 0; pos < sizeof(zd_byte_tables[0]); pos += 64)
			(void)READ_ONCE(table[pos]);
	}
}

static __always_inline void take_byte(struct zd_x4_decoder *rans,
				      const struct zd_byte_map *map,
				      const u8 *context, u8 *out,
				      enum lookup lookup)
{
	const struct zd_byte_table *table = table_for(map, context, lookup);
	size_t symbol = table->lookup[zd_lookup_index(zd_x4_slot(rans))];
	u32 start = table->slots[symbol].start,
	    count = table->slots[symbol].count;

	*out = symbol;
	zd_x4_take(rans, start, count);
}

static __always_inline void take_bytes(struct zd_x4_decoder *in,
				       const struct zd_byte_map map,
				       const u8 *contexts, u8 *symbols,
				       u32 count, enum lookup lookup)
{
	const u8 *end = symbols + count, *fours_end = end - count % 4;
	struct zd_x4_decoder rans = *in;

	for (; symbols < fours_end; symbols += 4, contexts += 4) {
		if (unlikely(rans.next > in->end))
			break;
		take_byte(&rans, &map, contexts, symbols, lookup);
		take_byte(&rans, &map, contexts + 1, symbols + 1, lookup);
		take_byte(&rans, &map, contexts + 2, symbols + 2, lookup);
		take_byte(&rans, &map, contexts + 3, symbols + 3, lookup);
	}
	while (symbols < end && rans.next <= in->end)
		take_byte(&rans, &map, contexts++, symbols++, lookup);
	in->states = rans.states;
	in->next = rans.next;
}

bool zd_take_bytes(struct zd_x4_decoder *rans, const struct zd_byte_map *map,
		   const u8 *contexts, u8 *symbols, u32 count)
{
	preload_tables(map->hot, count);
	if (map->by_context)
		take_bytes(rans, *map, contexts, symbols, count, BY_POINTER);
	else if (map->table_of)
		take_bytes(rans, in_registers(*map), contexts, symbols, count,
			   BY_INDEX);
	else
		take_bytes(rans, *map, symbols, symbols, count, ONE_TABLE);
	return !zd_x4_overrun(rans);
}

/* For the few symbols at the ends of a chain. */
static noinline void take_one(struct zd_x4_decoder *rans,
			      const struct zd_byte_map *map, const u8 *context,
			      u8 *out)
{
	if (!zd_x4_overrun(rans))
		take_byte(rans, map, context, out,
			  map->table_of ? BY_INDEX : ONE_TABLE);
}

static __always_inline void take_quarters(struct zd_x4_decoder *in,
					  const struct zd_byte_map map, u8 *p,
					  size_t quarter, enum lookup lookup)
{
	struct zd_x4_decoder rans = *in;
	const u8 *end = p + quarter;

	for (p++; p < end; p++) {
		u8 *third = p + 2 * quarter;

		if (unlikely(rans.next > in->end))
			break;
		OPTIMIZER_HIDE_VAR(third);
		take_byte(&rans, &map, p - 1, p, lookup);
		take_byte(&rans, &map, p + quarter - 1, p + quarter, lookup);
		take_byte(&rans, &map, third - 1, third, lookup);
		take_byte(&rans, &map, third + quarter - 1, third + quarter,
			  lookup);
	}
	in->states = rans.states;
	in->next = rans.next;
}

bool zd_take_chain(struct zd_x4_decoder *rans, const struct zd_byte_map *map,
		   u8 *symbols, u32 count)
{
	size_t quarter = count / 4, i;

	preload_tables(map->hot, count);
	for (i = 0; i < 4 * quarter; i += quarter)
		take_one(rans, map, &first_context, symbols + i);
	if (map->table_of)
		take_quarters(rans, in_registers(*map), symbols, quarter,
			      BY_INDEX);
	else
		take_quarters(rans, *map, symbols, quarter, ONE_TABLE);
	for (i = 4 * quarter; i < count; i++)
		take_one(rans, map, i ? symbols + i - 1 : &first_context,
			 symbols + i);
	return !zd_x4_overrun(rans);
}
