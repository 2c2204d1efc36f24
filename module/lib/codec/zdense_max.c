// SPDX-License-Identifier: GPL-2.0-only
#include "adaptive.h"
#include "bwt_rans.h"
#include "csn2.h"
#include "guess.h"
#include "page.h"
#include "quick.h"

static size_t table_size(void)
{
	return zd_quick_table_size() + zd_adaptive_table_size() +
	       zd_bwt_rans_table_size();
}

static size_t scratch_size(u32 block_size)
{
	return max(zd_page_scratch_size(block_size),
		   zd_adaptive_scratch_size(block_size, true));
}

static enum zd_method encode(struct zd_block *block)
{
	struct zd_plan plan = zd_guess_plan(block);

	block->coded_len = zd_adaptive_encode(block, &plan);
	return block->coded_len ? zd_adaptive_method(&plan) : ZD_METHOD_STORED;
}

const struct zdense_codec zd_zdense_max_codec = {
	.name = "zdense-max",
	.has_vector = true,
	.table_size = table_size,
	.scratch_size = scratch_size,
	.encode = encode,
	.decode = zd_page_decode,
};
