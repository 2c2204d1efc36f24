/* SPDX-License-Identifier: GPL-2.0-only */
/* Describes a block in a few numbers, from a sample of its groups of 8 bytes. */
#ifndef ZD_FEATURES_H
#define ZD_FEATURES_H

#include "plan.h"

/* A feature is a count among this many groups. */
#define ZD_FEATURE_SAMPLE 64

/* The last three have a feature for each byte of a group, and leave out text. */
enum zd_feature {
	ZD_FEATURE_CONSTANT,
	ZD_FEATURE_ZERO_GROUPS,
	ZD_FEATURE_TEXT_GROUPS,
	ZD_FEATURE_NOT_ZERO,
	ZD_FEATURE_AS_8_BEFORE = ZD_FEATURE_NOT_ZERO + 8,
	ZD_FEATURE_PRINTABLE = ZD_FEATURE_AS_8_BEFORE + 8,
	ZD_FEATURES = ZD_FEATURE_PRINTABLE + 8
};

/**
 * struct zd_sampler - walks the sample, and goes round a short block
 * @next: the position of the next group
 * @step: from one group to the next
 * @end: the block's length, in whole groups
 */
struct zd_sampler {
	size_t next;
	size_t step;
	size_t end;
};

static __always_inline size_t zd_next_sampled(struct zd_sampler *sampler)
{
	size_t pos = sampler->next;

	sampler->next += sampler->step;
	if (unlikely(sampler->next >= sampler->end))
		sampler->next = 0;
	return pos;
}

/**
 * zd_extract_features() - describe a block
 * @features: gets %ZD_FEATURES numbers
 * @block: the block
 */
void zd_extract_features(u8 *features, const struct zd_block *block);

#endif /* ZD_FEATURES_H */
