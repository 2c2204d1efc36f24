// SPDX-License-Identifier: GPL-2.0-only
/* Lays out a parse in the scratch, and runs the word model's parser. */
#include "../../options.h"
#include "plan.h"
#include "recurring.h"

static_assert(ZD_ARENA_ALIGN == ZD_BLOCK_ALIGN);

void zd_parse_alloc(struct zd_parse *parse, void *scratch, u32 len,
		    bool encoding)
{
	struct zd_arena *arena = &parse->arena;
	struct zd_words *words = &parse->words;
	u32 most = zd_word_count(len, 4);

	*parse = (struct zd_parse){ .arena.base = scratch };
	words->kinds = zd_arena_alloc_headroom(arena, ZD_MAX_STRIDE,
					       most + ZD_MAX_STRIDE);
	words->novel_pos = zd_arena_alloc_headroom(arena, sizeof(s16),
						   sizeof(s16) * (most + 16));
	words->sources = (u16 *)words->novel_pos;
	words->references = zd_arena_alloc_headroom(arena, sizeof(u16),
						    sizeof(u16) * (most + 16));
	/* An encoder writes referrers, if at all, only once it is done with the matches. */
	words->referrers =
		zd_arena_alloc(arena, encoding ? zd_match_list_size(4 * most) :
						 sizeof(u16) * (most + 1));
	words->masks = zd_arena_alloc(arena, most + 1);
	words->text = zd_arena_alloc_headroom(arena, ZD_BLOCK_PAD,
					      4 * most + ZD_BLOCK_PAD);
	if (encoding) {
		words->digits = zd_arena_alloc(arena, 4 * most);
		parse->matches.list = (void *)words->referrers;
		zd_arena_temp(arena, zd_word_index_size(ZD_PAGE_INDEX_BITS) +
					     sizeof(u16) * (most + 4));
	}
}

static void start_words(struct zd_words *words, u32 len, u32 layout)
{
	words->width = zd_layout_width(layout);
	words->stride = zd_layout_stride(layout);
	words->count = zd_word_count(len, words->width);
	words->novel_pos[-1] = -1;
	memset(words->kinds - ZD_MAX_STRIDE, 0, ZD_MAX_STRIDE);
	memset(words->text - ZD_BLOCK_PAD, 0, ZD_BLOCK_PAD);
}

void zd_parse_expect_words(struct zd_parse *parse, const struct zd_block *block,
			   u32 layout)
{
	start_words(&parse->words, block->len, layout);
	parse->words.digits = block->plain;
	memset(block->plain, 0, ALIGN(block->len, 8));
}

void zd_parse_expect_text(struct zd_parse *parse, const struct zd_block *block)
{
	const struct zd_words *words = &parse->words;

	parse->matches.bytes = words->count ? words->text : block->plain;
	parse->matches.len = words->count ? words->text_len : block->len;
}

void zd_parse_words(struct zd_parse *parse, const struct zd_block *block,
		    const struct zd_plan *plan)
{
	struct zd_words *words = &parse->words;

	zd_parse_alloc(parse, block->scratch, block->len, true);
	if (plan->width) {
		struct zd_word_index index = { zd_arena_rest(&parse->arena),
					       ZD_PAGE_INDEX_BITS };
		size_t size = zd_word_index_size(index.bits);

		start_words(words, block->len, zd_plan_layout(plan));
		memset(index.entries, 0, size);
		if (plan->printable == ZD_RECURRING)
			zd_recurring_parse(words, block->plain, &index);
		else
			zd_words_parse(words, block->plain, plan->printable,
				       &index, (void *)index.entries + size,
				       block->vector);
		memset(words->text + words->text_len, 0, ZD_BLOCK_PAD);
	}
	zd_parse_expect_text(parse, block);
}

void zd_parse_trace(const struct zd_parse *parse, const struct zd_block *block)
{
	const struct zd_words *words = &parse->words;

	if (words->count) {
		zd_trace_number(block, "bytes in a word", words->width);
		zd_trace_number(block, "stride", words->stride);
		zd_trace(block, "kinds", words->kinds, words->count);
		zd_trace(block, "references", words->references,
			 words->reference_count);
		zd_trace_text(block, "text", words->text, words->text_len);
	}
	zd_trace(block, "matches: place, length, offset",
		 (const u16 *)parse->matches.list, 3 * parse->matches.count);
}

static_assert(sizeof(struct zd_match) == 3 * sizeof(u16));
