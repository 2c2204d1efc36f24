// SPDX-License-Identifier: GPL-2.0-only
/* Finds a block's record length, by comparing it with itself at each distance. */
#include "../../arch/x86/avx2.h"
#include "../features.h"

/* Strides are judged on this many words at most, from the block's middle. */
#define STRIDE_WORDS 1024

static_assert(ZD_MAX_STRIDE + STRIDE_WORDS + 32 <= ZD_STRIDES_MEMORY);

/* How many of the @count bytes at @p equal those @stride before. */
static __always_inline u32 count_alike(const u8 *p, u32 count, u32 stride)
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

#ifdef ZD_HAVE_AVX2
static inline __zd_avx2 u32 count_alike_avx2(const u8 *p, u32 count, u32 stride)
{
	zd_u8x32 alike = {};
	zd_u64x4 sums;
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < count; i += 32)
		alike -= (zd_u8x32)(*(const zd_u8x32 *)(p + i) ==
				    *(const zd_u8x32 *)(p + i - stride));
	sums = (zd_u64x4)__builtin_ia32_psadbw256((zd_charx32)alike,
						  (zd_charx32){});
	return sums[0] + sums[1] + sums[2] + sums[3];
}
#endif

static __always_inline struct zd_strides rank_strides_by(const u8 *signs,
							 u32 count, bool vector)
{
	u32 best = 0, second = 0, stride;

	for (stride = 1; stride <= ZD_MAX_STRIDE; stride++) {
		u32 score = ZD_TWIN(vector, count_alike, signs, count, stride);

		/* Of a record and its multiples, the shortest wins. */
		score = (8 * score + 2 * (ZD_MAX_STRIDE - stride)) << 8 |
			stride;
		second = max(second, min(best, score));
		best = max(best, score);
	}
	return (struct zd_strides){ (u8)best, (u8)second };
}

static noinline struct zd_strides rank_strides(const u8 *signs, u32 count)
{
	return rank_strides_by(signs, count, false);
}

#ifdef ZD_HAVE_AVX2
static __zd_avx2 __zd_flatten struct zd_strides
rank_strides_avx2(const u8 *signs, u32 count)
{
	return rank_strides_by(signs, count, true);
}
#endif

struct zd_strides zd_find_strides(const u8 *plain, u32 len, u32 width,
				  void *memory, bool vector)
{
	u32 words = zd_word_count(len, width), i;
	u32 count = min_t(u32, words, STRIDE_WORDS);
	u8 *signs = memory + ZD_MAX_STRIDE;

	/* A word's sign is a hash of its high bits, which a column shares. */
	plain += (words - count) / 2 * width;
	memset(memory, 0, ZD_MAX_STRIDE);
	if (width == 8)
		for (i = 0; i < count; i++)
			signs[i] = zd_hash64(zd_word(plain, i, 8) >> 20, 8);
	else
		for (i = 0; i < count; i++)
			signs[i] = zd_hash64(zd_word(plain, i, 4) >> 12, 8);
	memset(signs + count, 0, 32);
	return ZD_TWIN(vector, rank_strides, signs, ALIGN(count, 32));
}
