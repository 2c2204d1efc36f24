/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes as runs of literals and copies of earlier bytes, at any alignment. */
#ifndef ZD_MATCHES_H
#define ZD_MATCHES_H

#include "../../common/arena.h"
#include "../../common/lz.h"

/* The shortest match at one of the two recent offsets, and at a new one. */
#define ZD_MIN_RECENT_MATCH 3
#define ZD_MIN_NEW_MATCH 4

/* A match may start this far before the bytes, in their padding of zeros. */
#define ZD_MATCH_REACH_BEFORE 8

enum zd_offset_kind {
	ZD_OFFSET_LAST,
	ZD_OFFSET_OLDER,
	ZD_OFFSET_NEW,
	ZD_OFFSET_KINDS
};

/* The last two different offsets. */
struct zd_recent_offsets {
	u32 last;
	u32 older;
};

#define ZD_FIRST_OFFSETS { ZD_MATCH_REACH_BEFORE, 1 }

static __always_inline u32
zd_offset_kind(const struct zd_recent_offsets *recent, u32 offset)
{
	return (offset != recent->last) * (1 + (offset != recent->older));
}

static __always_inline void zd_offset_used(struct zd_recent_offsets *recent,
					   u32 offset)
{
	recent->older =
		zd_pick(offset != recent->last, recent->last, recent->older);
	recent->last = offset;
}

static __always_inline u32 zd_min_match(u32 offset_kind)
{
	return ZD_MIN_RECENT_MATCH + (offset_kind == ZD_OFFSET_NEW);
}

/* @len bytes at @pos repeat those @offset before. */
struct zd_match {
	u16 pos;
	u16 len;
	u16 offset;
};

/**
 * struct zd_matches - a parse of some bytes
 * @bytes: the bytes, padded like a block
 * @start: the first to code; those before it can only be copied
 * @len: where they end, at most 65536
 * @list: the matches, in order; all bytes outside them are literals
 * @count: their number
 */
struct zd_matches {
	u8 *bytes;
	u32 start;
	u32 len;
	struct zd_match *list;
	u32 count;
};

static inline size_t zd_match_list_size(u32 len)
{
	return sizeof(struct zd_match) * (len / ZD_MIN_RECENT_MATCH + 1);
}

/**
 * struct zd_links - hash chains: where the four bytes at each position were last seen
 * @offsets: for each position, how far back; 0 if nowhere
 * @linked: a bit for each position, set where @offsets is not 0
 * @latest: the last position that has each hash; only linking needs it
 * @bits: the size of a hash
 */
struct zd_links {
	u16 *offsets;
	u8 *linked;
	u16 *latest;
	u32 bits;
};

/**
 * zd_links_alloc() - find room for hash chains
 * @links: gets its arrays
 * @arena: the memory; @links->latest is allocated last
 * @len: the most bytes that will be linked
 */
void zd_links_alloc(struct zd_links *links, struct zd_arena *arena, u32 len);

/**
 * zd_links_add() - link more positions
 * @links: knows those before @start
 * @bytes: the bytes, padded like a block
 * @start: the first position, a multiple of 8
 * @end: where they end
 * @vector: vector code may be used
 */
void zd_links_add(const struct zd_links *links, const u8 *bytes, u32 start,
		  u32 end, bool vector);

/**
 * zd_links_prefer() - put one offset at the head of the chains, wherever it matches
 * @links: of the bytes
 * @bytes: the bytes
 * @start: the first position to change
 * @end: where those end
 * @offset: one that a parser might not reach, if the bytes have few values
 */
void zd_links_prefer(const struct zd_links *links, const u8 *bytes, u32 start,
		     u32 end, u32 offset);

/**
 * zd_matches_parse() - find matches quickly
 * @matches: has its bytes and room for its list; gets the list
 * @links: of those bytes
 * @vector: vector code may be used
 */
void zd_matches_parse(struct zd_matches *matches, const struct zd_links *links,
		      bool vector);

/**
 * zd_matches_use_row() - make one match of the end, if that repeats a row
 * @matches: a parse that starts at 0
 */
void zd_matches_use_row(struct zd_matches *matches);

/**
 * struct zd_search - what the search for the cheapest matches goes by
 * @offsets: from the links of the bytes
 * @recent: the offsets in use at the start
 * @prices: of each literal, from zd_price_literals()
 * @arrivals: zd_arrivals_size() bytes to work in
 */
struct zd_search {
	const u16 *offsets;
	struct zd_recent_offsets recent;
	u32 *prices;
	void *arrivals;
};

/* The memory that a search of @len bytes works in. */
size_t zd_arrivals_size(u32 len);

/**
 * zd_price_literals() - guess the price of each byte as a literal
 * @search: gets its prices
 * @bytes: the bytes that its links belong to
 * @start: the first that is to be judged by
 * @end: where those end
 */
void zd_price_literals(const struct zd_search *search, const u8 *bytes,
		       u32 start, u32 end);

/**
 * zd_matches_search() - find the matches that should cost least in all
 * @matches: has its bytes and room for its list; gets the list
 * @search: the links, the prices and the memory
 * @vector: vector code may be used
 */
void zd_matches_search(struct zd_matches *matches,
		       const struct zd_search *search, bool vector);

#endif /* ZD_MATCHES_H */
