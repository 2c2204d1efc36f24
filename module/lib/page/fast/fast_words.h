/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * zdense-fast's model of records. It is the word model of ../model/words.h cut
 * down to what can be decoded in a few passes without a branch.
 *
 * Each word has a token. Tokens 0 to 3 are the kinds ZD_WORD_ZERO to
 * ZD_WORD_TEXT. Any other word is a base plus signed digits, and its token is
 *
 *	4 * the index of its digits' mask + its enum zd_word_base
 *
 * Most words have the token of the word above. So a bitmap marks the changes,
 * and only those tokens are coded.
 *
 * The lowest byte of a pointer's step and its highest are far from random, and
 * the bytes between are close to it. So a mask is split three ways:
 *
 *	byte    7 6 5 4 3 2 1 0
 *	0x1d    . . . T M M . L
 *
 * Low digits (L) and top digits (T) have an array and a code each. Middle
 * digits (M) are raw, and are always next to each other.
 */
#ifndef ZD_FAST_WORDS_H
#define ZD_FAST_WORDS_H

#include "../../codec.h"
#include "../model/predict.h"
#include "sequences.h"

#define ZD_FAST_MASKS 32

/*
 * The masks are sorted so that comparing a token tells what it takes: from index
 * 2 on there are digits, from 3 on a top digit, and from ZD_FIRST_WITHOUT_LOW on
 * no low one. Index 0 is for the tokens that are kinds.
 */
#define ZD_NO_DIGITS 1
#define ZD_FIRST_WITH_DIGITS 2
#define ZD_FIRST_WITH_TOP 3
#define ZD_FIRST_WITHOUT_LOW 19

/* clang-format off */
#define ZD_EACH_FAST_MASK(f, arg)                                            \
	f(0, 0x00, arg)  f(1, 0x00, arg)  f(2, 0x01, arg)  f(3, 0x03, arg)   \
	f(4, 0x05, arg)  f(5, 0x07, arg)  f(6, 0x0d, arg)  f(7, 0x0f, arg)   \
	f(8, 0x11, arg)  f(9, 0x13, arg)  f(10, 0x17, arg) f(11, 0x1f, arg)  \
	f(12, 0x31, arg) f(13, 0x3f, arg) f(14, 0x7f, arg) f(15, 0x83, arg)  \
	f(16, 0x87, arg) f(17, 0xf1, arg) f(18, 0xff, arg) f(19, 0x02, arg)  \
	f(20, 0x04, arg) f(21, 0x06, arg) f(22, 0x08, arg) f(23, 0x0c, arg)  \
	f(24, 0x0e, arg) f(25, 0x10, arg) f(26, 0x30, arg) f(27, 0x3c, arg)  \
	f(28, 0x70, arg) f(29, 0xc0, arg) f(30, 0xf0, arg) f(31, 0xfc, arg)
/* clang-format on */

/**
 * struct zd_fast_mask - a mask, taken apart
 * @middle_bytes: all ones in as many low bytes as it has middle digits
 * @middle_factor: what moves those into place
 * @top_factor: what moves the top digit into place; 0 if there is none
 * @lows: 1 if it has a low digit
 * @tops: 1 if it has a top digit
 * @middles: the number of middle digits
 * @middle_shift: the bit at which they start
 * @top_shift: the bit at which the top digit starts
 * @narrow_middles: @middles, but no more than a word of 4 bytes can have
 */
struct zd_fast_mask {
	u64 middle_bytes;
	u64 middle_factor;
	u64 top_factor;
	u8 lows;
	u8 tops;
	u8 middles;
	u8 middle_shift;
	u8 top_shift;
	u8 narrow_middles;
} __aligned(32);

extern const struct zd_fast_mask zd_fast_masks[ZD_FAST_MASKS];

/*
 * Given a bit for each digit that is 0, the index of the mask with the fewest
 * digits that has all the others.
 */
extern const u8 zd_covering_mask[256];

/**
 * struct zd_fast_words - a block in the terms of this model
 * @width: bytes in a word, 4 or 8
 * @stride: words in a record
 * @count: words in the block, from zd_word_count()
 * @change_count: entries in @changed
 * @low_count: entries in @lows
 * @top_count: entries in @tops
 * @distance_count: entries in @distances
 * @text_len: for the decoder, the bytes in the words of text
 * @tokens: a token for each word; the encoder puts %ZD_MAX_STRIDE zeros before
 * @changes: a bit for each word whose token is not that of the word above
 * @changed: the tokens of those words
 * @lows: the low digits
 * @tops: the top digits
 * @middles: the middle digits, in the payload; the parser leaves it at their end
 * @distances: for each word with a reference, how far back it reaches, less 1
 * @symbols: room for the distances' symbols; before those, the decoder has the
 *	changed tokens there, each in its word's place
 */
