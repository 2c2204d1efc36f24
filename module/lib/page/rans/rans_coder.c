// SPDX-License-Identifier: GPL-2.0-only
/*
 * Methods 3, 4, 9 and 10: see Documentation/format/zdense.rst. The encoder takes the
 * parts last first, as rANS decodes in reverse.
 */
#include "../../options.h"
#include "../model/recurring.h"
#include "numbers.h"
#include "rans_coder.h"
#include "rans_kinds.h"
#include "rans_matches.h"
#include "rans_words.h"
#include "table_choice.h"

/* Less text than this is parsed too quickly to be worth a yield. */
#define LONG_TEXT 2048

struct coder {
	struct zd_parse parse;
	struct zd_tokens tokens;
	struct zd_word_arrays arrays;
	struct zd_match_tables *tables;
};

static void alloc_arrays(struct coder *coder, u32 len)
{
	struct zd_arena *arena = &coder->parse.arena;

	zd_tokens_alloc(&coder->tokens, arena, ALIGN(len, 8));
	zd_word_arrays_alloc(&coder->arrays, arena, len);
	coder->tables = zd_arena_temp(arena, sizeof(*coder->tables));
}

/* The links are temporary. */
static void alloc_links(struct zd_links *links, struct zd_arena *arena, u32 len)
{
	size_t used = arena->used;

	zd_links_alloc(links, arena, len);
	arena->used = used;
}

static noinline void find_matches(struct zd_parse *parse, bool vector)
{
	struct zd_matches *matches = &parse->matches;
	struct zd_links links;

	alloc_links(&links, &parse->arena, matches->len);
	zd_links_add(&links, matches->bytes, 0, matches->len, vector);
	zd_matches_parse(matches, &links, vector);
	if (matches->count > matches->len / 16)
		zd_matches_use_row(matches);
}

size_t zd_rans_coder_scratch_size(u32 block_size, bool encoding)
{
	struct zd_links links;
	struct coder coder;

	zd_parse_alloc(&coder.parse, NULL, block_size, encoding);
	if (encoding)
		alloc_links(&links, &coder.parse.arena, block_size);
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
		zd_tokens_list_numbers(tokens, 0, matches->len);
		zd_split_numbers(tokens->numbers, tokens->number_count,
				 tokens->number_symbols, &raw);
	}
	return zd_bits_end(&raw) - out;
}

/* Return: the payload's length, or 0 if the block does not shrink. */
static u32 put_parse(struct coder *coder, const struct zd_block *block,
		     const struct zd_plan *plan, struct zd_own_choice *own)
{
	u32 raw_len = split_numbers(coder, block->coded);
	const struct zd_tokens *tokens = &coder->tokens;
	struct zd_parse *parse = &coder->parse;
	struct zd_x4_encoder rans;

	if (parse->matches.len)
		zd_choose_literal_table(own, tokens, &coder->tables->own);
	if (own->flags & ZD_RAW_LITERAL_BYTES) {
		if (raw_len + tokens->literal_count >= block->len)
			return 0;
		memcpy(block->coded + raw_len, tokens->literals,
		       tokens->literal_count);
		raw_len += tokens->literal_count;
	}

	zd_x4_begin(&rans, block->coded, raw_len, block->len - 1);
	if (parse->matches.len)
		zd_matches_put(&rans, tokens, parse->matches.len, coder->tables,
			       own);
	if (plan->width) {
		zd_words_put(&rans, &parse->words, &coder->arrays, own,
			     block->vector);
		zd_x4_put_field(&rans, zd_plan_layout(plan), ZD_LAYOUT_BITS);
	}
	if (own->flags)
		zd_x4_put_field(&rans, own->flags, ZD_OWN_FLAG_BITS);
	return zd_x4_end(&rans);
}

enum zd_method zd_rans_coder_encode(struct zd_block *block,
				    const struct zd_plan *plan,
				    struct zd_rans_hints *hints)
{
	struct zd_own_choice own = {};
	struct coder coder;
	struct zd_parse *parse = &coder.parse;

