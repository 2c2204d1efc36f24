// SPDX-License-Identifier: GPL-2.0-only
/* Tries all eight tracking filters at once, one in each lane. */
#include "../../csn2/trend_trial.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static_assert(TRACKERS == 8);

__zd_avx2 void zd_try_trackers_avx2(u32 *spans, const u32 *values,
				    u32 first_slope)
{
	zd_u32x8 level = {}, slope = level + (first_slope << POINT), curve = {};
	zd_s32x8 least = {}, most = {};
	u32 i;

	for (i = 0; i < TRIAL_LEN; i++) {
		zd_u32x8 error = values[i] - values[0] -
				 (zd_u32x8)((zd_s32x8)level >> POINT);

		curve += error * *(const zd_u32x8 *)curve_shares;
		slope += error * *(const zd_u32x8 *)slope_shares + curve;
		level += error * *(const zd_u32x8 *)level_shares + slope;
		if (i % WINDOW == SETTLING)
			least = most = (zd_s32x8)error;
		least = zd_min_s32(least, (zd_s32x8)error);
		most = zd_max_s32(most, (zd_s32x8)error);
		if (i % WINDOW == SETTLING - 1)
			((zd_u32x8 *)spans)[i / WINDOW] =
				(zd_u32x8)most - (zd_u32x8)least;
	}
}
#endif
