// SPDX-License-Identifier: GPL-2.0-only
/* Scores a stride for the word filter, a sample at a time. */
#include "../../bwt/word_filter.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static_assert(ZD_FILTER_SAMPLE_SIZE == sizeof(zd_u8x32));

__zd_avx2 u32 zd_count_equal_avx2(const u8 *first, u32 gap, u32 distance)
{
	u32 count = 0, i;

	for (i = 0; i < ZD_FILTER_SAMPLES; i++, first += gap)
		count += __builtin_popcount(
			zd_byte_mask(*(const zd_u8x32 *)first ==
				     *(const zd_u8x32 *)(first - distance)));
	return count;
}
#endif
