// SPDX-License-Identifier: GPL-2.0-only
/* Method 13: see Documentation/format/packs.rst. */
#include "../../options.h"
#include "../choice.h"
#include "../model/probes.h"
#include "../model/strides.h"
#include "../rans/rans_coder.h"
#include "pack.h"
#include "pack_steps.h"
#include "step_parser.h"

/*
 * No step takes more than 4 spans for each byte that it makes. A segment ends once
 * the list has no room for such a page.
 */
#define PAGE_SPANS (4 * ZD_PACK_PAGE)
#define MOST_SPANS (6 * ZD_PACK_PAGE)

/* The positions of a page at which it is compared with the earlier ones. */
#define PROBES 32

/**
 * struct output - an encoder's results, kept off the stack as its calls go deep
 * @pack: the payload so far
 * @page: the present page as a block of its own
 * @attempts: on that block
 */
struct output {
	struct zd_pack_writer pack;
	struct zd_block page;
	struct zd_attempts attempts;
};

/**
 * struct coder - the memory of either direction
 * @parser: a decoder has only its stepper
 * @output: the encoder's
 * @spans: the encoder's list
 * @lone: for a page as a block of its own; shared with the search for matches
 */
struct coder {
	struct zd_step_parser parser;
	struct output *output;
	u32 *spans;
	void *lone;
};

static size_t marks_size(u32 len)
{
	return sizeof(struct zd_mark) * (ZD_MARKS_BEFORE + ALIGN(len, 8) / 4);
}

static size_t trial_size(void)
{
	return max(zd_lone_scratch_size(),
		   zd_attempts_size(ZD_PACK_PAGE) +
			   zd_rans_coder_scratch_size(ZD_PACK_PAGE, true));
}

/* The coder itself comes first in the scratch, to keep it off the stack. */
static size_t alloc_coder(struct coder *coder, void *scratch, u32 len,
			  bool encoding)
{
	struct zd_step_parser *parser = &coder->parser;
	struct zd_arena arena = { .base = scratch };

	zd_arena_alloc(&arena, sizeof(*coder));
	parser->stepper.blender.rows =
		zd_arena_alloc(&arena, sizeof(struct zd_blend_rows));
	parser->stepper.marks = zd_arena_alloc(&arena, marks_size(len));
	if (!encoding) {
		coder->lone = zd_arena_alloc(
			&arena, zd_lone_page_size(zd_lone_scratch_size()));
		return arena.peak;
	}
	coder->output = zd_arena_alloc(&arena, sizeof(*coder->output));
	zd_links_alloc(&parser->links, &arena, len);
	parser->search.offsets = parser->links.offsets;
	parser->latest = zd_arena_alloc(
		&arena, ZD_STEP_TABLES * sizeof(*parser->latest));
	coder->spans =
		zd_arena_alloc(&arena, sizeof(u32) * (MOST_SPANS - PAGE_SPANS));

	/* A page's plan is made before its spans are listed. */
	coder->lone = zd_arena_temp(&arena, zd_lone_page_size(trial_size()));
	zd_arena_alloc(&arena, sizeof(u32) * PAGE_SPANS);
	parser->search.prices = zd_arena_alloc(&arena, 256 * sizeof(u32));
	parser->search.arrivals =
		zd_arena_alloc(&arena, zd_arrivals_size(ZD_PACK_PAGE));
	parser->matches =
		zd_arena_alloc(&arena, zd_match_list_size(ZD_PACK_PAGE));
	parser->guesses = zd_arena_alloc(&arena, ZD_PACK_PAGE / 4);
	return arena.peak;
}

size_t zd_pack_steps_scratch_size(u32 block_size, bool encoding)
{
	struct coder coder;

	return alloc_coder(&coder, NULL, block_size, encoding);
}

size_t zd_pack_steps_table_size(void)
{
	return sizeof(zd_step_priors) + sizeof(zd_step_rates);
}

static noinline struct coder *start_coder(const struct zd_block *block,
					  bool encoding)
{
	struct coder *coder = block->scratch;
	struct zd_stepper *stepper = &coder->parser.stepper;

	*stepper = (struct zd_stepper){ .plain = block->plain,
					.distance = 8,
					.older = 8,
					.offsets = ZD_FIRST_OFFSETS };
	alloc_coder(coder, block->scratch, block->len, encoding);
	zd_blend_rows_start(stepper->blender.rows);
	memset(stepper->marks, 0, marks_size(block->len));
	stepper->marks += ZD_MARKS_BEFORE;
	return coder;
}

/* A page of bytes is one of words, which an encoder starts with a text. */
static void start_page(struct zd_stepper *stepper, const struct zd_block *block,
		       u32 pos, u32 plan)
{
	u32 layout = plan == ZD_PLAN_BYTES ? 1 : plan;

	stepper->width = zd_layout_width(layout);
	stepper->ones = zd_word_wrap(U64_MAX, stepper->width);
	stepper->stride = zd_layout_stride(layout) * stepper->width;
	stepper->pos = pos;
	stepper->end = ALIGN(zd_page_end(block, pos), 8);
	stepper->columns = zd_blend_key(ZD_MODEL_KIND, layout);
	stepper->column_end = stepper->columns.index + zd_layout_stride(layout);
	zd_find_column(stepper);
	if (stepper->distance % stepper->width)
		stepper->distance = 8;
	if (stepper->older % stepper->width)
		stepper->older = 8;
}

