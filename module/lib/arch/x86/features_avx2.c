// SPDX-License-Identifier: GPL-2.0-only
/* Counts the features of four groups at a time. */
#include "../../page/model/features.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
/* No byte of a sum passes ZD_FEATURE_SAMPLE, so none carries. */
static inline __zd_avx2 u64 sum_lanes(zd_s64x4 v)
{
	return v[0] + v[1] + v[2] + v[3];
}

/* Two groups, each after the 8 bytes before it. */
static inline __zd_avx2 zd_s64x4 load_two(const u8 *plain,
					  struct zd_sampler *sampler)
{
	const u8 *first = plain + zd_next_sampled(sampler) - 8;

	return (zd_s64x4)zd_load_halves(first,
					plain + zd_next_sampled(sampler) - 8);
}

__zd_avx2 __zd_flatten void
zd_count_features_avx2(u8 *features, const u8 *plain,
		       const struct zd_sampler *start)
{
	zd_s8x32 not_zero = {}, as_before = {}, printable = {};
	struct zd_sampler sampler = *start;
	zd_s64x4 zero = {}, text = {};
	u32 i;

	for (i = 0; i < ZD_FEATURE_SAMPLE; i += 4) {
		zd_s64x4 a = load_two(plain, &sampler),
			 b = load_two(plain, &sampler);
		zd_s8x32 x, before, flags, set;
		zd_s64x4 is_text;

		asm("vpunpckhqdq %2, %1, %0" : "=x"(x) : "x"(a), "x"(b));
		asm("vpunpcklqdq %2, %1, %0" : "=x"(before) : "x"(a), "x"(b));
		flags = x >= ' ';
		is_text = zd_sum_bytes(-flags) >= ZD_USUAL_PRINTABLE;
		set = ~((x == 0) | (zd_s8x32)is_text);

		zero -= (zd_s64x4)x == 0;
		text -= is_text;
		not_zero -= set;
		printable -= set & flags;
		as_before -= set & (x == before);
	}
	features[ZD_FEATURE_ZERO_GROUPS] = sum_lanes(zero);
	features[ZD_FEATURE_TEXT_GROUPS] = sum_lanes(text);
	put_unaligned_le64(sum_lanes((zd_s64x4)not_zero),
			   features + ZD_FEATURE_NOT_ZERO);
	put_unaligned_le64(sum_lanes((zd_s64x4)as_before),
			   features + ZD_FEATURE_AS_8_BEFORE);
	put_unaligned_le64(sum_lanes((zd_s64x4)printable),
			   features + ZD_FEATURE_PRINTABLE);
}
#endif
