// SPDX-License-Identifier: GPL-2.0-only
/* Methods 5 and 6: see Documentation/format/zdense.rst. */
#include "../../options.h"
#include "mixer_coder.h"
#include "mixer_models.h"

/* A block that needs more spans than this would hardly shrink. */
static u32 most_spans(u32 len)
{
	return 5 * len / 2 + 512;
}

/* The search's memory is temporary. Its arrivals take over the heads of the chains. */
static void alloc_search(struct zd_search *search, struct zd_links *links,
			 struct zd_arena *arena, u32 len)
{
	size_t used = arena->used;

	search->prices = zd_arena_alloc(arena, 256 * sizeof(u32));
	zd_links_alloc(links, arena, len);
	search->offsets = links->offsets;
	arena->used -= ALIGN(sizeof(u16) << links->bits, ZD_ARENA_ALIGN);
	search->arrivals = zd_arena_alloc(arena, zd_arrivals_size(len));
	arena->used = used;
}

static noinline void find_matches(struct zd_parse *parse,
				  const struct zd_block *block)
{
	struct zd_search search = { .recent = ZD_FIRST_OFFSETS };
	struct zd_matches *matches = &parse->matches;
	struct zd_links links;

	alloc_search(&search, &links, &parse->arena, matches->len);
	zd_links_add(&links, matches->bytes, 0, matches->len, block->vector);
	zd_price_literals(&search, matches->bytes, 0, matches->len);
	zd_matches_search(matches, &search, block->vector);
}

size_t zd_mixer_coder_table_size(void)
{
	return sizeof(zd_mix_priors) + sizeof(zd_mix_rates);
}

size_t zd_mixer_coder_scratch_size(u32 block_size, bool encoding)
{
	struct zd_parse parse;

	zd_parse_alloc(&parse, NULL, block_size, encoding);
	if (encoding) {
		struct zd_search search;
		struct zd_links links;

		alloc_search(&search, &links, &parse.arena, block_size);
		zd_arena_alloc(&parse.arena,
			       sizeof(u32) * most_spans(block_size));
	}
	zd_arena_alloc(&parse.arena, zd_mixer_size(block_size));
	return parse.arena.peak;
}

u32 zd_mixer_coder_encode(const struct zd_block *block,
			  const struct zd_plan *plan)
{
	struct zd_mixer mixer = {};
	u32 spans = most_spans(block->len), len;
	struct zd_parse parse;

	zd_parse_words(&parse, block, plan);
	zd_yield(block);
	if (parse.matches.len)
		find_matches(&parse, block);
	if (zd_tracing(block))
		zd_parse_trace(&parse, block);

	zd_yield(block);
	mixer.list = zd_span_list(
		zd_arena_alloc(&parse.arena, sizeof(u32) * spans), spans);
	zd_mixer_start(&mixer, zd_arena_rest(&parse.arena), block->len);
	if (plan->width) {
		zd_put_span(&mixer.list, zd_span_of_bits(zd_plan_layout(plan),
							 ZD_LAYOUT_BITS));
		zd_words_mix(&parse.words, &mixer, false, block->vector);
		zd_yield(block);
	}
	if (parse.matches.len)
		zd_matches_mix(&parse.matches, &mixer, false, block->vector);
	zd_release_vector(block);
	len = zd_span_list_encode(&mixer.list, block->coded, block->len - 1);
	zd_claim_vector(block);
	return len;
}

int zd_mixer_coder_decode(const struct zd_block *block, bool has_words)
{
	struct zd_mixer mixer = {};
	struct zd_parse parse;

	zd_parse_alloc(&parse, block->scratch, block->len, false);
	zd_rans_start(&mixer.rans, block->coded, block->coded_len);
	zd_mixer_start(&mixer, zd_arena_rest(&parse.arena), block->len);
	if (has_words) {
		zd_parse_expect_words(&parse, block,
				      zd_rans_take_bits(&mixer.rans,
							ZD_LAYOUT_BITS));
		zd_words_mix(&parse.words, &mixer, true, block->vector);
		zd_yield(block);
	}
	zd_parse_expect_text(&parse, block);
	if ((parse.matches.len &&
	     zd_matches_mix(&parse.matches, &mixer, true, block->vector)) ||
	    !zd_rans_finished(&mixer.rans) ||
	    (has_words && !zd_words_rebuild(&parse.words, block->vector)))
		return -EINVAL;
	return 0;
}
