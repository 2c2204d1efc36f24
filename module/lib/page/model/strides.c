// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "strides_template.h"

static noinline struct zd_strides
rank_strides(const u8 *plain, u32 len, u32 width, u32 sample, void *memory)
{
	return find_strides_template(plain, len, width, sample, memory);
}

struct zd_strides zd_find_strides(const struct zd_block *block, u32 width,
				  u32 sample)
{
	sample = min_t(u32, sample * DIV_ROUND_UP(block->len, 8192),
		       ZD_MAX_STRIDE_SAMPLE);
	return ZD_DISPATCH(block->vector, rank_strides, block->plain,
			   block->len, width, sample, block->scratch);
}
