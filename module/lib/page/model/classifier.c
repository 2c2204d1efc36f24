// SPDX-License-Identifier: GPL-2.0-only
/* Runs the network in integers, so that every machine picks the same class. */
#include "classifier.h"
#include "strides.h"

u32 zd_classify(const struct zd_classifier *classifier, const u8 *features)
{
	s32 units[ZD_HIDDEN_UNITS];
	u32 best = 0, i;
	s64 highest = 0;

	zd_hidden_units(units, classifier, features);
	for (i = 0; i < classifier->classes; i++) {
		s64 score = zd_class_score(classifier, i, units);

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
