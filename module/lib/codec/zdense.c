// SPDX-License-Identifier: GPL-2.0-only
/* zdense: one look at the block, and one attempt by a quick method. */
#include "csn2.h"
#include "page.h"

static size_t table_size(void)
{
	return zd_page_table_size(false);
}

static size_t scratch_size(u32 block_size)
{
	return zd_page_scratch_size(block_size, false);
}

static enum zd_method encode(struct zd_block *block)
{
	struct zd_survey survey;
	struct zd_plan plan = zd_plan_guess(block, &survey);

	block->coded_len =
		zd_plan_encode(block, &plan, block->coded, block->len - 1);
	return block->coded_len ? zd_plan_method(&plan) : ZD_METHOD_STORED;
}

const struct zdense_codec zd_zdense_codec = {
	.name = "zdense",
	.has_vector = true,
	.table_size = table_size,
	.scratch_size = scratch_size,
	.encode = encode,
	.decode = zd_page_decode,
};
