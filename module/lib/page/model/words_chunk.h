/* SPDX-License-Identifier: GPL-2.0-only */
/* The step of the word parser's first pass, which a port may replace. */
#ifndef ZD_WORDS_CHUNK_H
#define ZD_WORDS_CHUNK_H

#include "words.h"

/* The first pass takes this many words at a time. */
#define CHUNK 32

/*
 * Set the kinds of the chunk that starts at word @first: ZD_WORD_TEXT where
 * @text has a bit, and else zero, above or linear. The last is also stored for
 * the words that none of them fits, for which the second pass overwrites it.
 *
 * Return: a bit for each of those words.
 */
static __always_inline u32 predict_chunk(const struct zd_words *words,
					 const u8 *plain, long first, u32 text,
					 u32 width)
{
	long i = min_t(long, words->count, first + CHUNK);
	long stride = words->stride;
	u8 *kinds = words->kinds;
	u32 missed = 0;

	while (i-- > first) {
		u64 word = zd_word(plain, i, width);
		u64 above = zd_word_or_zero(plain, i - stride, width);
		u64 linear = 2 * above -
			     zd_word_or_zero(plain, i - 2 * stride, width);
		u32 not_above = (word != 0) & (word != above);

		kinds[i] = ((word != 0) + not_above) |
			   (text >> (i - first) & 1) * ZD_WORD_TEXT;
		missed = 2 * missed +
			 (not_above & (word != zd_word_wrap(linear, width)));
	}
	return missed & ~text;
}

static_assert(ZD_WORD_ABOVE == 1 && ZD_WORD_LINEAR == 2 && ZD_WORD_TEXT == 3);

#endif /* ZD_WORDS_CHUNK_H */
