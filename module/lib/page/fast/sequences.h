/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * zdense-fast's model of text and code. A sequence is a run of literals and then
 * a match, and is told by a token of 7 bits:
 *
 *	  6       5 4 3      2 1 0
 *	| new | match length | run |
 *
 * The match has at least ZD_MIN_SEQUENCE bytes, which its field leaves out. If
 * either field is 7, a number adds to it. A new offset is a number too; else the
 * last offset is used again. The literals that are left follow the last match.
 */
#ifndef ZD_SEQUENCES_H
#define ZD_SEQUENCES_H

#include "../../common/arena.h"
#include "huffman.h"

#define ZD_MIN_SEQUENCE 4
#define ZD_LONG_FIELD 7
#define ZD_LENGTH_SHIFT 3
#define ZD_NEW_OFFSET_SHIFT 6
#define ZD_FIRST_OFFSET 1

/* The choices of code for tokens and for literals; the latter may also be raw. */
#define ZD_SEQUENCE_CODES 2
#define ZD_LITERAL_CODES 4
#define ZD_RAW_LITERALS ZD_LITERAL_CODES
#define ZD_CHOICE_BITS 4

/* Longer blocks have another code for offsets and distances. */
#define ZD_NEAR 4096

static inline enum zd_code zd_reach_code(enum zd_code near, u32 len)
{
	return len > ZD_NEAR ? ZD_CODE_FAR : near;
}

/**
 * struct zd_sequences - bytes as sequences
 * @bytes: the bytes, padded like a block
 * @len: their number
 * @room: the most that @bytes and the arrays have room for
 * @count: the number of sequences
 * @literal_count: entries in @literals
 * @length_count: entries in @lengths
 * @offset_count: entries in @offsets
 * @tokens: a token for each sequence
 * @literals: the literals
 * @lengths: the numbers that add to runs and match lengths
 * @offsets: the new offsets, less 1
 * @memory: the parser's hash table, and after that room for the numbers' symbols
 */
struct zd_sequences {
	u8 *bytes;
	u32 len;
	u32 room;
	u32 count;
	u32 literal_count;
	u32 length_count;
	u32 offset_count;
	u8 *tokens;
	u8 *literals;
	u16 *lengths;
	u16 *offsets;
	void *memory;
};

/* A number in the lengths stands for at least this many bytes. */
static inline u32 zd_max_lengths(u32 len)
{
	return len / ZD_LONG_FIELD;
}

/* The hash table has an entry for every two bytes, within limits. */
static __always_inline u32 zd_sequence_hash_bits(u32 len)
{
	return clamp(zd_highest_bit((len - 1) | 1), 8U, 14U);
}

/*
 * Lay out the arrays for up to @len bytes. The tokens are read 8 at a time, and
 * are followed by the literals' headroom. Literals are copied 32 at a time, and
 * numbers coded 4 at a time. The hash table is never smaller than the numbers'
 * symbols.
 */
static __always_inline void zd_sequences_alloc(struct zd_sequences *s,
					       struct zd_arena *arena, u32 len)
{
	s->room = len;
	s->tokens = zd_arena_alloc_headroom(arena, ZD_SYMBOL_HEADROOM,
					    len / ZD_MIN_SEQUENCE + 8 +
						    ZD_SYMBOL_HEADROOM);
	s->literals = zd_arena_alloc(arena, len + 32);
	s->lengths =
		zd_arena_alloc(arena, sizeof(u16) * (zd_max_lengths(len) + 4));
	s->offsets = zd_arena_alloc_headroom(
		arena, sizeof(u16), sizeof(u16) * (len / ZD_MIN_SEQUENCE + 4));
	s->memory = zd_arena_alloc_headroom(
		arena, ZD_SYMBOL_HEADROOM,
		sizeof(u16) << zd_sequence_hash_bits(len));
}

/**
 * zd_sequences_parse() - find the sequences, greedily
 * @sequences: has its bytes and arrays; gets the rest
 * @vector: vector code may be used
 */
void zd_sequences_parse(struct zd_sequences *sequences, bool vector);

/**
 * zd_sequences_put() - add a parse to a payload
 * @writer: the payload
 * @sequences: the parse, whose arrays are in use until the payload is finished
 */
void zd_sequences_put(struct zd_huffman_writer *writer,
		      const struct zd_sequences *sequences);

/**
 * zd_sequences_take() - decode sequences, the last part of a payload
 * @reader: the payload
 * @sequences: has room for its bytes, their number, and its arrays
 *
 * Return: false if the payload is bad.
 */
bool zd_sequences_take(struct zd_huffman_reader *reader,
		       struct zd_sequences *sequences);

#endif /* ZD_SEQUENCES_H */
