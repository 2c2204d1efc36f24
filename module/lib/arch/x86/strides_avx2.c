// SPDX-License-Identifier: GPL-2.0-only
/* Compares a block with itself at every stride, 32 words at a time. */
#include "../../page/model/strides.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static __always_inline __zd_avx2 u32 alike_at(const u8 *p, u32 count,
					      u32 stride)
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

__zd_avx2 void zd_count_alike_avx2(u16 *alike, const u8 *p, u32 count)
{
	u32 stride;

	for (stride = 1; stride <= ZD_MAX_STRIDE; stride++)
		alike[stride - 1] = alike_at(p, count, stride);
}
#endif
