// SPDX-License-Identifier: GPL-2.0-only
#include "../../../module/lib/page/mixer/mixer_coder.h"
#include "../../../module/lib/page/rans/rans_coder.h"
#include "page_trial.h"

struct zd_block *trial_block(const struct trial *trial)
{
	static u8 coded[TRAIN_PAGE_SIZE + 2 * ZD_BLOCK_PAD];
	static const struct zdense_options defaults;
	static struct zd_block block;

	if (!block.scratch) {
		size_t size =
			max(zd_mixer_coder_scratch_size(TRAIN_PAGE_SIZE, true),
			    zd_rans_coder_scratch_size(TRAIN_PAGE_SIZE, true));
		u8 *memory = zeroed_array(1, ZD_BLOCK_ALIGN + size);

		block.scratch = PTR_ALIGN(memory, ZD_BLOCK_ALIGN);
	}
	block.plain = staged_page(trial->program, trial->page);
	block.len = TRAIN_PAGE_SIZE;
	block.coded = coded + ZD_BLOCK_PAD;
	block.vector = zd_vector_usable();
	block.options = &defaults;
	return &block;
}

struct trials list_trials(const struct corpus *corpus, u32 stride_sample)
{
	struct trials trials = {};
	struct trial *trial;
	size_t p, page;
	u32 i;

	for (p = 0; p < corpus->count; p++)
		trials.count += corpus->programs[p].pages;
	trials.pages = zeroed_array(trials.count, sizeof(*trials.pages));

	trial = trials.pages;
	for (p = 0; p < corpus->count; p++) {
		for (page = 0; page < corpus->programs[p].pages; page++) {
			*trial =
				(struct trial){ .program = &corpus->programs[p],
						.page = page };
			for (i = 0; i < ZD_WIDTHS; i++)
				trial->plans[i] =
					zd_plan_for_width(trial_block(trial),
							  4 * i, stride_sample);
			trial++;
		}
	}
	return trials;
}

u32 rans_size(const struct trial *trial, u32 plan)
{
	struct zd_block *block = trial_block(trial);
	struct zd_rans_hints hints;

	if (zd_rans_coder_encode(block, &trial->plans[plan], &hints) ==
	    ZD_METHOD_STORED)
		return block->len;
	return block->coded_len;
}

void run_trial(struct trial *trial)
{
	u32 i;

	trial->best = 0;
	for (i = 0; i < ZD_WIDTHS; i++) {
		trial->sizes[i] = rans_size(trial, i);
		if (trial->sizes[i] < trial->sizes[trial->best])
			trial->best = i;
	}
}
