// SPDX-License-Identifier: GPL-2.0-only
#include "page_trial.h"

const struct zd_block *trial_block(const struct program *program, size_t page)
{
	static const struct zdense_options defaults;
	static u8 coded[TRAIN_PAGE_SIZE];
	static struct zd_block block;

	if (!block.scratch) {
		u8 *memory = zeroed_array(
			1,
			ZD_BLOCK_ALIGN + zd_plan_scratch_size(TRAIN_PAGE_SIZE,
							      true, true));

		block.scratch = PTR_ALIGN(memory, ZD_BLOCK_ALIGN);
	}
	block.plain = staged_page(program, page);
	block.len = TRAIN_PAGE_SIZE;
	block.coded = coded;
	block.vector = zd_vector_usable();
	block.options = &defaults;
	return &block;
}

u32 trial_size(const struct zd_block *block, const struct zd_plan *plan)
{
	return zd_plan_encode(block, plan, block->coded, block->len) ?:
								       block->len;
}
