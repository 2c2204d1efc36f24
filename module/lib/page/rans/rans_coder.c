// SPDX-License-Identifier: GPL-2.0-only
/*
 * Methods 3 and 4: see Documentation/format/zdense.rst. The encoder takes the
 * parts last first, as rANS decodes in reverse.
 */
#include "rans_tables.h"
#include "rans_matches.h"
#include "numbers.h"
#include "rans_words.h"
#include "../../options.h"
#include "rans_coder.h"

struct coder {
	struct zd_parse parse;
	struct zd_tokens tokens;
	struct zd_word_arrays arrays;
	struct zd_own_table *own;
};

static void alloc_arrays(struct coder *coder, u32 len)
{
	struct zd_arena *arena = &coder->parse.arena;

	zd_tokens_alloc(&coder->tokens, arena, ALIGN(len, 8));
	zd_word_arrays_alloc(&coder->arrays, arena, len);
	coder->own = zd_arena_temp(arena, sizeof(*coder->own));
}

size_t zd_rans_coder_scratch_size(u32 block_size)
{
	struct coder coder;

	zd_parse_alloc(&coder.parse, NULL, block_size, true);
	zd_arena_temp(&coder.parse.arena, zd_matches_parse_size(block_size));
	alloc_arrays(&coder, block_size);
	return coder.parse.arena.peak;
}

size_t zd_rans_coder_table_size(void)
{
	return sizeof(zd_byte_tables) + sizeof(zd_table_of) +
	       sizeof(zd_hot_tables) + sizeof(zd_kind_starts) +
	       sizeof(zd_set_prices);
}

/* Return: the number of raw bytes, which is under half the block's. */
static u32 split_numbers(struct coder *coder, u8 *out)
{
	const struct zd_matches *matches = &coder->parse.matches;
	const struct zd_words *words = &coder->parse.words;
	struct zd_tokens *tokens = &coder->tokens;
	struct zd_bit_writer raw = { .next = out };

	zd_split_numbers(words->references, words->reference_count,
			 coder->arrays.reference_symbols, &raw);
	if (matches->len) {
		zd_tokens_split(tokens, matches);
		zd_tokens_list_numbers(tokens, matches->len);
		zd_split_numbers(tokens->numbers, tokens->number_count,
				 tokens->number_symbols, &raw);
	}
	return zd_bits_end(&raw) - out;
}

u32 zd_rans_coder_encode(const struct zd_block *block,
			 const struct zd_plan *plan)
{
	struct zd_x4_encoder rans;
	struct coder coder;
	struct zd_parse *parse = &coder.parse;

	zd_parse_words(parse, block, plan);
	if (parse->matches.len)
		zd_matches_parse(&parse->matches, zd_arena_rest(&parse->arena),
				 block->vector);
	if (zd_tracing(block))
		zd_parse_trace(parse, block);

	alloc_arrays(&coder, block->len);
	zd_x4_begin(&rans, block->coded, split_numbers(&coder, block->coded),
		    block->len - 1);
	if (parse->matches.len &&
	    !zd_matches_put(&rans, &coder.tokens, parse->matches.len,
			    coder.own))
		return 0;
	if (plan->width) {
		zd_words_put(&rans, &parse->words, &coder.arrays,
			     block->vector);
		zd_x4_put_field(&rans, zd_plan_layout(plan), ZD_LAYOUT_BITS);
	}
	return zd_x4_end(&rans);
}

static bool join_numbers(struct coder *coder, const struct zd_x4_decoder *rans,
			 u8 *in)
{
	const struct zd_words *words = &coder->parse.words;
	const struct zd_tokens *tokens = &coder->tokens;
	struct zd_bit_reader raw;
	u32 len = zd_x4_raw_bits(rans, in, &raw);

	return len &&
	       zd_join_numbers(words->references, words->reference_count,
			       coder->arrays.reference_symbols, &raw, len) &&
	       zd_join_numbers(tokens->numbers, tokens->number_count,
			       tokens->number_symbols, &raw, len) &&
	       zd_x4_finished(&raw, len);
}

int zd_rans_coder_decode(const struct zd_block *block, bool has_words)
{
	struct zd_x4_decoder rans;
	struct coder coder;
	struct zd_parse *parse = &coder.parse;
	struct zd_matches *text = &parse->matches;

	zd_parse_alloc(parse, block->scratch, block->len, false);
	alloc_arrays(&coder, block->len);
	coder.tokens.number_count = 0;
	zd_x4_start(&rans, block->coded, block->coded_len);
	if (has_words) {
		zd_parse_expect_words(parse, block,
				      zd_x4_take_field(&rans, ZD_LAYOUT_BITS));
		if (!zd_words_take(&rans, &parse->words, &coder.arrays,
				   block->vector))
			return -EINVAL;
	}
	zd_parse_expect_text(parse, block);
	if (text->len &&
	    !zd_matches_take(&rans, &coder.tokens, text->len, coder.own))
		return -EINVAL;

	if (!join_numbers(&coder, &rans, block->coded) ||
	    (text->len && !zd_tokens_join(&coder.tokens, text->bytes, text->len,
					  block->vector)) ||
	    (has_words && !zd_words_rebuild(&parse->words)))
		return -EINVAL;
	return 0;
}
