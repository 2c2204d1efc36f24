// SPDX-License-Identifier: GPL-2.0-only
/* zdense-fast: pick a plan from a small sample, and code the block once. */
#include "fast/fast_coder.h"

static size_t table_size(void)
{
	return zd_fast_table_size() + sizeof(zd_fast_classifier);
}

static enum zd_method encode(struct zd_block *block)
{
	u8 features[ZD_FEATURES];
	struct zd_plan plan;
	u32 width;

	zd_extract_features(features, block);
	width = zd_class_width(zd_classify(&zd_fast_classifier, features));
	plan = zd_plan_for_width(block, width, ZD_FAST_STRIDE_SAMPLE);
	return zd_fast_encode(block, &plan);
}

const struct zdense_codec zd_zdense_fast_codec = {
	.name = "zdense-fast",
	.has_vector = true,
	.table_size = table_size,
	.scratch_size = zd_fast_scratch_size,
	.encode = encode,
	.decode = zd_fast_decode,
};
