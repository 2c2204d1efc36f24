// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "strides_template.h"

static noinline struct zd_strides
rank_strides(const u8 *plain, u32 len, u32 width, u32 sample, void *memory)
{
	return find_strides_template(plain, len, width, sample, memory);
}

static noinline void tally_alike(u8 *alike, const u8 *p, u32 count,
				 u32 furthest)
{
	count_alike(alike, p, count, furthest);
}

void zd_count_alike(u8 *alike, const u8 *p, u32 count, u32 furthest,
		    bool vector)
{
	ZD_DISPATCH(vector, tally_alike, alike, p, count, furthest);
}

struct zd_strides zd_find_strides(const struct zd_block *block, u32 width,
				  u32 sample)
{
	sample = min_t(u32, sample * DIV_ROUND_UP(block->len, 8192),
		       ZD_MAX_STRIDE_SAMPLE);
	return ZD_DISPATCH(block->vector, rank_strides, block->plain,
			   block->len, width, sample, block->scratch);
}
