// SPDX-License-Identifier: GPL-2.0-only
/*
 * zdense: pick a plan from a sample, and code the block by it. Other methods
 * are tried only where a sample says that they would win.
 */
#include "attempts.h"
#include "choice.h"
#include "columns/columns.h"
#include "decode.h"
#include "fast/fast_coder.h"
#include "pack/pack_coder.h"
#include "rans/rans_coder.h"

static size_t table_size(void)
{
	return zd_rans_coder_table_size() + zd_fast_table_size() +
	       sizeof(zd_rans_classifier);
}

/* Return: true if @plan is the best so far. */
static bool try_plan(struct zd_attempts *attempts, struct zd_plan plan,
		     struct zd_rans_hints *hints)
{
	u32 best = zd_attempts_best_len(attempts);
	enum zd_method method;

	zd_yield(attempts->block);
	method = zd_rans_coder_encode(&attempts->trial, &plan, hints);
	zd_attempts_add(attempts, method, attempts->trial.coded_len, 0);
	return zd_attempts_best_len(attempts) < best;
}

/*
 * Try other plans where the block has what the classifier overlooks. @hints come from
 * the first plan, which had @width, and are replaced if matches are tried.
 */
static void try_other_plans(struct zd_attempts *attempts, u32 width,
			    struct zd_rans_hints *hints)
{
	const struct zd_block *trial = &attempts->trial;
	bool odd = zd_attempts_best_len(attempts) >= trial->len / 5 &&
		   zd_has_odd_records(trial);
	struct zd_rans_hints unused;
	u32 size;

	if (width && (odd || hints->try_matches))
		try_plan(attempts, (struct zd_plan){}, hints);
	if (odd && width != 4)
		try_plan(attempts,
			 zd_plan_for_width(trial, 4, ZD_RANS_STRIDE_SAMPLE),
			 &unused);

	size = hints->recurring_size;
	for (width = size % 8 ? 4 : 8; size && width; width -= 4)
		if (try_plan(attempts, zd_recurring_plan(size, width), &unused))
			break;
}

static noinline enum zd_method encode_page(struct zd_block *block)
{
	struct zd_attempts attempts;
	struct zd_rans_hints hints;
	u8 features[ZD_FEATURES];
	struct zd_plan plan;
	u32 class;

	zd_extract_features(features, block);
	class = zd_classify(&zd_rans_classifier, features);
	plan = zd_plan_for_width(block, zd_class_width(class),
				 ZD_RANS_STRIDE_SAMPLE);
	if (class >= ZD_WIDTHS && zd_suits_fast_words(features, plan.width) &&
	    zd_fast_encode(block, &plan) == ZD_METHOD_FAST_WORDS &&
	    block->coded_len <= zd_fast_words_limit(block->len))
		return ZD_METHOD_FAST_WORDS;

	zd_attempts_start(&attempts, block,
			  zd_rans_coder_encode(block, &plan, &hints));
	try_other_plans(&attempts, plan.width, &hints);
	zd_attempts_try_csn2(&attempts);
	zd_attempts_try_columns(&attempts, hints.literals_only, plan.width);
	zd_attempts_try_sequences(&attempts);
	return attempts.method;
}

static enum zd_method encode(struct zd_block *block)
{
	return block->len > ZDENSE_MIN_BLOCK ? zd_pack_coder_encode(block) :
					       encode_page(block);
}

const struct zdense_codec zd_zdense_codec = {
	.name = "zdense",
	.has_vector = true,
	.table_size = table_size,
	.scratch_size = zd_page_scratch_size,
	.pack_scratch_size = zd_any_pack_scratch_size,
	.encode = encode,
	.decode = zd_page_decode,
};