struct zd_fast_words {
	u32 width;
	u32 stride;
	u32 count;
	u32 change_count;
	u32 low_count;
	u32 top_count;
	u32 distance_count;
	u32 text_len;
	u8 *tokens;
	u8 *changes;
	u8 *changed;
	u8 *lows;
	u8 *tops;
	u8 *middles;
	u16 *distances;
	u8 *symbols;
};

/**
 * struct zd_token_counts - what a block's tokens need
 * @with_digits: words with digits
 * @with_top: those of them with a top digit
 * @without_low: those with no low one
 * @references: words with a reference
 * @text: words of text
 */
struct zd_token_counts {
	u32 with_digits;
	u32 with_top;
	u32 without_low;
	u32 references;
	u32 text;
};

/* Twice the word above the one at @i, less the word above that. */
static __always_inline u64 zd_linear_word(const u8 *plain, long i, long stride,
					  u32 width)
{
	return 2 * zd_word_or_zero(plain, i - stride, width) -
	       zd_word_or_zero(plain, i - 2 * stride, width);
}

/* Tokens are below this. In the decoder, it marks those that a word has anew. */
#define ZD_CHANGED_TOKEN 0x80

static_assert(ZD_WORD_BASES * ZD_FAST_MASKS <= ZD_CHANGED_TOKEN);

/* At most half of a block is text, which halves the memory that text needs. */
static inline u32 zd_max_fast_text(u32 len)
{
	return ALIGN(len, 16) / 2;
}

/*
 * The most words in a block, and 64 more. Steps of up to 32 entries run past the
 * end of an array, and its last entries are the headroom of the next one.
 */
static inline u32 zd_fast_word_room(u32 len)
{
	return zd_word_count(len, 4) + 64;
}

#define ZD_WORD_TABLE_BITS 9
#define ZD_WORD_TABLE_SIZE BIT(ZD_WORD_TABLE_BITS)

/**
 * struct zd_word_tables - the parser's hash tables: positions of words, plus 1
 * @by_value: by all their bits
 * @by_page: by the page that they would point into
 * @by_region: by a larger region
 */
struct zd_word_tables {
	u16 by_value[ZD_WORD_TABLE_SIZE];
	u16 by_page[ZD_WORD_TABLE_SIZE];
	u16 by_region[ZD_WORD_TABLE_SIZE];
};

static __always_inline u16 *zd_same_word_entry(struct zd_word_tables *tables,
					       u64 word)
{
	return &tables->by_value[zd_hash64(word, ZD_WORD_TABLE_BITS)];
}

/**
 * struct zd_fast_memory - the scratch of a block of words
 * @words: the words' arrays
 * @text: the text, and its arrays
 * @list: room for the position of every word
 * @tables: the parser's hash tables
 *
 * The arrays lie in this order. Those on one line share their memory, as the
 * left ones hold nothing while the text is coded::
 *
 *	tokens
 *	changes
 *	changed, lows                   or the decoder's distances
 *	tops
 *	symbols
 *	the text's bytes
 *	list, distances, tables         or the text's other arrays
 */
struct zd_fast_memory {
	struct zd_fast_words words;
	struct zd_sequences text;
	u16 *list;
	struct zd_word_tables *tables;
};

/* Return: the bytes of @scratch that are used; it may be NULL to learn those. */
static __always_inline size_t zd_fast_memory_alloc(struct zd_fast_memory *m,
						   void *scratch, u32 len)
{
	struct zd_arena arena = { .base = scratch };
	u32 room = zd_fast_word_room(len);
	size_t shared;

	m->words.tokens = zd_arena_alloc_headroom(&arena, ZD_MAX_STRIDE, room);
	m->words.changes =
		zd_arena_alloc(&arena, room / 8 + ZD_SYMBOL_HEADROOM);
	m->words.changed = zd_arena_alloc(&arena, room);
	m->words.lows = zd_arena_alloc(&arena, room);
	m->words.tops = zd_arena_alloc(&arena, room);
	m->words.symbols = zd_arena_alloc(&arena, room);
	m->text.bytes = zd_arena_alloc_headroom(
		&arena, ZD_BLOCK_PAD, zd_max_fast_text(len) + ZD_BLOCK_PAD);

	shared = arena.used;
	zd_sequences_alloc(&m->text, &arena, zd_max_fast_text(len));
	arena.used = shared;
	m->list = zd_arena_alloc(&arena, sizeof(u16) * room);
	m->words.distances = zd_arena_alloc(&arena, sizeof(u16) * room);
	m->tables = zd_arena_alloc(&arena, sizeof(*m->tables));
	return arena.peak;
}

#endif /* ZD_FAST_WORDS_H */