	zd_parse_words(parse, block, plan);
	if (parse->matches.len)
		find_matches(parse, block->vector);
	if (parse->matches.len > LONG_TEXT)
		zd_yield(block);
	if (zd_tracing(block))
		zd_parse_trace(parse, block);
	alloc_arrays(&coder, block->len);
	block->coded_len = put_parse(&coder, block, plan, &own);

	*hints = (struct zd_rans_hints){};
	/*
	 * Matches are worth a try if there are unaligned copies, or if the payload is
	 * no shorter than the novel words and the text would be as they are.
	 */
	if (plan->width)
		hints->try_matches =
			parse->words.repetitive || !block->coded_len ||
			block->coded_len >=
				parse->words.novel_count * plan->width +
					parse->words.text_len;
	else if (own.literal_bits)
		hints->literals_only =
			div_u64((u64)own.literal_bits * block->len,
				8 * coder.tokens.literal_count);
	if (!plan->width)
		hints->recurring_size = zd_recurring_size(&parse->matches);

	if (!block->coded_len)
		return ZD_METHOD_STORED;
	if (own.flags)
		return plan->width ? ZD_METHOD_WORDS_OWN :
				     ZD_METHOD_MATCHES_OWN;
	return plan->width ? ZD_METHOD_WORDS : ZD_METHOD_MATCHES;
}

/* Read the raw bytes: the numbers' bits, and then any raw literals. */
static bool take_raw(struct coder *coder, const struct zd_x4_decoder *rans,
		     u8 *in, bool raw_literals)
{
	const struct zd_words *words = &coder->parse.words;
	const struct zd_tokens *tokens = &coder->tokens;
	struct zd_bit_reader raw;
	u32 len = zd_x4_raw_bits(rans, in, &raw), start;

	if (!len ||
	    !zd_join_numbers(words->references, words->reference_count,
			     coder->arrays.reference_symbols, &raw, len) ||
	    !zd_join_numbers(tokens->numbers, tokens->number_count,
			     tokens->number_symbols, &raw, len))
		return false;
	start = zd_bytes_taken(&raw);
	if (raw_literals)
		raw.position = 8 * (start + tokens->literal_count);
	if (!zd_x4_finished(&raw, len))
		return false;
	if (raw_literals)
		memcpy(tokens->literals, raw.start + start,
		       tokens->literal_count);
	return true;
}

int zd_rans_coder_decode(const struct zd_block *block, enum zd_method method)
{
	bool has_words = method == ZD_METHOD_WORDS ||
			 method == ZD_METHOD_WORDS_OWN;
	u32 own_flags = 0;
	struct zd_x4_decoder rans;
	struct coder coder;
	struct zd_parse *parse = &coder.parse;
	struct zd_matches *text = &parse->matches;

	zd_parse_alloc(parse, block->scratch, block->len, false);
	alloc_arrays(&coder, block->len);
	coder.tokens.number_count = 0;
	zd_x4_start(&rans, block->coded, block->coded_len);
	if (method == ZD_METHOD_WORDS_OWN || method == ZD_METHOD_MATCHES_OWN)
		own_flags = zd_x4_take_field(&rans, ZD_OWN_FLAG_BITS);
	if (has_words) {
		zd_parse_expect_words(parse, block,
				      zd_x4_take_field(&rans, ZD_LAYOUT_BITS));
		if (!zd_words_take(&rans, &parse->words, &coder.arrays,
				   own_flags, block->vector))
			return -EINVAL;
	}
	zd_parse_expect_text(parse, block);
	if (text->len && !zd_matches_take(&rans, &coder.tokens, text->len,
					  coder.tables, own_flags))
		return -EINVAL;

	if (!take_raw(&coder, &rans, block->coded,
		      text->len && own_flags & ZD_RAW_LITERAL_BYTES) ||
	    (text->len &&
	     !zd_tokens_join(&coder.tokens, text, block->vector)) ||
	    (has_words && !zd_words_rebuild(&parse->words, block->vector)))
		return -EINVAL;
	return 0;
}
