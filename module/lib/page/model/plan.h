/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A block is either words, whose text is then literals and matches, or literals
 * and matches alone. A plan says which, and a parse is the block in those terms.
 */
#ifndef ZD_PLAN_H
#define ZD_PLAN_H

#include "../../codec.h"
#include "../../common/arena.h"
#include "matches.h"
#include "words.h"

/**
 * struct zd_plan - one way to parse a block
 * @width: bytes in a word, or 0 for literals and matches alone
 * @stride: words in a record
 * @printable: 8 bytes count as text if this many of them are printable
 */
struct zd_plan {
	u8 width;
	u8 stride;
	u8 printable;
};

/* The text threshold that suits most blocks. */
#define ZD_USUAL_PRINTABLE 6

/* As a threshold, this means no text, and the parser for random values that recur. */
#define ZD_RECURRING 255

/* A stream of words starts with their layout: 2 * (stride - 1) + width / 8. */
#define ZD_LAYOUT_BITS 7

static_assert(2 * ZD_MAX_STRIDE == 1 << ZD_LAYOUT_BITS);

static inline u32 zd_plan_layout(const struct zd_plan *plan)
{
	return (plan->stride - 1) * 2 + plan->width / 8;
}

static inline u32 zd_layout_width(u32 layout)
{
	return layout % 2 ? 8 : 4;
}

static inline u32 zd_layout_stride(u32 layout)
{
	return layout / 2 + 1;
}

/* The plan for recurring values of @size bytes, which @width divides. */
static inline struct zd_plan zd_recurring_plan(u32 size, u32 width)
{
	return (struct zd_plan){ width, size / width, ZD_RECURRING };
}

/**
 * struct zd_parse - a block in the terms of a plan
 * @words: its words; their count is 0 if the plan has none
 * @matches: the text of those, or else the whole block
 * @arena: the rest of the scratch, for a coder
 */
struct zd_parse {
	struct zd_words words;
	struct zd_matches matches;
	struct zd_arena arena;
};

/**
 * zd_parse_alloc() - lay out a parse
 * @parse: gets its arrays
 * @scratch: the memory, or NULL to learn its size from the arena
 * @len: the block's length
 * @encoding: make room for the parsers too
 */
void zd_parse_alloc(struct zd_parse *parse, void *scratch, u32 len,
		    bool encoding);

/**
 * zd_parse_words() - lay out a parse and make it, but for finding matches
 * @parse: gets it
 * @block: the input, and the scratch for the parse
 * @plan: the width, stride and text threshold to parse by
 */
void zd_parse_words(struct zd_parse *parse, const struct zd_block *block,
		    const struct zd_plan *plan);

/**
 * zd_parse_expect_words() - get a decoder's parse ready for words
 * @parse: the parse, laid out
 * @block: the block, whose plain bytes are cleared
 * @layout: the width and the stride, as the stream has them
 */
void zd_parse_expect_words(struct zd_parse *parse, const struct zd_block *block,
			   u32 layout);

/**
 * zd_parse_expect_text() - point a decoder's matches at what they are to make
 * @parse: the parse, with its kinds if it has words
 * @block: its plain bytes are the target if the parse has no words
 */
void zd_parse_expect_text(struct zd_parse *parse, const struct zd_block *block);

/**
 * zd_parse_trace() - report a parse to the caller's trace
 * @parse: what the encoder made of the block
 * @block: has the options that name the trace
 */
void zd_parse_trace(const struct zd_parse *parse, const struct zd_block *block);

#endif /* ZD_PLAN_H */
