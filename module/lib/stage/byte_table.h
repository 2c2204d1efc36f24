/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Fixed rANS tables of up to 256 symbols. All models draw on one pool of them:
 * a map gives each context its table, so contexts cost a byte each.
 */
#ifndef ZD_BYTE_TABLE_H
#define ZD_BYTE_TABLE_H

#include "bits.h"
#include "span_list.h"
#include "training.h"

/*
 * The first slots are given out singly, to rare symbols, and the rest in
 * groups. That keeps the look-up from slot to symbol small enough to prefetch.
 */
#define ZD_SINGLE_SLOTS 256
#define ZD_SLOT_GROUP 4
#define ZD_LOOKUP_SIZE \
	(ZD_SINGLE_SLOTS + (ZD_RANS_TOTAL - ZD_SINGLE_SLOTS) / ZD_SLOT_GROUP)

#define ZD_BYTE_TABLES 52

/**
 * struct zd_byte_tables - an array of tables
 * @spans: each symbol's span; 0 for one that cannot occur
 * @lookup: the symbol at each zd_lookup_index()
 */
struct zd_byte_tables {
	const u32 (*spans)[256];
	const u8 (*lookup)[ZD_LOOKUP_SIZE];
};

extern ZD_TABLE u32 zd_byte_spans[ZD_BYTE_TABLES][256];
extern ZD_TABLE u8 zd_byte_lookup[ZD_BYTE_TABLES][ZD_LOOKUP_SIZE];

#define ZD_POOL ((struct zd_byte_tables){ zd_byte_spans, zd_byte_lookup })

static __always_inline u32 zd_lookup_index(u32 slot)
{
	return min(slot,
		   slot / ZD_SLOT_GROUP +
			   (ZD_SINGLE_SLOTS - ZD_SINGLE_SLOTS / ZD_SLOT_GROUP));
}

static __always_inline u32 zd_take_byte(struct zd_rans_decoder *rans,
					struct zd_byte_tables tables, u32 table)
{
	u32 symbol = tables.lookup[table][zd_lookup_index(zd_rans_slot(rans))];

	zd_rans_take(rans, tables.spans[table][symbol]);
	return symbol;
}

/*
 * An encoder first lists events, which are symbols with their contexts, among
 * its spans. It can then price them under several maps before it picks one.
 */
#define ZD_EVENT_FLAG 0x80000000U

static __always_inline void zd_put_event(struct zd_span_list *list, u32 context,
					 u32 symbol)
{
	zd_put_span(list, ZD_EVENT_FLAG + (context << 8) + symbol);
}

/* A span reads as context 0 here, so that loops need not branch on it. */
static __always_inline u32 zd_event_context(u32 event)
{
	return zd_only_if(event & ZD_EVENT_FLAG, (u16)(event >> 8));
}

/* A number below 2^16 is its top four bits as a symbol, and the rest raw. */
#define ZD_NUMBER_SYMBOLS 112

static __always_inline void zd_put_number(struct zd_span_list *list,
					  u32 context, u32 number)
{
	u32 raw = zd_highest_bit(number | 8) - 3;

	zd_put_event(list, context, 8 * raw + (number >> raw));
	zd_put_bits(list, number & ((1U << raw) - 1), raw);
}

/* @table must have no symbol from ZD_NUMBER_SYMBOLS up. */
static __always_inline u32 zd_take_number(struct zd_rans_decoder *rans,
					  u32 table)
{
	u32 symbol = zd_take_byte(rans, ZD_POOL, table);
	u32 raw = symbol / 8 - (symbol >= 8);

	return (symbol - 8 * raw) << raw | zd_rans_take_bits(rans, raw);
}

/* 256 * log2(@x), to within 2; @x is from 1 to 2^23. */
static __always_inline u32 zd_log2(u32 x)
{
	u32 whole = zd_highest_bit(x), part = (u8)(x << 8 >> whole);

	return (whole << 8) + part + (part * (256 - part) * 89 >> 16);
}

/* The price of a span, in 256ths of a bit. */
static __always_inline u32 zd_span_price(u32 span)
{
	return (ZD_RANS_BITS << 8) - zd_log2(zd_span_count(span));
}

/**
 * zd_resolve_events() - turn events into spans
 * @spans: where the spans go; may be @events, or lie before them
 * @events: the events, and spans that are kept as they are
 * @count: their number
 * @table_of: each context's table in the pool
 */
void zd_resolve_events(u32 *spans, const u32 *events, u32 count,
		       const u8 *table_of);

/**
 * zd_fill_lookup() - make a table's look-up
 * @lookup: %ZD_LOOKUP_SIZE bytes
 * @spans: 256 spans that cover all slots, and split no group
 */
void zd_fill_lookup(u8 *lookup, const u32 *spans);

/**
 * zd_prefetch_tables() - start to load tables that a decoder is about to use
 * @tables: a bit for each table in the pool
 *
 * A swap-in finds nothing in the cache, and each look-up depends on the last.
 * Fetched in bulk, the misses overlap.
 */
void zd_prefetch_tables(u64 tables);

#endif /* ZD_BYTE_TABLE_H */
