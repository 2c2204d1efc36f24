// SPDX-License-Identifier: GPL-2.0-only
/* Scores a stride for the word filter, a sample at a time. */
#include "../../bwt/word_filter.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
static_assert(ZD_FILTER_SAMPLE_SIZE == 32 && 2 * ZD_FILTER_SAMPLES < 256);

u32 zd_count_equal_neon(const u8 *first, u32 gap, u32 distance)
{
	const u8 *earlier = first - distance;
	uint8x16_t counts = {};
	u32 i;

#pragma GCC unroll 8
	for (i = 0; i < ZD_FILTER_SAMPLES; i++, first += gap, earlier += gap) {
		uint8x16x2_t own = vld1q_u8_x2(first),
			     other = vld1q_u8_x2(earlier);

		counts -= vceqq_u8(own.val[0], other.val[0]) +
			  vceqq_u8(own.val[1], other.val[1]);
	}
	return vaddlvq_u8(counts);
}
#endif
