// SPDX-License-Identifier: GPL-2.0-only
#include "classifier.h"

struct zd_plan zd_plan_for_width(const struct zd_block *block, u32 width)
{
	struct zd_plan plan = { width, 1, ZD_USUAL_PRINTABLE };

	if (width)
		plan.stride = zd_find_strides(block->plain, block->len, width,
					      block->scratch, block->vector)
				      .best;
	return plan;
}

struct zd_plan zd_guess_plan(const struct zd_block *block)
{
	s64 merit[ZD_WIDTHS] = {};
	u16 features[ZD_FEATURES];
	u32 best = 0, unit, i;

	zd_survey(features, block->plain, block->len, block->vector);
	for (unit = 0; unit < ZD_GUESS_UNITS; unit++) {
		s32 sum = 0;

#pragma GCC unroll 32
		for (i = 0; i < ZD_FEATURES; i++)
			sum += (s16)zd_unit_weights[unit][i] * features[i];
		for (i = 0; i < ZD_WIDTHS; i++)
			merit[i] += (s64)max(sum, 0) *
				    (s16)zd_merit_weights[i][unit];
	}
	for (i = 1; i < ZD_WIDTHS; i++)
		best = merit[i] > merit[best] ? i : best;
	return zd_plan_for_width(block, 4 * best);
}

static_assert((u64)ZD_FEATURES * ZD_FEATURE_MAX * 0x8000 <= S32_MAX);