/**
 * struct copies - how many probes of a page found a copy of an earlier page's bytes
 * @all: at any distance
 * @unaligned: at one that no word can follow
 */
struct copies {
	u32 all;
	u32 unaligned;
};

static struct copies probe_for_copies(const struct zd_step_parser *parser,
				      u32 start, u32 len)
{
	struct copies copies = {};
	u32 i;

	for (i = 0; i < PROBES; i++) {
		u32 into = (2 * i + 1) * len / (2 * PROBES), pos = start + into;
		u32 offset = parser->links.offsets[pos];

		if (offset > into &&
		    zd_equal_run(parser->stepper.plain + pos, offset) >= 16) {
			copies.all++;
			copies.unaligned += offset % 4 != 0;
		}
	}
	return copies;
}

/**
 * struct trial - a plan for a page, and its size by the rANS methods alone
 * @plan: the plan
 * @size: the page's length if it does not shrink
 * @literals_only: from struct zd_rans_hints
 * @is_text: most of the page is printable
 */
struct trial {
	struct zd_plan plan;
	u32 size;
	u32 literals_only;
	bool is_text;
};

static void try_width(struct trial *best, struct zd_block *page, u32 width)
{
	struct zd_plan plan =
		zd_plan_for_width(page, width, ZD_MAX_STRIDE_SAMPLE);
	struct zd_rans_hints hints;
	u32 size;

	zd_rans_coder_encode(page, &plan, &hints);
	zd_yield(page);
	best->literals_only |= hints.literals_only;
	/* Steps gain more on words than on bytes. */
	size = page->coded_len + (width ? 0 : page->coded_len / 16);
	if (page->coded_len && size < best->size) {
		best->plan = plan;
		best->size = size;
	}
}

/*
 * The rANS methods rank plans much as the steps do, which cannot take a page back.
 * The classifier is trusted where it says 8-byte words, and on noise.
 */
static noinline struct trial search_plan(struct zd_block *page)
{
	struct trial best = { .size = page->len };
	u8 features[ZD_FEATURES];
	u32 likeliest, width;

	zd_extract_features(features, page);
	best.is_text = features[ZD_FEATURE_TEXT_GROUPS] >
		       ZD_FEATURE_SAMPLE / 4 * 3;
	likeliest = zd_class_width(zd_classify(&zd_rans_classifier, features));
	try_width(&best, page, likeliest);
	if (likeliest == 8 ? best.size < page->len / 4 :
			     !likeliest && !page->coded_len)
		return best;
	for (width = 0; width <= 8; width += 4)
		if (width != likeliest)
			try_width(&best, page, width);
	return best;
}

/*
 * What the steps and the history would make of a page, going by its @trial. The steps
 * save about an eighth, but little on binary data that does not even halve.
 */
static u32 guess_size(const struct trial *trial, u32 len, struct copies copies)
{
	u32 size = trial->size, saved = size / 8;

	if (!trial->is_text || size > len / 8 * 5)
		saved = min(saved, (len / 2 - min(size, len / 2)) / 4);
	return (size - saved) * (PROBES - copies.all) / PROBES;
}

/* Return: the page's plan. If it is lone, @attempts has its payload. */
static u32 choose_plan(struct coder *coder, struct zd_attempts *attempts,
		       struct zd_block *page, u32 pos)
{
	struct copies copies = probe_for_copies(&coder->parser, pos, page->len);
	struct trial best;

	if (copies.unaligned > PROBES / 2)
		return ZD_PLAN_BYTES;
	best = search_plan(page);
	if (best.size == page->len && !copies.all) {
		zd_attempts_start(attempts, page, ZD_METHOD_STORED);
	} else {
		zd_attempts_start(attempts, page, ZD_METHOD_PACK_STEPS);
		page->coded_len = guess_size(&best, page->len, copies);
	}
	zd_attempts_try_csn2(attempts);
	zd_attempts_try_columns(attempts, best.literals_only, best.plan.width);
	return attempts->method == ZD_METHOD_PACK_STEPS ?
		       zd_pack_plan(&best.plan) :
		       ZD_PLAN_LONE;
}

/* Return: the page's plan, which is in the payload now; or ZD_PLANS if that is full. */
static noinline u32 put_plan(struct coder *coder, struct zd_pack_writer *pack,
			     u32 pos)
{
	struct zd_attempts *attempts = &coder->output->attempts;
	struct zd_block *page = &coder->output->page;
	u32 plan;

	zd_stage_page(page, coder->parser.block, pos, coder->lone);
	plan = choose_plan(coder, attempts, page, pos);
	if (plan == ZD_PLAN_LONE ? zd_pack_put_lone(pack, attempts) :
				   zd_pack_put_plan(pack, plan, 0))
		return plan;
	return ZD_PLANS;
}

