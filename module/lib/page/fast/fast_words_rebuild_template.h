/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From tokens and digits back to words. Each pass does one thing to the words
 * that need it, and none branches on what it finds. A port may replace the steps
 * that are under #ifndef.
 */
#include "../../common/bit_list.h"
#include "../model/bases.h"
#include "fast_words.h"

#ifndef spread_changes
/*
 * Give each word a byte at @spread: its token plus ZD_CHANGED_TOKEN, or 0 if it
 * takes the token above. Zeros follow, for fill_columns() to read.
 */
static __always_inline void spread_changes(const struct zd_fast_words *w,
					   u8 *spread, u16 *list)
{
	const u8 *changed = w->changed;
	size_t count = w->change_count, i;
	u16 *end = list;

	memset(spread, 0, w->count + 8);
	/*@ loop unroll ZDENSE_MIN_BLOCK / 4 / 32; */
	for (i = 0; i < w->count; i += 32)
		end = zd_list_bits(end, get_unaligned_le32(w->changes + i / 8),
				   i);
#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		spread[list[i]] = changed[i] | ZD_CHANGED_TOKEN;
}
#endif

#ifndef fill_columns
#define COLUMNS 8

/*
 * Make the tokens of COLUMNS columns from @first on, from the top row down.
 * Columns beyond the stride put wrong tokens into the next row.
 */
static __always_inline void fill_columns(u8 *tokens, const u8 *spread,
					 size_t first, size_t count,
					 size_t stride)
{
	u64 row = 0;

	for (; first < count; first += stride) {
		u64 bytes = get_unaligned_le64(spread + first);
		u64 changed = bytes & ZD_EACH_BYTE(ZD_CHANGED_TOKEN);

		row = (row & ~(changed - (changed >> 7))) | (bytes ^ changed);
		put_unaligned_le64(row, tokens + first);
	}
}
#endif

#ifndef count_chunk
/* Count what 32 tokens need. Return: a bit for each that has digits. */
static __always_inline u32 count_chunk(struct zd_token_counts *counts,
				       const u8 *p)
{
	u64 with_top = 0, without_low = 0, threes = 0, text = 0;
	u32 with_digits = 0, i;

#pragma GCC unroll 4
	for (i = 0; i < 32; i += 8) {
		u64 tokens = get_unaligned_le64(p + i);
		u64 three = tokens & (tokens >> 1) & ZD_EACH_BYTE(1);

		with_digits |= zd_gather_flags(zd_flag_from(
				       tokens, 4 * ZD_FIRST_WITH_DIGITS))
			       << i;
		with_top += zd_flag_from(tokens, 4 * ZD_FIRST_WITH_TOP) >> 7;
		without_low += zd_flag_from(tokens, 4 * ZD_FIRST_WITHOUT_LOW) >>
			       7;
		/* Of the tokens that are 3 modulo 4, 3 itself is text. */
		threes += three;
		text += three & ~(zd_flag_from(tokens, 4) >> 7);
	}
	counts->with_top += zd_sum_small_bytes(with_top);
	counts->without_low += zd_sum_small_bytes(without_low);
	counts->references += zd_sum_small_bytes(threes - text);
	counts->text += zd_sum_small_bytes(text);
	return with_digits;
}
#endif

/* Make all tokens, count what they need, and list the words with digits. */
static __always_inline struct zd_token_counts
expand_tokens_template(const struct zd_fast_words *w, u16 *list)
{
	size_t count = w->count, stride = w->stride, i;
	struct zd_token_counts counts = {};
	u8 *tokens = w->tokens;
	u16 *end = list;

	spread_changes(w, w->symbols, list);
	/* The last columns spill into the next row, so they go first. */
	for (i = ALIGN(stride, COLUMNS); i; i -= COLUMNS)
		fill_columns(tokens, w->symbols, i - COLUMNS, count, stride);
	memset(tokens + count, ZD_WORD_ZERO, 32);

	/*@ loop unroll ZDENSE_MIN_BLOCK / 4 / 32; */
	for (i = 0; i < count; i += 32)
		end = zd_list_bits(end, count_chunk(&counts, tokens + i), i);
	counts.with_digits = end - list;
	return counts;
}

/*
 * Put each difference in its word's place.
 *
 * The middle digits are read unchecked. Whatever its token is, a word of 8 bytes
 * takes at most 6 and one of 4 at most 2, so they stay within 3/4 of the payload's
 * buffer. If they pass the raw part, zd_huffman_finished() notices.
 *
 * Return: the end of the middle digits.
 */
static __always_inline const u8 *
place_differences(const struct zd_fast_words *w, u8 *plain, const u16 *list,
		  size_t count, u32 width)
{
	const u8 *lows = w->lows, *tops = w->tops, *middles = w->middles,
		 *tokens = w->tokens;
	size_t n;

#pragma GCC unroll 2
	for (n = 0; n < count; n++) {
		size_t i = list[n], token = tokens[i];
		/* Entry token / 4, with one shift less than indexing takes. */
		const struct zd_fast_mask *mask =
			(const void *)zd_fast_masks +
			(token & 4 * (ZD_FAST_MASKS - 1)) * (sizeof(*mask) / 4);
		size_t low = mask->lows;
		u64 digits =
			(get_unaligned_le64(middles) & mask->middle_bytes) *
				mask->middle_factor +
			*tops * mask->top_factor + *lows * low;

		zd_set_word(plain, i, width, zd_difference_of(digits));
		lows += low;
		tops += mask->tops;
		middles += width == 8 ? mask->middles : mask->narrow_middles;
	}
	return middles;
}

static __always_inline const u8 *
place_differences_template(const struct zd_fast_words *w, u8 *plain,
			   const u16 *list, u32 count)
{
	return w->width == 8 ? place_differences(w, plain, list, count, 8) :
			       place_differences(w, plain, list, count, 4);
}

#ifndef add_bases
/*
 * Add each word's base to its difference, in order. A base of zero, or one before
 * the block, is read from the padding. A port may use @memory, a u16 for each word.
 */
static __always_inline void add_bases(const struct zd_fast_words *w, u8 *plain,
				      u16 *memory, u32 width)
{
	const u16 *distance = w->distances - 1;
	long count = w->count, stride = w->stride, i;
	const u8 *tokens = w->tokens, *before = plain - width;

#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		size_t token = tokens[i], base = token % 4;
		long back;

		if (unlikely(token == ZD_WORD_LINEAR)) {
			zd_set_word(plain, i, width,
				    zd_linear_word(plain, i, stride, width));
			continue;
		}
		distance += (base + 1) / 4;
		back = zd_pick(base < ZD_BASE_FOLLOW, stride - 1, *distance);
		back = zd_pick(base, back, i);
		zd_set_word(plain, i, width,
			    zd_word(plain, i, width) +
				    zd_word(before, max(i - back, 0L), width));
	}
}
#endif

static __always_inline void
rebuild_words_template(const struct zd_fast_words *w, u8 *plain, const u8 *text,
		       u16 *memory)
{
	if (w->width == 8) {
		if (text)
			zd_place_text(w->tokens, w->count, plain, text,
				      w->text_len, 8);
		add_bases(w, plain, memory, 8);
	} else {
		if (text)
			zd_place_text(w->tokens, w->count, plain, text,
				      w->text_len, 4);
		add_bases(w, plain, memory, 4);
	}
}
