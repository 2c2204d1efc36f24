// SPDX-License-Identifier: GPL-2.0-only
/*
 * A block is either words, whose text is then coded as literals and matches, or
 * literals and matches alone. Either is coded with fixed tables or by the mixer.
 */
#include "../stage/matches_fixed.h"
#include "../stage/mixed.h"
#include "../stage/words_fixed.h"
#include "options.h"
#include "plan.h"

/* A word's width and the stride, at the start of the stream. */
#define SHAPE_BITS 7

static_assert(2 * ZD_MAX_STRIDE == 1 << SHAPE_BITS);

/**
 * struct layout - the scratch, for a block of one length
 * @is_text: the encoder's marks
 * @words: the arrays of the word model
 * @match_list: the encoder's matches
 * @model: a coder's counts; before that, and running on into @spans, the
 *	memory of the survey and the parsers
 * @spans: the encoder's spans
 * @span_capacity: how many fit
 * @size: the bytes that all this takes
 */
struct layout {
	u8 *is_text;
	struct zd_words words;
	struct zd_match *match_list;
	void *model;
	u32 *spans;
	u32 span_capacity;
	size_t size;
};

/* Return: the next @size bytes of @scratch, which is NULL when only sizing. */
static void *carve(struct layout *layout, u8 *scratch, size_t size)
{
	size_t at = layout->size;

	layout->size += ALIGN(size, ZD_BLOCK_ALIGN);
	return scratch ? scratch + at : NULL;
}

/* As carve(), after @before bytes that belong to the same array. */
static void *carve_after(struct layout *layout, u8 *scratch, size_t before,
			 size_t size)
{
	carve(layout, scratch, before);
	return carve(layout, scratch, size);
}

static void lay_out(struct layout *l, u8 *scratch, u32 len, bool encoding,
		    bool adaptive)
{
	u32 most_words = zd_word_count(len, 4);
	size_t parse_end;

	*l = (struct layout){};
	if (encoding) {
		l->is_text = carve(l, scratch, most_words / 2 + 4);
		l->words.mask = carve(l, scratch, most_words);
		l->words.digits = carve(l, scratch, 4 * most_words);
		l->match_list =
			carve(l, scratch, zd_match_list_size(4 * most_words));
	}
	l->words.kinds = carve_after(l, scratch, 2 * ZD_MAX_STRIDE, most_words);
	l->words.at = carve_after(l, scratch, sizeof(s16),
				  sizeof(s16) * (most_words + 1));
	l->words.back =
		carve_after(l, scratch, sizeof(u16), sizeof(u16) * most_words);
	l->words.text = carve_after(l, scratch, ZD_BLOCK_PAD,
				    4 * most_words + ZD_BLOCK_PAD);

	parse_end = l->size + max(zd_survey_size(),
				  max(zd_words_parse_size(4 * most_words),
				      zd_matches_parse_size(4 * most_words)));
	l->model = carve(l, scratch,
			 adaptive ? zd_mixer_size(len) :
				    sizeof(struct zd_kind_counts));
	if (encoding) {
		/* A block that needs more spans than this would not shrink. */
		l->span_capacity = (adaptive ? 10 : 5) * most_words + 512;
		l->spans = carve(l, scratch, sizeof(u32) * l->span_capacity);
		l->size = max(l->size, parse_end);
	}
}

static_assert(sizeof(struct zd_own_table) <= sizeof(struct zd_kind_counts));

size_t zd_plan_scratch_size(u32 block_size, bool encoding, bool adaptive)
{
	struct layout layout;

	lay_out(&layout, NULL, block_size, encoding, adaptive);
	return layout.size;
}

struct zd_plan_memory zd_plan_memory(const struct zd_block *block)
{
	struct layout layout;

	lay_out(&layout, block->scratch, block->len, true, false);
	return (struct zd_plan_memory){ layout.is_text, layout.model };
}

static void start_words(struct zd_words *words, u32 len, u32 width, u32 stride)
{
	words->width = width;
	words->stride = stride;
	words->count = zd_word_count(len, width);
	words->at[-1] = -1;
	memset(words->kinds - 2 * ZD_MAX_STRIDE, 0, 2 * ZD_MAX_STRIDE);
	memset(words->text - ZD_BLOCK_PAD, 0, ZD_BLOCK_PAD);
}

static void parse_block(const struct zd_block *block,
			const struct zd_plan *plan, struct layout *layout,
			struct zd_matches *matches)
{
	struct zd_words *words = &layout->words;

	*matches = (struct zd_matches){ block->plain, block->len,
					layout->match_list, 0 };
	if (plan->width) {
		start_words(words, block->len, plan->width, plan->stride);
		zd_words_parse(words, block->plain, layout->is_text,
			       layout->model, block->vector);
		memset(words->text + words->text_len, 0, ZD_BLOCK_PAD);
		matches->bytes = words->text;
		matches->len = words->text_len;
	}
	if (matches->len)
		zd_matches_parse(matches, plan->adaptive, layout->model,
				 block->vector);
}

u32 zd_plan_encode(const struct zd_block *block, const struct zd_plan *plan,
		   u8 *out, u32 capacity)
{
	struct zd_mixer mixer = { .vector = block->vector };
	struct zd_span_list *list = &mixer.list;
	struct zd_matches matches;
	struct layout layout;

	lay_out(&layout, block->scratch, block->len, true, plan->adaptive);
	parse_block(block, plan, &layout, &matches);

	*list = zd_span_list(layout.spans, layout.span_capacity);
	if (plan->width)
		zd_put_bits(list, (plan->stride - 1) * 2 + plan->width / 8,
			    SHAPE_BITS);
	if (plan->adaptive) {
		zd_mixer_start(&mixer, layout.model, block->len);
		if (plan->width)
			zd_words_mix(&layout.words, &mixer);
		if (matches.len)
			zd_matches_mix(&matches, &mixer);
	} else {
		if (plan->width)
			zd_words_fixed_encode(&layout.words, layout.model, list,
					      block->vector);
		if (matches.len)
			zd_matches_fixed_encode(&matches, layout.model, list);
	}
	return zd_span_list_encode(list, out, capacity);
}

int zd_plan_decode(const struct zd_block *block, bool has_words, bool adaptive)
{
	struct zd_mixer mixer = { .decoding = true, .vector = block->vector };
	struct zd_matches matches = { .bytes = block->plain,
				      .len = block->len };
	struct zd_rans_decoder *rans = &mixer.rans;
	struct layout layout;
	struct zd_words *words = &layout.words;
	int err = 0;

	lay_out(&layout, block->scratch, block->len, false, adaptive);
	zd_rans_start(rans, block->coded, block->coded_len);
	if (adaptive)
		zd_mixer_start(&mixer, layout.model, block->len);

	if (has_words) {
		u32 shape = zd_rans_take_bits(rans, SHAPE_BITS);

		start_words(words, block->len, shape % 2 ? 8 : 4,
			    shape / 2 + 1);
		words->digits = block->plain;
		err = adaptive ? zd_words_mix(words, &mixer) :
				 zd_words_fixed_decode(words, layout.model,
						       rans, block->vector);
		matches.bytes = words->text;
		matches.len = words->text_len;
	}
	if (!err && matches.len)
		err = adaptive ? zd_matches_mix(&matches, &mixer) :
				 zd_matches_fixed_decode(matches.bytes,
							 matches.len,
							 layout.model, rans);
	if (err || !zd_rans_finished(rans))
		return -EINVAL;
	if (has_words)
		zd_words_rebuild(words);
	return 0;
}
