// SPDX-License-Identifier: GPL-2.0-only
/*
 * The encoder of method 12. It parses each page once, by the classifier's plan. From
 * that parse it guesses the page's size, to see whether another way might do better.
 */
#include "../../options.h"
#include "../choice.h"
#include "../model/probes.h"
#include "pack_coder.h"
#include "queue.h"

/*
 * A word is text if this many of its 8 bytes are printable. With one fewer, it is as
 * likely a pointer that earlier pages explain.
 */
#define PRINTABLE 7

/* The classifier knows single pages. History helps 8-byte words the most. */
#define HISTORY_BONUS (1 << 22)

/* The words by which a page's stride is judged. */
#define STRIDE_SAMPLE 512

/**
 * struct encoder - lies at the start of the scratch, to keep it off the stack
 * @history: the earlier pages, and the parse of this one
 * @queue: the segment so far
 * @pack: the payload so far
 * @page: this page as a block of its own
 * @attempts: on that block
 * @literals: the prices of its literals
 * @indexes: of the novel words, by the width / 8
 * @links: of the text
 * @widths: the width of each earlier page, or 0 if it went into the text
 * @text_starts: where each earlier page's part of the text starts
 * @digits: room for the digits of a page
 * @missed: and for zd_words_parse()
 * @lone: the memory for @page
 */
struct encoder {
	struct zd_history *history;
	struct zd_queue queue;
	struct zd_pack_writer pack;
	struct zd_block page;
	struct zd_attempts attempts;
	struct zd_literal_prices literals;
	struct zd_word_index indexes[2];
	struct zd_links links;
	u8 widths[ZDENSE_MAX_BLOCK / ZD_PACK_PAGE];
	u16 text_starts[ZDENSE_MAX_BLOCK / ZD_PACK_PAGE];
	u8 *digits;
	u16 *missed;
	void *lone;
};

static void alloc_encoder(struct encoder *e, struct zd_arena *arena, u32 len)
{
	u32 i;

	zd_arena_alloc(arena, sizeof(*e));
	zd_queue_alloc(&e->queue, arena, len);
	for (i = 0; i < ARRAY_SIZE(e->indexes); i++) {
		e->indexes[i].bits = ZD_PACK_INDEX_BITS;
		e->indexes[i].entries = zd_arena_alloc(
			arena, zd_word_index_size(e->indexes[i].bits));
	}
	zd_links_alloc(&e->links, arena, len);
	e->digits = zd_arena_alloc(arena, ZD_PACK_PAGE + 8);
	e->missed = zd_arena_alloc(arena, sizeof(u16) * (ZD_PACK_PAGE / 4 + 4));
	e->lone = zd_arena_alloc(arena,
				 zd_lone_page_size(zd_lone_scratch_size()));
	e->history = zd_arena_alloc(arena, sizeof(*e->history));
}

static void alloc_history(struct zd_history *history, struct zd_arena *arena,
			  u32 len)
{
	struct zd_match *list =
		zd_arena_alloc(arena, zd_match_list_size(ZD_PACK_PAGE));

	zd_history_alloc(history, arena, len);
	history->text.list = list;
}

size_t zd_pack_coder_encode_scratch_size(u32 block_size)
{
	struct zd_arena arena = {};
	/* Sizing only writes to these, and both would not fit a stack frame. */
	union {
		struct encoder encoder;
		struct zd_history history;
	} unused;

	alloc_encoder(&unused.encoder, &arena, block_size);
	alloc_history(&unused.history, &arena, block_size);
	return arena.peak;
}

/* Return: the page's likeliest width. Inlined, its arrays would deepen every call. */
static noinline u32 classify_page(const struct zd_block *page)
{
	s64 as_bytes, as_4, as_8;
	s32 units[ZD_HIDDEN_UNITS];
	u8 features[ZD_FEATURES];

	zd_extract_features(features, page);
	zd_hidden_units(units, &zd_rans_classifier, features);
	as_bytes = zd_class_score(&zd_rans_classifier, 0, units);
	as_4 = zd_class_score(&zd_rans_classifier, 1, units);
	as_8 = zd_class_score(&zd_rans_classifier, 2, units) + HISTORY_BONUS;
	if (as_8 > max(as_bytes, as_4))
		return 8;
	return as_4 > as_bytes ? 4 : 0;
}

/* Parse the page as words, which are not yet in the history. Return: about its size. */
static u32 parse_words(struct encoder *e, const struct zd_block *block, u32 pos,
		       const struct zd_plan *plan)
{
	const struct zd_word_index *index = &e->indexes[plan->width / 8];
	const struct zd_word_arrays *arrays = &e->history->arrays;
	struct zd_words *words = &e->history->words;

	if (!e->history->widths[plan->width / 8].started)
		memset(index->entries, 0, zd_word_index_size(index->bits));
	zd_history_start_words(e->history, block, pos, zd_plan_layout(plan));
	words->digits = e->digits - pos;
	zd_words_parse(words, block->plain, PRINTABLE, index, e->missed,
		       block->vector);
	zd_words_split(words, &e->history->arrays, block->vector);
	return (3 * words->novel_count + 10 * words->reference_count +
		4 * arrays->mask_count + 7 * arrays->digit_count +
		4 * words->text_len) /
	       8;
}

/* Bytes do better on unaligned copies, and on words that their digits do not shorten. */
static bool suits_bytes(const struct encoder *e, u32 size)
{
	const struct zd_words *words = &e->history->words;

	if (words->repetitive)
		return size > e->page.len / 16;
	return size > e->page.len / 8 &&
	       size >= words->novel_count * words->width + words->text_len;
}

