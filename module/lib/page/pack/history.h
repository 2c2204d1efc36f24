/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a page of method 12 inherits from those before it, and its own arrays.
 *
 * Words refer to the novel words of all earlier pages that had their width. Matches
 * copy from one "text", which joins the text of all pages of words and the whole of
 * all other pages.
 */
#ifndef ZD_HISTORY_H
#define ZD_HISTORY_H

#include "fitted.h"
#include "pack.h"

/* How a page's literals are coded. A value below these names a set of built-in tables. */
enum zd_literal_coding {
	ZD_LITERALS_FITTED = ZD_SETS,
	ZD_LITERALS_RAW,
	ZD_LITERAL_CODINGS
};

#define ZD_TEXT_CHOICE_BITS (2 * ZD_SET_BITS + 1)

/**
 * struct zd_width_history - what pages of one width share
 * @novel_pos: the positions of their novel words, after an entry of -1
 * @novel_count: their number
 * @distance: that at the end of the last such page
 * @cdfs: of the kinds
 * @started: a page has had this width
 */
struct zd_width_history {
	s16 *novel_pos;
	u32 novel_count;
	u32 distance;
	void *cdfs;
	bool started;
};

/**
 * struct zd_history - the state of either direction
 * @widths: by the width / 8
 * @fitted: the segment's tables
 * @kinds: room for those of a page
 * @words: the present page's, if it has any
 * @arrays: their novel ones as symbols
 * @text: the text; the present page's part is from its start on
 * @tokens: that part as arrays
 */
struct zd_history {
	struct zd_width_history widths[2];
	struct zd_fitted *fitted;
	u8 *kinds;
	struct zd_words words;
	struct zd_word_arrays arrays;
	struct zd_matches text;
	struct zd_tokens tokens;
};

/**
 * zd_history_alloc() - lay out the state, as at the start of a block
 * @history: gets its arrays
 * @arena: the memory
 * @len: the block's length
 */
void zd_history_alloc(struct zd_history *history, struct zd_arena *arena,
		      u32 len);

/**
 * zd_history_start_words() - get ready for a page of words
 * @history: gets the layout, the range and the arrays in its words, but for the digits
 * @block: the pack
 * @pos: the page's start
 * @layout: its width and stride
 *
 * Return: the history of that width.
 */
struct zd_width_history *zd_history_start_words(struct zd_history *history,
						const struct zd_block *block,
						u32 pos, u32 layout);

/* Let later pages build on the present one's words. */
static inline void zd_history_add_words(struct zd_history *history)
{
	struct zd_width_history *width =
		&history->widths[history->words.width / 8];

	width->novel_count += history->words.novel_count;
	width->distance = history->words.distance;
}

/* Make the next @len bytes of the text the present page's. Return: the first. */
static inline u8 *zd_history_add_text(struct zd_history *history, u32 len)
{
	history->text.start = history->text.len;
	history->text.len += len;
	return history->text.bytes + history->text.start;
}

#endif /* ZD_HISTORY_H */
