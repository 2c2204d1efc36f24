/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds a block's record length, by comparing words with those before them. What
 * the words of a column most often share is their number of bits, so that is
 * each word's signature. A port may replace count_alike().
 */
#include "strides.h"

/* Counts of this many words fit a byte. */
#define BATCH 128

#ifndef count_alike
/* See zd_count_alike(). */
static __always_inline void count_alike(u8 *alike, const u8 *p, size_t count,
					size_t furthest)
{
	size_t first, i, j;

	for (first = 0; first < ZD_MAX_STRIDE; first += 32) {
		u64 unlike[4] = {};

		for (i = 0; i < count; i++) {
			u64 own = ZD_EACH_BYTE(p[i]);

#pragma GCC unroll 4
			for (j = 0; j < 4; j++) {
				u64 other = get_unaligned_le64(
					p + i - furthest + first + 8 * j);

				unlike[j] +=
					((own ^ other) + ZD_EACH_BYTE(0x7f)) >>
						7 &
					ZD_EACH_BYTE(1);
			}
		}
#pragma GCC unroll 4
		for (j = 0; j < 4; j++)
			put_unaligned_le64(ZD_EACH_BYTE(count) - unlike[j],
					   alike + first + 8 * j);
	}
}
#endif

static __always_inline void sign_words(u8 *signatures, const u8 *plain,
				       size_t count, u32 width)
{
	size_t i;

#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		signatures[i] =
			__builtin_clzll(zd_word(plain, i, width) << 1 | 1);
}

static __always_inline struct zd_strides
find_strides_template(const u8 *plain, u32 len, u32 width, u32 sample,
		      void *memory)
{
	u32 words = zd_word_count(len, width), count = min(words, sample);
	u32 first = (words - count) / 2,
	    before = min_t(u32, first, ZD_MAX_STRIDE);
	u32 batches = DIV_ROUND_UP(count, BATCH), best = 0, second = 0, i,
	    batch;
	/* A row of counts for each batch, then the signatures after their history. */
	u8 *alike = memory, *signatures = alike + ZD_MAX_STRIDE * (batches + 1);
	/*
	 * Favour short strides: they are right more often than their counts
	 * suggest.
	 */
	u32 bias = 12 + count / 10;

	/* Before the block are zeros, whose signature is 63. */
	memset(signatures - ZD_MAX_STRIDE, 63, ZD_MAX_STRIDE);
	plain += (first - before) * width;
	if (width == 8)
		sign_words(signatures - before, plain, before + count, 8);
	else
		sign_words(signatures - before, plain, before + count, 4);
	for (batch = 0; batch < batches; batch++)
		count_alike(alike + ZD_MAX_STRIDE * batch,
			    signatures + BATCH * batch,
			    min_t(u32, count - BATCH * batch, BATCH),
			    ZD_MAX_STRIDE);

	for (i = 0; i < ZD_MAX_STRIDE; i++) {
		u32 score = alike[i];

		for (batch = 1; batch < batches; batch++)
			score += alike[ZD_MAX_STRIDE * batch + i];
		score = (128 * score + bias * i) << 8 | i;
		second = max(second, min(best, score));
		best = max(best, score);
	}
	return (struct zd_strides){ ZD_MAX_STRIDE - (u8)best,
				    ZD_MAX_STRIDE - (u8)second };
}

static_assert(ZD_MAX_STRIDE * (ZD_MAX_STRIDE_SAMPLE / BATCH + 1) +
		      ZD_MAX_STRIDE_SAMPLE <=
	      ZD_STRIDES_MEMORY);
