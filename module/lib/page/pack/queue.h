/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The symbols of a segment of method 12. They wait here until all its pages are
 * parsed, as its tables are fitted to them and rANS encodes the last first.
 */
#ifndef ZD_QUEUE_H
#define ZD_QUEUE_H

#include "history.h"

/* Symbols, and a context for each. */
struct zd_queued_array {
	const u8 *symbols;
	const u8 *contexts;
	u32 count;
};

/**
 * struct zd_queued_page - the arrays of a page
 * @kinds: the spans of its kinds
 * @word_count: their number; 0 if it has no words
 * @is_64: its words have 8 bytes
 * @references: their symbols
 * @masks: the new ones
 * @digits: of its words
 * @text_len: what it adds to the text; if that is 0, the rest is not set
 * @token_set: the set of tables for its tokens and their numbers
 * @literal_set: the cheapest for its literals
 * @coding: that set, or another enum zd_literal_coding
 * @tokens: a chain
 * @numbers: their symbols
 * @literals: a chain; only their count, if they are raw
 */
struct zd_queued_page {
	const struct zd_slots *kinds;
	u32 word_count;
	u32 is_64;
	struct zd_queued_array references;
	struct zd_queued_array masks;
	struct zd_queued_array digits;
	u32 text_len;
	u32 token_set;
	u32 literal_set;
	u32 coding;
	struct zd_queued_array tokens;
	struct zd_queued_array numbers;
	struct zd_queued_array literals;
};

/**
 * struct zd_queue - a segment that is being parsed
 * @pages: its pages; a lone one has no arrays
 * @page_count: their number
 * @memory: for their arrays
 * @size: its size
 * @used: the bytes that are taken
 */
struct zd_queue {
	struct zd_queued_page *pages;
	u32 page_count;
	u8 *memory;
	u32 size;
	u32 used;
};

/* Find room for the queue of a block of @len bytes. */
void zd_queue_alloc(struct zd_queue *queue, struct zd_arena *arena, u32 len);

/* The segment must end, as another page might not fit. */
bool zd_queue_full(const struct zd_queue *queue);

/* Start on another page, which has no arrays yet. */
void zd_queue_page(struct zd_queue *queue, struct zd_fitted *fitted);

/* Add the words of @history, which are split, with the raw bits of their references. */
void zd_queue_words(struct zd_queue *queue, struct zd_history *history,
		    struct zd_pack_writer *pack, bool vector);

/**
 * struct zd_literal_prices - what the literals of a page would take
 * @set: the cheapest set of trained tables
 * @coding: the best way to code them: an enum zd_literal_coding
 * @bits: about their size that way
 * @own_bits: and with a table of their own; 0 if they are few
 */
struct zd_literal_prices {
	u32 set;
	u32 coding;
	u32 bits;
	u32 own_bits;
};

/* Price the literals in the tokens of @history. */
struct zd_literal_prices zd_price_text(struct zd_history *history);

/* Add the tokens of @history, with their raw bits. Return: false if @pack is full. */
bool zd_queue_text(struct zd_queue *queue, struct zd_history *history,
		   const struct zd_literal_prices *prices,
		   struct zd_pack_writer *pack);

/* Encode the segment, and empty the queue. Return: false if @pack is full. */
bool zd_queue_flush(struct zd_queue *queue, struct zd_fitted *fitted,
		    struct zd_pack_writer *pack);

#endif /* ZD_QUEUE_H */
