// SPDX-License-Identifier: GPL-2.0-only
/* Bounds a list of at least eight values. */
#include "../../csn2/csn.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
__zd_avx2 void zd_measure_avx2(struct zd_csn_bounds *bounds, const u32 *values,
			       u32 count, u32 origin)
{
	zd_u32x8 last = *(const zd_u32x8 *)(values + count - 8) - origin;
	zd_s32x8 least = (zd_s32x8)last, most = least;
	zd_u32x8 varying = last ^ bounds->sample;
	u32 i;

	for (i = 0; i < count - 8; i += 8) {
		zd_u32x8 difference = *(const zd_u32x8 *)(values + i) - origin;

		least = zd_min_s32(least, (zd_s32x8)difference);
		most = zd_max_s32(most, (zd_s32x8)difference);
		varying |= difference ^ bounds->sample;
	}
	for (i = 4; i; i /= 2) {
		zd_s32x8 other = (zd_s32x8){ 0, 1, 2, 3, 4, 5, 6, 7 } ^ (s32)i;

		least = zd_min_s32(least,
				   __builtin_ia32_permvarsi256(least, other));
		most = zd_max_s32(most,
				  __builtin_ia32_permvarsi256(most, other));
		varying |= (zd_u32x8)__builtin_ia32_permvarsi256(
			(zd_s32x8)varying, other);
	}
	bounds->least = least[0];
	bounds->most = most[0];
	bounds->varying = varying[0];
}
#endif
