// SPDX-License-Identifier: GPL-2.0-only
/* Tries four tracking filters at once, one in each lane. */
#include "../../csn2/trend_trial.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
static_assert(TRACKERS % 4 == 0);

struct trackers {
	uint32x4_t level, slope, curve;
	uint32x4_t level_share, slope_share, curve_share;
};

/* Return: the errors in predicting @value, by which the filters then move. */
static __always_inline int32x4_t track(struct trackers *t, u32 value)
{
	uint32x4_t error = value - (uint32x4_t)((int32x4_t)t->level >> POINT);

	t->curve += error * t->curve_share;
	t->slope += error * t->slope_share + t->curve;
	t->level += error * t->level_share + t->slope;
	return (int32x4_t)error;
}

static void try_four(u32 *spans, const u32 *values, u32 first_slope, u32 first)
{
	struct trackers t = {
		.slope = vdupq_n_u32(first_slope << POINT),
		.level_share = vld1q_u32(level_shares + first),
		.slope_share = vld1q_u32(slope_shares + first),
		.curve_share = vld1q_u32(curve_shares + first),
	};
	u32 origin = values[0], window, i;

	for (i = 0; i < SETTLING; i++)
		track(&t, *values++ - origin);
	/* Row 0 of @spans stands for the settling, and is not read. */
	for (window = 1; window <= WINDOWS; window++) {
		int32x4_t least = track(&t, *values++ - origin), most = least;

		for (i = 1; i < WINDOW; i++) {
			int32x4_t error = track(&t, *values++ - origin);

			least = vminq_s32(least, error);
			most = vmaxq_s32(most, error);
		}
		vst1q_u32(spans + TRACKERS * window + first,
			  (uint32x4_t)most - (uint32x4_t)least);
	}
}

void zd_try_trackers_neon(u32 *spans, const u32 *values, u32 first_slope)
{
	u32 first;

	for (first = 0; first < TRACKERS; first += 4)
		try_four(spans, values, first_slope, first);
}
#endif
