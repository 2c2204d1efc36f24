// SPDX-License-Identifier: GPL-2.0-only
/* Counts the features in scalar code, with a byte of a u64 for each count. */
#include "features.h"
#include "text.h"

static void count_features(u8 *features, const u8 *plain,
			   const struct zd_sampler *start)
{
	u64 not_zero = 0, as_before = 0, printable = 0;
	struct zd_sampler sampler = *start;
	u32 zero = 0, text = 0, i;

	for (i = 0; i < ZD_FEATURE_SAMPLE; i++) {
		const u8 *group = plain + zd_next_sampled(&sampler);
		u64 x = get_unaligned_le64(group), flags = zd_flag_printable(x);
		u64 is_text = zd_count_flags(flags) >= ZD_USUAL_PRINTABLE;
		u64 set = (zd_flag_nonzero(x) >> 7) & (is_text - 1);

		zero += !x;
		text += is_text;
		not_zero += set;
		printable += set & (flags >> 7);
		as_before +=
			set &
			~(zd_flag_nonzero(x ^ get_unaligned_le64(group - 8)) >>
			  7);
	}
	features[ZD_FEATURE_ZERO_GROUPS] = zero;
	features[ZD_FEATURE_TEXT_GROUPS] = text;
	put_unaligned_le64(not_zero, features + ZD_FEATURE_NOT_ZERO);
	put_unaligned_le64(as_before, features + ZD_FEATURE_AS_8_BEFORE);
	put_unaligned_le64(printable, features + ZD_FEATURE_PRINTABLE);
}

void zd_extract_features(u8 *features, const struct zd_block *block)
{
	u32 groups = zd_word_count(block->len, 8);
	/* An odd step keeps the sample from falling into one column of records. */
	u32 step = (max_t(u32, groups / ZD_FEATURE_SAMPLE, 1) - 1) | 1;
	u32 first = (groups - min(groups, step * ZD_FEATURE_SAMPLE)) / 2;
	const struct zd_sampler sampler = { 8 * first, 8 * step, 8 * groups };

	features[ZD_FEATURE_CONSTANT] = ZD_FEATURE_SAMPLE / 2;
	ZD_DISPATCH(block->vector, count_features, features, block->plain,
		    &sampler);
}
