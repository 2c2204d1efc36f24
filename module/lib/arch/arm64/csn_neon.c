// SPDX-License-Identifier: GPL-2.0-only
/* Bounds a list of at least eight values. */
#include "../../csn2/csn.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
void zd_measure_neon(struct zd_csn_bounds *bounds, const u32 *values, u32 count,
		     u32 origin)
{
	int32x4_t least = vdupq_n_s32(U32_MAX >> 1), most = ~least;
	const u32 *last = values + count - 8, sample = bounds->sample;
	uint32x4_t varying = {};
	u64 halves;

	/* The last eight may overlap those before, which does no harm. */
	for (;; values = min(values + 8, last)) {
		uint32x4_t a = vld1q_u32(values) - origin;
		uint32x4_t b = vld1q_u32(values + 4) - origin;

		least = vminq_s32(least, vminq_s32((int32x4_t)a, (int32x4_t)b));
		most = vmaxq_s32(most, vmaxq_s32((int32x4_t)a, (int32x4_t)b));
		varying |= (a ^ sample) | (b ^ sample);
		if (values == last)
			break;
	}
	halves = vgetq_lane_u64((uint64x2_t)varying, 0) |
		 vgetq_lane_u64((uint64x2_t)varying, 1);
	bounds->least = vminvq_s32(least);
	bounds->most = vmaxvq_s32(most);
	bounds->varying = halves | halves >> 32;
}
#endif
