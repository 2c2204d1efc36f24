// SPDX-License-Identifier: GPL-2.0-only
/* Finds a block's record length, by comparing it with itself at each distance. */
#include "strides.h"

/* Strides are judged on this many words at most, from the block's middle. */
#define STRIDE_WORDS 1024

static_assert((sizeof(u16) + 1) * ZD_MAX_STRIDE + STRIDE_WORDS + 32 <=
	      ZD_STRIDES_MEMORY);

/* How many of the @count bytes at @p equal those @stride before. */
static __always_inline u32 alike_at(const u8 *p, u32 count, u32 stride)
{
	u32 unlike = 0, i;

	for (i = 0; i < count; i += 32) {
		u64 flags = 0;
		u32 j;

		for (j = i; j < i + 32; j += 8)
			flags += zd_flag_nonzero(
					 get_unaligned_le64(p + j) ^
					 get_unaligned_le64(p + j - stride)) >>
				 7;
		unlike += flags * ZD_EACH_BYTE(1) >> 56;
	}
	return count - unlike;
}

/* The same count for every stride, from 1 on. */
static noinline void count_alike(u16 *alike, const u8 *p, u32 count)
{
	u32 stride;

	for (stride = 1; stride <= ZD_MAX_STRIDE; stride++)
		alike[stride - 1] = alike_at(p, count, stride);
}

static struct zd_strides rank_strides(const u16 *alike)
{
	u32 best = 0, second = 0, stride;

	for (stride = 1; stride <= ZD_MAX_STRIDE; stride++) {
		/* Of a record and its multiples, the shortest wins. */
		u32 score =
			8 * alike[stride - 1] + 2 * (ZD_MAX_STRIDE - stride);

		score = score << 8 | stride;
		second = max(second, min(best, score));
		best = max(best, score);
	}
	return (struct zd_strides){ (u8)best, (u8)second };
}

struct zd_strides zd_find_strides(const u8 *plain, u32 len, u32 width,
				  void *memory, bool vector)
{
	u32 words = zd_word_count(len, width), i;
	u32 count = min_t(u32, words, STRIDE_WORDS);
	u16 *alike = memory;
	u8 *signatures = (u8 *)(alike + ZD_MAX_STRIDE) + ZD_MAX_STRIDE;

	/*
	 * A word's signature is a byte of hash from its high bits, which the
	 * words of one column tend to share.
	 */
	plain += (words - count) / 2 * width;
	memset(signatures - ZD_MAX_STRIDE, 0, ZD_MAX_STRIDE);
	if (width == 8)
		for (i = 0; i < count; i++)
			signatures[i] =
				zd_hash64(zd_word(plain, i, 8) >> 20, 8);
	else
		for (i = 0; i < count; i++)
			signatures[i] =
				zd_hash64(zd_word(plain, i, 4) >> 12, 8);
	memset(signatures + count, 0, 32);
	ZD_DISPATCH(vector, count_alike, alike, signatures, ALIGN(count, 32));
	return rank_strides(alike);
}
