/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Arrays of bytes, coded by static rANS tables. All models draw on one pool of
 * tables. A map has a byte for each of 256 contexts, which names its table.
 */
#ifndef ZD_BYTE_TABLE_H
#define ZD_BYTE_TABLE_H

#include "../../common/bits.h"
#include "../../common/training.h"
#include "rans_x4.h"

/*
 * The first slots are given out singly, to rare symbols, and the rest in
 * groups. That keeps the look-up from slot to symbol small enough to prefetch.
 */
#define ZD_SINGLE_SLOTS 256
#define ZD_SLOT_GROUP 4
#define ZD_LOOKUP_SIZE \
	(ZD_SINGLE_SLOTS + (ZD_RANS_TOTAL - ZD_SINGLE_SLOTS) / ZD_SLOT_GROUP)

#define ZD_BYTE_TABLES 52

/* Tokens and literals each come with one of this many maps, named in the block. */
#define ZD_SET_BITS 3
#define ZD_SETS (1 << ZD_SET_BITS)

/* Where the maps for each type of symbol start. */
enum {
	ZD_REFERENCE_MAPS = 0, /* these three by the word's width / 8 */
	ZD_MASK_MAPS = ZD_REFERENCE_MAPS + 2,
	ZD_DIGIT_MAPS = ZD_MASK_MAPS + 2,
	ZD_TOKEN_MAPS = ZD_DIGIT_MAPS + 2, /* these two by the tokens' set */
	ZD_NUMBER_MAPS = ZD_TOKEN_MAPS + ZD_SETS,
	ZD_LITERAL_MAPS = ZD_NUMBER_MAPS + ZD_SETS,
	ZD_ROOT_MAP = ZD_LITERAL_MAPS + ZD_SETS,
	ZD_MAPS
};

/**
 * struct zd_byte_table - one table
 * @slots: each symbol's slots; none for one that cannot occur
 * @lookup: the symbol at each zd_lookup_index()
 */
struct zd_byte_table {
	struct zd_slots slots[256];
	u8 lookup[ZD_LOOKUP_SIZE];
};

extern ZD_TABLE struct zd_byte_table zd_byte_tables[ZD_BYTE_TABLES];
extern ZD_TABLE u8 zd_table_of[ZD_MAPS][256];
/* For each map, a bit for each table that it uses often. */
extern ZD_TABLE u8 zd_hot_tables[ZD_MAPS][8];

/* In the trainer. */
void zd_observe_byte(const u8 *table_of, u32 context, u32 symbol);

/**
 * struct zd_byte_map - the tables for one array
 * @table_of: each context's table; NULL if there is only one, and no contexts
 * @tables: the pool, or a block's own table
 * @hot: a bit for each table that is worth prefetching
 * @by_context: if not NULL, each context's table, wherever that lies; not for chains
 */
struct zd_byte_map {
	const u8 *table_of;
	const struct zd_byte_table *tables;
	u64 hot;
	const struct zd_byte_table *const *by_context;
};

/* For a coder that reads the pool too often to gain from preloading it. */
static inline struct zd_byte_map zd_cached_pool_map(u32 map)
{
	return (struct zd_byte_map){ .table_of = zd_table_of[map],
				     .tables = zd_byte_tables };
}

static inline struct zd_byte_map zd_pool_map(u32 map)
{
	struct zd_byte_map pool = zd_cached_pool_map(map);

	pool.hot = get_unaligned_le64(zd_hot_tables[map]);
	return pool;
}

static __always_inline u32 zd_lookup_index(u32 slot)
{
	return min(slot, (slot + ZD_SINGLE_SLOTS * (ZD_SLOT_GROUP - 1)) /
				 ZD_SLOT_GROUP);
}

/**
 * zd_put_bytes() - encode an array whose contexts are known beforehand
 * @rans: the stream, which grows towards its start
 * @map: the tables
 * @contexts: each symbol's context
 * @symbols: the bytes to code
 * @count: their number
 */
void zd_put_bytes(struct zd_x4_encoder *rans, const struct zd_byte_map *map,
		  const u8 *contexts, const u8 *symbols, u32 count);

/**
 * zd_take_bytes() - decode what zd_put_bytes() encoded
 * @rans: the position in the stream
 * @map: the tables
 * @contexts: each symbol's context
 * @symbols: gets the symbols; may be @contexts
 * @count: their number
 *
 * Return: false after an overrun.
 */
bool zd_take_bytes(struct zd_x4_decoder *rans, const struct zd_byte_map *map,
		   const u8 *contexts, u8 *symbols, u32 count);

/**
 * zd_put_chain() - encode an array in which each symbol is the next's context
 * @rans: the stream, which grows towards its start
 * @map: a table for each context
 * @symbols: the symbols, after a zero
 * @count: their number
 *
 * The quarters of the array take turns, so that their look-ups overlap.
 */
void zd_put_chain(struct zd_x4_encoder *rans, const struct zd_byte_map *map,
		  const u8 *symbols, u32 count);

/**
 * zd_take_chain() - decode what zd_put_chain() encoded
 * @rans: the position in the stream
 * @map: a table for each context
 * @symbols: gets the symbols
 * @count: their number
 *
 * Return: false after an overrun.
 */
bool zd_take_chain(struct zd_x4_decoder *rans, const struct zd_byte_map *map,
		   u8 *symbols, u32 count);

#endif /* ZD_BYTE_TABLE_H */
