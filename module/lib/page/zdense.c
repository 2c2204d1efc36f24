// SPDX-License-Identifier: GPL-2.0-only
/* zdense: one look at the block, and one attempt, or two for an array of numbers. */
#include "attempts.h"
#include "choice.h"
#include "decode.h"
#include "rans/rans_coder.h"

static enum zd_method encode(struct zd_block *block)
{
	struct zd_plan plan = zd_usual_plan(block);
	struct zd_attempts attempts;

	block->coded_len = zd_rans_coder_encode(block, &plan);
	zd_attempts_start(&attempts, block,
			  block->coded_len ? zd_rans_coder_method(&plan) :
					     ZD_METHOD_STORED);
	zd_attempts_try_csn2(&attempts);
	return attempts.method;
}

const struct zdense_codec zd_zdense_codec = {
	.name = "zdense",
	.has_vector = true,
	.table_size = zd_rans_coder_table_size,
	.scratch_size = zd_page_scratch_size,
	.encode = encode,
	.decode = zd_page_decode,
};
