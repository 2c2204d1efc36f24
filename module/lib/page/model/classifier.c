// SPDX-License-Identifier: GPL-2.0-only
/* Samples a block, and runs a network on what it finds. */
#include "classifier.h"
#include "strides.h"
#include "text.h"

void zd_extract_features(u8 *features, const u8 *plain, u32 len)
{
	u32 groups = zd_word_count(len, 8), zero = 0, text = 0, i;
	/* An odd step does not keep to one column. A short block is gone round. */
	u32 step = (max_t(u32, groups / ZD_FEATURE_SAMPLE, 1) - 1) | 1;
	u32 group = (groups - min(groups, step * ZD_FEATURE_SAMPLE)) / 2;
	u64 not_zero = 0, as_before = 0, printable = 0;

	for (i = 0; i < ZD_FEATURE_SAMPLE; i++) {
		u64 x = zd_word(plain, group, 8), flags = zd_flag_printable(x);
		u64 is_text = zd_count_flags(flags) >= ZD_USUAL_PRINTABLE;
		u64 set = (zd_flag_nonzero(x) >> 7) & (is_text - 1);

		zero += !x;
		text += is_text;
		not_zero += set;
		printable += set & (flags >> 7);
		as_before +=
			set &
			~(zd_flag_nonzero(x ^ zd_word(plain - 8, group, 8)) >>
			  7);
		group += step;
		if (unlikely(group >= groups))
			group = 0;
	}
	features[ZD_FEATURE_CONSTANT] = ZD_FEATURE_SAMPLE / 2;
	features[ZD_FEATURE_ZERO_GROUPS] = zero;
	features[ZD_FEATURE_TEXT_GROUPS] = text;
	put_unaligned_le64(not_zero, features + ZD_FEATURE_NOT_ZERO);
	put_unaligned_le64(as_before, features + ZD_FEATURE_AS_8_BEFORE);
	put_unaligned_le64(printable, features + ZD_FEATURE_PRINTABLE);
}

u32 zd_classify(const struct zd_classifier *classifier, const u8 *plain,
		u32 len)
{
	s64 scores[ZD_WIDTHS] = {};
	u8 features[ZD_FEATURES];
	u32 best = 0, unit, i;

	zd_extract_features(features, plain, len);
	for (unit = 0; unit < ZD_HIDDEN_UNITS; unit++) {
		s32 sum = 0;

#pragma GCC unroll 32
		for (i = 0; i < ZD_FEATURES; i++)
			sum += classifier->hidden[unit][i] * features[i];
#pragma GCC unroll 4
		for (i = 0; i < ZD_WIDTHS; i++)
			scores[i] +=
				(s64)max(sum, 0) * classifier->output[i][unit];
	}
	for (i = 1; i < ZD_WIDTHS; i++)
		best = scores[i] > scores[best] ? i : best;
	return 4 * best;
}

struct zd_plan zd_plan_for_width(const struct zd_block *block, u32 width,
				 u32 sample)
{
	struct zd_plan plan = { width, 1, ZD_USUAL_PRINTABLE };

	if (width)
		plan.stride = zd_find_strides(block, width, sample).best;
	return plan;
}
