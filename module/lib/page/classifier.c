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

struct zd_plan zd_classify(const struct zd_block *block)
{
	s64 scores[ZD_WIDTHS] = {};
	u16 features[ZD_FEATURES];
	u32 best = 0, unit, i;

	zd_extract_features(features, block->plain, block->len, block->vector);
	for (unit = 0; unit < ZD_HIDDEN_UNITS; unit++) {
		s32 sum = 0;

#pragma GCC unroll 32
		for (i = 0; i < ZD_FEATURES; i++)
			sum += zd_hidden_weights[unit][i] * features[i];
		for (i = 0; i < ZD_WIDTHS; i++)
			scores[i] +=
				(s64)max(sum, 0) * zd_output_weights[i][unit];
	}
	for (i = 1; i < ZD_WIDTHS; i++)
		best = scores[i] > scores[best] ? i : best;
	return zd_plan_for_width(block, 4 * best);
}

static_assert((u64)ZD_FEATURES * ZD_FEATURE_MAX * 0x8000 <= S32_MAX);
