// SPDX-License-Identifier: GPL-2.0-only
/*
 * zdense: pick a plan from a sample, and code the block by it. Other methods
 * are tried only where a sample says that they would win.
 */
#include "attempts.h"
#include "choice.h"
#include "decode.h"
#include "fast/fast_coder.h"
#include "pack/pack_coder.h"
#include "rans/rans_coder.h"

static size_t table_size(void)
{
	return zd_rans_coder_table_size() + zd_fast_table_size() +
	       sizeof(zd_rans_classifier);
}

/*
 * Code by the plan, but switch from words to matches if the block has repeats
 * that the classifier overlooked.
 */
static enum zd_method encode_by_rans(struct zd_block *block,
				     const struct zd_plan *plan,
				     struct zd_rans_hints *hints)
{
	enum zd_method method = zd_rans_coder_encode(block, plan, hints);
	u32 words_len = block->coded_len;

	if (!hints->try_matches)
		return method;

	/* There is no room to keep the words, so they are coded again if they win. */
	zd_yield(block);
	method = zd_rans_coder_encode(block, &(struct zd_plan){}, hints);
	if (words_len && (!block->coded_len || words_len < block->coded_len)) {
		zd_yield(block);
		method = zd_rans_coder_encode(block, plan, hints);
	}
	return method;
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
			  encode_by_rans(block, &plan, &hints));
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