static noinline void prefer_long_copy(const struct zd_step_parser *parser,
				      u32 pos)
{
	const struct zd_block *block = parser->block;
	u32 end = zd_page_end(block, pos), offset;
	int twin = zd_find_twin(block, pos);

	offset = twin < 0 ? zd_find_row(block->plain + pos, end - pos, 1) :
			    pos - twin * ZD_PACK_PAGE;
	if (offset)
		zd_links_prefer(&parser->links, block->plain, pos, end, offset);
}

static noinline void put_steps(struct zd_step_parser *parser, u32 pos, u32 plan)
{
	zd_trace_number(parser->block, "plan of a page", plan);
	if (plan == ZD_PLAN_LONE)
		return;
	start_page(&parser->stepper, parser->block, pos, plan);
	if (plan == ZD_PLAN_BYTES)
		zd_parse_as_text(parser);
	else
		zd_parse_steps(parser);
}

/* Its stages are not inlined, as their frames would add to the trials' deep calls. */
static bool encode_page(struct coder *coder, struct zd_pack_writer *pack,
			u32 pos)
{
	struct zd_step_parser *parser = &coder->parser;
	const struct zd_block *block = parser->block;
	u32 plan;

	zd_links_add(&parser->links, block->plain, pos,
		     ALIGN(zd_page_end(block, pos), 8), block->vector);
	prefer_long_copy(parser, pos);
	plan = put_plan(coder, pack, pos);
	if (plan == ZD_PLANS)
		return false;
	zd_yield(block);
	put_steps(parser, pos, plan);
	return true;
}

static noinline bool end_segment(struct zd_span_list *list,
				 struct zd_pack_writer *pack,
				 const struct zd_block *block)
{
	u32 room, len;
	u8 *stream = zd_pack_end_raw(pack, &room);

	zd_release_vector(block);
	len = zd_span_list_encode(list, stream, room);
	zd_claim_vector(block);
	list->next = list->first;
	return zd_pack_end_segment(pack, len);
}

enum zd_method zd_pack_steps_encode(struct zd_block *block)
{
	struct coder *coder = start_coder(block, true);
	struct zd_step_parser *parser = &coder->parser;
	struct zd_span_list *list = &parser->stepper.blender.list;
	struct zd_pack_writer *pack = &coder->output->pack;
	u32 pos;

	parser->block = block;
	parser->priced_end = 0;
	memset(parser->latest, 0, ZD_STEP_TABLES * sizeof(*parser->latest));
	*list = zd_span_list(coder->spans, MOST_SPANS);
	zd_pack_begin(pack, block);
	for (pos = 0; pos < block->len; pos += ZD_PACK_PAGE) {
		if (!encode_page(coder, pack, pos))
			return ZD_METHOD_STORED;
		zd_yield(block);
		if ((zd_page_end(block, pos) == block->len ||
		     list->last - list->next < PAGE_SPANS) &&
		    !end_segment(list, pack, block))
			return ZD_METHOD_STORED;
	}
	block->coded_len = pack->segment - block->coded;
	return ZD_METHOD_PACK_STEPS;
}

static bool decode_page(struct coder *coder, struct zd_pack_reader *pack,
			const struct zd_block *block, u32 pos)
{
	struct zd_stepper *stepper = &coder->parser.stepper;

	if (!zd_pack_take_plan(pack))
		return false;
	if (pack->plan == ZD_PLAN_LONE) {
		zd_yield(block);
		return zd_pack_take_lone(pack, block, pos, coder->lone);
	}
	start_page(stepper, block, pos, pack->plan);
	while (stepper->pos < stepper->end) {
		long stop = min(ALIGN(stepper->pos + 1, ZD_MIX_YIELD_SPAN),
				stepper->end);

		if (!zd_decode_steps(stepper, stop, block->vector))
			return false;
		if (stepper->pos < stop &&
		    !zd_mix_text(stepper, NULL, block->vector))
			return false;
		if (stepper->pos >= stop)
			zd_yield(block);
	}
	return !zd_rans_overrun(&stepper->blender.rans);
}

int zd_pack_steps_decode(const struct zd_block *block)
{
	struct coder *coder = start_coder(block, false);
	struct zd_rans_decoder *rans = &coder->parser.stepper.blender.rans;
	struct zd_pack_reader pack;
	u32 pos;

	zd_pack_open(&pack, block);
	for (pos = 0; pos < block->wanted; pos += ZD_PACK_PAGE) {
		if (!pack.pages) {
			if (!zd_pack_next_segment(&pack))
				return -EINVAL;
			zd_rans_start(rans, pack.stream, pack.stream_len);
		}
		if (!decode_page(coder, &pack, block, pos) ||
		    !zd_pack_page_done(&pack, block, pos) ||
		    (!pack.pages && !zd_rans_finished(rans)))
			return -EINVAL;
	}
	return 0;
}
