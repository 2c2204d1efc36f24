// SPDX-License-Identifier: GPL-2.0-only
/* Runs the network in integers, so that every machine picks the same class. */
#include "classifier.h"
#include "strides.h"

u32 zd_classify(const struct zd_classifier *classifier, const u8 *features)
{
	s32 units[ZD_HIDDEN_UNITS];
	u32 best = 0, unit, i;
	s64 highest = 0;

	for (unit = 0; unit < ZD_HIDDEN_UNITS; unit++) {
		s32 sum = 0;

#pragma GCC unroll 32
		for (i = 0; i < ZD_FEATURES; i++)
			sum += classifier->hidden[unit][i] * features[i];
		units[unit] = max(sum, 0);
	}
	for (i = 0; i < classifier->classes; i++) {
		s64 score = 0;

#pragma GCC unroll 8
		for (unit = 0; unit < ZD_HIDDEN_UNITS; unit++)
			score += (s64)units[unit] * classifier->output[i][unit];
		if (!i || score > highest) {
			highest = score;
			best = i;
		}
	}
	return best;
}

struct zd_plan zd_plan_for_width(const struct zd_block *block, u32 width,
				 u32 sample)
{
	struct zd_plan plan = { width, 1, ZD_USUAL_PRINTABLE };

	if (width)
		plan.stride = zd_find_strides(block, width, sample).best;
	return plan;
}
