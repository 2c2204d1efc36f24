// SPDX-License-Identifier: GPL-2.0-only
/*
 * zdense-max: the rANS methods search for a plan, since they rank plans much as
 * the mixer does at a fifth of its cost. The mixer then codes the best, and BWT,
 * CSN-2 and columns get their turn where they have a chance.
 */
#include "../bwt/bwt_rans.h"
#include "attempts.h"
#include "decode.h"
#include "fast/fast_coder.h"
#include "mixer/mixer_coder.h"
#include "model/strides.h"
#include "pack/pack_steps.h"
#include "rans/rans_coder.h"

/* Below this the rANS methods' fixed costs hide how well a block would shrink. */
#define SHORT_BLOCK 512

/* The mixer is the slowest to decode, so it must save 1/128 of the size. */
#define MIXER_MARGIN 128

/* A threshold of printable bytes that no 8 bytes reach. */
#define NO_TEXT 9

/* A plan, and its size by the rANS methods. */
struct candidate {
	struct zd_plan plan;
	u32 size;
};

static size_t table_size(void)
{
	return zd_rans_coder_table_size() + zd_fast_table_size() +
	       zd_mixer_coder_table_size() + zd_bwt_rans_table_size() +
	       zd_pack_steps_table_size();
}

static size_t scratch_size(u32 block_size)
{
	size_t size = zd_attempts_size(ZDENSE_MIN_BLOCK) +
		      max(zd_page_scratch_size(ZDENSE_MIN_BLOCK),
			  zd_mixer_coder_scratch_size(ZDENSE_MIN_BLOCK, true));

	if (block_size > ZDENSE_MIN_BLOCK)
		size = max(size, zd_pack_steps_scratch_size(block_size, true));
	return max(size, zd_page_scratch_size(block_size));
}

/* Attempt @plan. Return: what that says of other ways. */
static struct zd_rans_hints try_plan(struct zd_attempts *attempts,
				     struct candidate *best,
				     struct zd_plan plan)
{
	struct zd_rans_hints hints;
	enum zd_method method =
		zd_rans_coder_encode(&attempts->trial, &plan, &hints);
	u32 size = attempts->trial.coded_len;

	zd_attempts_add(attempts, method, size, 0);
	if (size && size < best->size)
		*best = (struct candidate){ plan, size };
	return hints;
}

/* Try each width, and vary the better one's plan unless it is far behind @rival. */
static struct candidate search_words(struct zd_attempts *attempts, u32 rival)
{
	const struct zd_block *trial = &attempts->trial;
	struct candidate best = { .size = trial->len };
	u32 width, second_stride = 0;
	struct zd_plan plan;

	for (width = 8; width >= 4; width /= 2) {
		struct zd_strides strides =
			zd_find_strides(trial, width, ZD_MAX_STRIDE_SAMPLE);

		try_plan(attempts, &best,
			 (struct zd_plan){ width, strides.best,
					   ZD_USUAL_PRINTABLE });
		if (best.plan.width == width)
			second_stride = strides.second;
	}
	if (!best.plan.width || best.size > rival + rival / 16)
		return best;

	plan = best.plan;
	plan.stride = second_stride;
	try_plan(attempts, &best, plan);
	if (best.plan.stride > 8 / plan.width) {
		plan.stride = 8 / plan.width;
		try_plan(attempts, &best, plan);
	}
	plan = best.plan;
	plan.printable = ZD_USUAL_PRINTABLE - 2;
	try_plan(attempts, &best, plan);
	plan.printable = NO_TEXT;
	try_plan(attempts, &best, plan);
	return best;
}

static noinline enum zd_method encode_page(struct zd_block *block)
{
	struct candidate matches = { .size = block->len }, words;
	const struct zd_plan *plan;
	struct zd_attempts attempts;
	enum zd_method method;
	struct zd_rans_hints hints;
	u32 width, size;

	zd_attempts_start(&attempts, block, ZD_METHOD_STORED);
	hints = try_plan(&attempts, &matches, matches.plan);
	words = search_words(&attempts, matches.size);
	size = hints.recurring_size;
	for (width = size % 8 ? 4 : 8; size && width; width -= 4)
		try_plan(&attempts, &words, zd_recurring_plan(size, width));
	zd_attempts_try_csn2(&attempts);
	zd_attempts_try_columns(&attempts, hints.literals_only,
				words.size < matches.size);
	if (attempts.method == ZD_METHOD_STORED && block->len >= SHORT_BLOCK)
		return ZD_METHOD_STORED;

	/* BWT can win only on blocks where matches do about as well as words. */
	if (words.size > matches.size - matches.size / 8) {
		method = zd_bwt_rans_encode(&attempts.trial);
		zd_attempts_add(&attempts, method, attempts.trial.coded_len, 0);
	}

	plan = words.size < matches.size ? &words.plan : &matches.plan;
	size = zd_mixer_coder_encode(&attempts.trial, plan);
	zd_attempts_add(&attempts, zd_mixer_coder_method(plan), size,
			size / MIXER_MARGIN);
	zd_attempts_try_sequences(&attempts);
	return attempts.method;
}

static enum zd_method encode(struct zd_block *block)
{
	return block->len > ZDENSE_MIN_BLOCK ? zd_pack_steps_encode(block) :
					       encode_page(block);
}

const struct zdense_codec zd_zdense_max_codec = {
	.name = "zdense-max",
	.has_vector = true,
	.table_size = table_size,
	.scratch_size = scratch_size,
	.pack_scratch_size = zd_any_pack_scratch_size,
	.encode = encode,
	.decode = zd_page_decode,
};