static void link_text(struct encoder *e, bool vector)
{
	const struct zd_matches *text = &e->history->text;

	/* The last three links went by the padding, which this text has replaced. */
	if (text->start)
		memset(e->links.offsets + text->start - 3, 0, 3 * sizeof(u16));
	memset(text->bytes + text->len, 0, ZD_BLOCK_PAD);
	zd_links_add(&e->links, text->bytes, text->start, text->len, vector);
}

/* Parse the page's part of the text. Return: about its size. */
static u32 parse_text(struct encoder *e, bool vector)
{
	struct zd_history *history = e->history;

	zd_matches_parse(&history->text, &e->links, vector);
	zd_tokens_split(&history->tokens, &history->text);
	zd_tokens_list_numbers(&history->tokens, history->text.start,
			       history->text.len - history->text.start);
	e->literals = zd_price_text(history);
	return (e->literals.bits + 6 * history->tokens.token_count +
		10 * history->tokens.number_count) /
	       8;
}

/* Return: true if the page is better off alone, than with a parse of this @size. */
static bool try_alone(struct encoder *e, u32 size, bool had_words)
{
	u32 literals = e->history->tokens.literal_count, literals_only = 0;

	if (!had_words && e->literals.own_bits)
		literals_only =
			e->literals.own_bits * e->page.len / (8 * literals);
	e->page.coded_len = min(size, e->page.len);
	zd_attempts_start(&e->attempts, &e->page, ZD_METHOD_PACK);
	zd_attempts_try_csn2(&e->attempts);
	zd_attempts_try_columns(&e->attempts, literals_only, had_words);
	return e->attempts.method != ZD_METHOD_PACK;
}

static void add_page_to_text(struct encoder *e)
{
	memcpy(zd_history_add_text(e->history, e->page.len), e->page.plain,
	       e->page.len);
}

/* The raw bits of numbers are at most 12 for each 4 bytes. */
static bool put_plan(struct encoder *e, u32 plan)
{
	return zd_pack_put_plan(&e->pack, plan, e->page.len / 2);
}

static bool put_words(struct encoder *e, const struct zd_plan *plan,
		      bool vector)
{
	struct zd_history *history = e->history;

	if (!put_plan(e, zd_plan_layout(plan)))
		return false;
	zd_history_add_words(history);
	zd_queue_words(&e->queue, history, &e->pack, vector);
	if (!history->words.text_len)
		return true;
	zd_history_add_text(history, history->words.text_len);
	link_text(e, vector);
	parse_text(e, vector);
	return zd_queue_text(&e->queue, history, &e->literals, &e->pack);
}

/* @twin is a page in the text, or -1. */
static bool put_bytes(struct encoder *e, int twin, bool vector)
{
	const struct zd_matches *text = &e->history->text;
	u32 offset;

	add_page_to_text(e);
	link_text(e, vector);
	offset = twin < 0 ? zd_find_row(e->page.plain, e->page.len, 4) :
			    text->start - e->text_starts[twin];
	if (offset)
		zd_links_prefer(&e->links, text->bytes, text->start, text->len,
				offset);
	if (try_alone(e, parse_text(e, vector), false))
		return zd_pack_put_lone(&e->pack, &e->attempts);
	return put_plan(e, ZD_PLAN_BYTES) &&
	       zd_queue_text(&e->queue, e->history, &e->literals, &e->pack);
}

/* Only a page with the same width as its twin can copy from it. */
static bool put_page(struct encoder *e, const struct zd_block *block, u32 pos)
{
	u8 *width = &e->widths[pos / ZD_PACK_PAGE];
	int twin = zd_find_twin(block, pos);
	struct zd_plan plan;
	bool alone;
	u32 size;

	zd_queue_page(&e->queue, e->history->fitted);
	e->text_starts[pos / ZD_PACK_PAGE] = e->history->text.len;
	zd_stage_page(&e->page, block, pos, e->lone);
	*width = twin < 0 ? classify_page(&e->page) : e->widths[twin];
	if (!*width)
		return put_bytes(e, twin, block->vector);

	plan = zd_plan_for_width(&e->page, *width, STRIDE_SAMPLE);
	size = parse_words(e, block, pos, &plan);
	alone = !suits_bytes(e, size) && try_alone(e, size, true);
	if (!alone && !suits_bytes(e, size))
		return put_words(e, &plan, block->vector);

	zd_words_forget(&e->history->words, block->plain,
			&e->indexes[*width / 8]);
	*width = 0;
	if (!alone)
		return put_bytes(e, -1, block->vector);
	add_page_to_text(e);
	link_text(e, block->vector);
	return zd_pack_put_lone(&e->pack, &e->attempts);
}

enum zd_method zd_pack_coder_encode(struct zd_block *block)
{
	struct zd_arena arena = { .base = block->scratch };
	struct encoder *e = block->scratch;
	bool fits = true;
	u32 pos;

	alloc_encoder(e, &arena, block->len);
	alloc_history(e->history, &arena, block->len);
	zd_pack_begin(&e->pack, block);
	for (pos = 0; fits && pos < block->len; pos += ZD_PACK_PAGE) {
		fits = put_page(e, block, pos);
		zd_trace_number(block, "plan of a page", e->pack.plan);

		/* The flush has no vector code, and takes as long as several pages. */
		zd_release_vector(block);
		if (fits && (zd_page_end(block, pos) == block->len ||
			     zd_queue_full(&e->queue)))
			fits = zd_queue_flush(&e->queue, e->history->fitted,
					      &e->pack);
		zd_claim_vector(block);
	}
	if (!fits)
		return ZD_METHOD_STORED;
	block->coded_len = e->pack.segment - block->coded;
	return ZD_METHOD_PACK;
}
