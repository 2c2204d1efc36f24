// SPDX-License-Identifier: GPL-2.0-only
#include "avx2.h"
#include "survey.h"

#define SEEN_BITS 11

/* Strides are judged on this many words at most, from the block's middle. */
#define STRIDE_WORDS 1024

size_t zd_survey_size(void)
{
	return 3 << SEEN_BITS;
}

static_assert(ZD_MAX_STRIDE + STRIDE_WORDS + 32 <= 1 << SEEN_BITS);

static noinline void mark_text(u8 *is_text, const u8 *plain, u32 groups,
			       u32 printable)
{
	u32 i;

	for (i = 0; i < groups; i++) {
		u64 x = zd_word(plain, i, 8);
		u64 from_space =
			(x & ZD_EACH_BYTE(0x7f)) + ZD_EACH_BYTE(0x80 - ' ');

		is_text[i] = zd_count_flags(from_space & ~x &
					    ZD_EACH_BYTE(0x80)) >= printable;
	}
}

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
static __zd_avx2 void mark_text_avx2(u8 *is_text, const u8 *plain, u32 groups,
				     u32 printable)
{
	u32 i;

	for (i = 0; i < groups; i += 4) {
		zd_charx32 bytes = *(const zd_charx32 *)(plain + 8 * i);
		zd_charx32 flags = (zd_charx32)((zd_s8x32)bytes >= ' ') & 1;
		zd_s64x4 counts = (zd_s64x4)__builtin_ia32_psadbw256(
			flags, (zd_charx32){});
		u32 enough = zd_byte_mask(counts >= (s64)printable);

		put_unaligned_le32(enough & 0x01010101, is_text + i);
	}
}

static inline __zd_avx2 u32 count_alike_avx2(const u8 *p, u32 count, u32 stride)
{
	zd_u8x32 alike = {};
	zd_u64x4 sums;
	u32 i;

	_Pragma("GCC unroll 4") for (i = 0; i < count; i += 32)
		alike -= (zd_u8x32)(*(const zd_u8x32 *)(p + i) ==
				    *(const zd_u8x32 *)(p + i - stride));
	sums = (zd_u64x4)__builtin_ia32_psadbw256((zd_charx32)alike,
						  (zd_charx32){});
	return sums[0] + sums[1] + sums[2] + sums[3];
}
#endif

void zd_mark_text(u8 *is_text, const u8 *plain, u32 len, u32 printable,
		  bool vector)
{
	ZD_TWIN(vector, mark_text, is_text, plain, zd_word_count(len, 8),
		printable);
}

static __always_inline u32 is_new(u8 *seen, u32 half, u32 counts)
{
	u8 *entry = &seen[half * 0x9e3779b1U >> (32 - SEEN_BITS)];
	u32 was_seen = *entry;

	*entry = was_seen | counts;
	return counts & ~was_seen;
}

void zd_survey(struct zd_survey *survey, const u8 *plain, u32 len,
	       const u8 *is_text, void *memory)
{
	struct zd_survey s = { .groups = min(zd_word_count(len, 8), 512U) };
	u32 step = zd_word_count(len, 8) / s.groups, i;
	u8 *seen = memory;

	memset(seen, 0, zd_survey_size());
	for (i = 0; i < s.groups * step; i += step) {
		u64 x = zd_word(plain, i, 8);
		u32 binary = !is_text[i];

		s.zero += !x;
		s.text += is_text[i];
		s.new_high += is_new(seen, x >> 32, binary);
		s.new_low += is_new(seen + BIT(SEEN_BITS), x, binary);
		s.new_top += is_new(seen + 2 * BIT(SEEN_BITS), x >> 48, binary);
	}
	*survey = s;
}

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
	return (struct zd_strides){ (u8)best, (u8)second, best >> 11 };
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
