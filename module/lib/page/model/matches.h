/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes as runs of literals and copies of earlier bytes, at any alignment. */
#ifndef ZD_MATCHES_H
#define ZD_MATCHES_H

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
 * @len: their number, at most 65536
 * @list: the matches, in order; all bytes outside them are literals
 * @count: their number
 */
struct zd_matches {
	u8 *bytes;
	u32 len;
	struct zd_match *list;
	u32 count;
};

static inline size_t zd_match_list_size(u32 len)
{
	return sizeof(struct zd_match) * (len / ZD_MIN_RECENT_MATCH + 1);
}

/**
 * zd_matches_parse_size() - size the memory that zd_matches_parse() works in
 * @len: the number of bytes
 *
 * Return: a number of bytes.
 */
size_t zd_matches_parse_size(u32 len);

/**
 * zd_matches_parse() - find matches quickly
 * @matches: has its bytes and room for its list; gets the list
 * @memory: zd_matches_parse_size() bytes
 * @vector: vector code may be used
 */
void zd_matches_parse(struct zd_matches *matches, void *memory, bool vector);

/**
 * zd_matches_search_size() - size the memory that zd_matches_search() works in
 * @len: the number of bytes
 *
 * Return: a number of bytes.
 */
size_t zd_matches_search_size(u32 len);

/**
 * zd_matches_search() - find the matches that should cost least in all
 * @matches: has its bytes and room for its list; gets the list
 * @memory: zd_matches_search_size() bytes
 * @vector: vector code may be used
 */
void zd_matches_search(struct zd_matches *matches, void *memory, bool vector);

#endif /* ZD_MATCHES_H */
