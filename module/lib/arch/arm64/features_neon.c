// SPDX-License-Identifier: GPL-2.0-only
/* Counts the features of two groups at a time. */
#include "../../page/model/features.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
/* The next group of the sample, after the 8 bytes before it. */
static __always_inline uint64x2_t load_next(const u8 *plain,
					    struct zd_sampler *sampler)
{
	return (uint64x2_t)vld1q_u8(plain - 8 + zd_next_sampled(sampler));
}

static __always_inline void put_sums(u8 *features, uint8x16_t counts)
{
	vst1_u8(features, vget_low_u8(counts) + vget_high_u8(counts));
}

__zd_flatten void zd_count_features_neon(u8 *features, const u8 *plain,
					 const struct zd_sampler *start)
{
	uint8x16_t not_zero = {}, as_before = {}, printable = {};
	struct zd_sampler sampler = *start;
	uint64x2_t zero = {}, text = {};
	u32 i;

	for (i = 0; i < ZD_FEATURE_SAMPLE; i += 2) {
		uint64x2_t a = load_next(plain, &sampler);
		uint64x2_t b = load_next(plain, &sampler);
		uint8x16_t before = (uint8x16_t)vzip1q_u64(a, b);
		uint8x16_t x = (uint8x16_t)vzip2q_u64(a, b);
		uint8x16_t flags = zd_printable(x), set;
		uint64x2_t is_text =
			vcgeq_u64(vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(flags))),
				  vdupq_n_u64(255 * ZD_USUAL_PRINTABLE));

		set = vtstq_u8(x, x) & ~(uint8x16_t)is_text;
		zero -= vceqzq_u64((uint64x2_t)x);
		text -= is_text;
		not_zero -= set;
		printable -= set & flags;
		as_before -= set & vceqq_u8(x, before);
	}
	features[ZD_FEATURE_ZERO_GROUPS] = vaddvq_u64(zero);
	features[ZD_FEATURE_TEXT_GROUPS] = vaddvq_u64(text);
	put_sums(features + ZD_FEATURE_NOT_ZERO, not_zero);
	put_sums(features + ZD_FEATURE_AS_8_BEFORE, as_before);
	put_sums(features + ZD_FEATURE_PRINTABLE, printable);
}
#endif
