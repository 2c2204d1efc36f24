// SPDX-License-Identifier: GPL-2.0-only
/* Copies each page's arrays, counts their symbols, and at last encodes them. */
#include "../rans/numbers.h"
#include "../rans/rans_kinds.h"
#include "../rans/table_choice.h"
#include "queue.h"

/*
 * A word of 4 bytes takes the most: a span, and a reference, a mask and 4 digits
 * with a context each. The rest is for the zeros before chains, and for alignment.
 */
#define MOST_PER_PAGE (4 * ZD_PACK_PAGE + 64)

/* With this much for each page of the block, few blocks need a second segment. */
#define USUAL_PER_PAGE ZD_PACK_PAGE

/* Fewer literals than this are not worth pricing. */
#define FEW_LITERALS 64

/* Literals stay raw, which is quicker, if 16 would take this many bits. */
#define RAW_FROM 124

void zd_queue_alloc(struct zd_queue *queue, struct zd_arena *arena, u32 len)
{
	u32 pages = DIV_ROUND_UP(len, ZD_PACK_PAGE);

	*queue = (struct zd_queue){ .size = MOST_PER_PAGE +
					    USUAL_PER_PAGE * max(pages, 4U) };
	queue->pages = zd_arena_alloc(arena, sizeof(*queue->pages) * pages);
	queue->memory = zd_arena_alloc(arena, queue->size);
}

bool zd_queue_full(const struct zd_queue *queue)
{
	return queue->size - queue->used < MOST_PER_PAGE;
}

void zd_queue_page(struct zd_queue *queue, struct zd_fitted *fitted)
{
	struct zd_queued_page *page = &queue->pages[queue->page_count];

	if (!queue->page_count++)
		zd_fitted_reset(fitted);
	page->word_count = 0;
	page->text_len = 0;
}

static void *take_room(struct zd_queue *queue, u32 size)
{
	void *room = queue->memory + queue->used;

	queue->used += ALIGN(size, sizeof(struct zd_slots));
	return room;
}

static struct zd_queued_array copy_array(struct zd_queue *queue,
					 const u8 *contexts, const u8 *symbols,
					 u32 count)
{
	return (struct zd_queued_array){
		memcpy(take_room(queue, count), symbols, count),
		memcpy(take_room(queue, count), contexts, count), count
	};
}

/* A chain comes after a zero, and so holds its own contexts. */
static struct zd_queued_array copy_chain(struct zd_queue *queue,
					 const u8 *symbols, u32 count)
{
	const u8 *copy =
		memcpy(take_room(queue, count + 1), symbols - 1, count + 1);

	return (struct zd_queued_array){ copy + 1, copy, count };
}

static void count_array(struct zd_fitted *fitted, enum zd_class first, u32 map,
			const struct zd_queued_array *array)
{
	zd_fitted_count(fitted, first, map, array->contexts, array->symbols,
			array->count);
}

void zd_queue_words(struct zd_queue *queue, struct zd_history *history,
		    struct zd_pack_writer *pack, bool vector)
{
	struct zd_queued_page *page = &queue->pages[queue->page_count - 1];
	const struct zd_word_arrays *a = &history->arrays;
	const struct zd_words *words = &history->words;
	u32 is_64 = words->width / 8;
	struct zd_slots *spans;

	page->is_64 = is_64;
	page->word_count = words->count - words->first;
	spans = take_room(queue, sizeof(*spans) * page->word_count);
	zd_list_kinds(words, history->widths[is_64].cdfs, spans, vector);
	page->kinds = spans;

	zd_split_numbers(words->references, words->reference_count,
			 a->reference_symbols, &pack->raw);
	page->references = copy_array(queue, a->reference_contexts,
				      a->reference_symbols,
				      words->reference_count);
	page->masks = copy_array(queue, a->mask_contexts, words->masks,
				 a->mask_count);
	page->digits =
		copy_array(queue, a->digit_contexts, a->digits, a->digit_count);
	count_array(history->fitted, ZD_REFERENCE_CLASSES + is_64,
		    ZD_REFERENCE_MAPS + is_64, &page->references);
	count_array(history->fitted, ZD_MASK_CLASSES + is_64,
		    ZD_MASK_MAPS + is_64, &page->masks);
	count_array(history->fitted, ZD_DIGIT_CLASSES, ZD_DIGIT_MAPS + is_64,
		    &page->digits);
}

/* The pages that would gain from a table of their own, were it free, share one. */
struct zd_literal_prices zd_price_text(struct zd_history *history)
{
	const struct zd_tokens *t = &history->tokens;
	u32 count = t->literal_count, bits;
	u32 set = zd_cheapest_set(ZD_SET_OF_LITERALS, t->literals, count);
	struct zd_table_prices prices;

	if (count < FEW_LITERALS)
		return (struct zd_literal_prices){ set, set, 6 * count, 0 };
	zd_count_symbols(history->arrays.own, t->literals, count);
	prices = zd_price_tables(history->arrays.own, 256,
				 ZD_LITERAL_MAPS + set, t->literals - 1,
				 t->literals, count);
	bits = min(prices.by_map, prices.by_own);
	if (bits >= count * RAW_FROM / 16)
		return (struct zd_literal_prices){ set, ZD_LITERALS_RAW,
						   8 * count, prices.by_own };
	return (struct zd_literal_prices){
		set, prices.by_own < prices.by_map ? ZD_LITERALS_FITTED : set,
		bits, prices.by_own
	};
}

bool zd_queue_text(struct zd_queue *queue, struct zd_history *history,
		   const struct zd_literal_prices *prices,
		   struct zd_pack_writer *pack)
{
	struct zd_queued_page *page = &queue->pages[queue->page_count - 1];
	struct zd_tokens *t = &history->tokens;
	u32 set = zd_cheapest_set(ZD_SET_OF_TOKENS, t->tokens, t->token_count);

	page->text_len = history->text.len - history->text.start;
	page->token_set = set;
	page->literal_set = prices->set;
	page->coding = prices->coding;
	zd_split_numbers(t->numbers, t->number_count, t->number_symbols,
			 &pack->raw);
	page->tokens = copy_chain(queue, t->tokens, t->token_count);
	page->numbers = copy_array(queue, t->number_contexts, t->number_symbols,
				   t->number_count);
	count_array(history->fitted, ZD_TOKEN_CLASS, ZD_TOKEN_MAPS + set,
		    &page->tokens);
	count_array(history->fitted, ZD_NUMBER_CLASSES, ZD_NUMBER_MAPS + set,
		    &page->numbers);

	page->literals.count = t->literal_count;
	if (page->coding == ZD_LITERALS_RAW)
		return zd_pack_put_bytes(pack, t->literals, t->literal_count);
	page->literals = copy_chain(queue, t->literals, t->literal_count);
	if (page->coding == ZD_LITERALS_FITTED)
		count_array(history->fitted, ZD_LITERAL_CLASS,
			    ZD_LITERAL_MAPS + prices->set, &page->literals);
	return true;
}

static void put_array(struct zd_x4_encoder *rans, struct zd_fitted *fitted,
		      enum zd_class first, u32 map,
		      const struct zd_queued_array *array)
{
	struct zd_byte_map tables = zd_fitted_map(fitted, first, map);

	if (first == ZD_TOKEN_CLASS)
		zd_put_chain(rans, &tables, array->symbols, array->count);
	else
		zd_put_bytes(rans, &tables, array->contexts, array->symbols,
			     array->count);
}

static void put_text(struct zd_x4_encoder *rans, struct zd_fitted *fitted,
		     const struct zd_queued_page *page)
{
	u32 literals = page->literals.count, coding = page->coding;
	struct zd_byte_map map =
		zd_pool_map(ZD_LITERAL_MAPS + page->literal_set);

	if (coding == ZD_LITERALS_FITTED) {
		if (fitted->classes & BIT(ZD_LITERAL_CLASS))
			map = zd_own_map(&fitted->tables[ZD_LITERAL_CLASS]);
		else
			coding = page->literal_set;
	}
	if (coding != ZD_LITERALS_RAW)
		zd_put_chain(rans, &map, page->literals.symbols, literals);
	put_array(rans, fitted, ZD_NUMBER_CLASSES,
		  ZD_NUMBER_MAPS + page->token_set, &page->numbers);
	put_array(rans, fitted, ZD_TOKEN_CLASS, ZD_TOKEN_MAPS + page->token_set,
		  &page->tokens);
	zd_x4_put_field(rans, page->tokens.count,
			fls(zd_most_tokens(page->text_len, literals)));
	zd_x4_put_field(rans, literals, fls(page->text_len));
	zd_x4_put_field(rans, coding * ZD_SETS + page->token_set,
			ZD_TEXT_CHOICE_BITS);
}

static void put_words(struct zd_x4_encoder *rans, struct zd_fitted *fitted,
		      const struct zd_queued_page *page)
{
	put_array(rans, fitted, ZD_DIGIT_CLASSES, ZD_DIGIT_MAPS + page->is_64,
		  &page->digits);
	put_array(rans, fitted, ZD_MASK_CLASSES + page->is_64,
		  ZD_MASK_MAPS + page->is_64, &page->masks);
	put_array(rans, fitted, ZD_REFERENCE_CLASSES + page->is_64,
		  ZD_REFERENCE_MAPS + page->is_64, &page->references);
	zd_put_kinds(rans, page->kinds, page->word_count);
}

bool zd_queue_flush(struct zd_queue *queue, struct zd_fitted *fitted,
		    struct zd_pack_writer *pack)
{
	struct zd_x4_encoder rans;
	u32 room;
	u8 *stream = zd_pack_end_raw(pack, &room);

	zd_fitted_choose(fitted);
	zd_x4_begin(&rans, stream, 0, room);
	while (queue->page_count) {
		const struct zd_queued_page *page =
			&queue->pages[--queue->page_count];

		if (page->text_len)
			put_text(&rans, fitted, page);
		if (page->word_count)
			put_words(&rans, fitted, page);
	}
	zd_fitted_put(&rans, fitted);
	queue->used = 0;
	return zd_pack_end_segment(pack, zd_x4_end(&rans));
}
