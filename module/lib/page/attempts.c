// SPDX-License-Identifier: GPL-2.0-only
/*
 * An attempt codes into the scratch, and is copied to the block only if it
 * wins.
 */
#include "attempts.h"
#include "../csn2/csn2.h"
#include "../options.h"

void zd_attempts_start(struct zd_attempts *attempts, struct zd_block *block,
		       enum zd_method method)
{
	*attempts = (struct zd_attempts){ block, method, *block };
	attempts->trial.coded = block->scratch + ZD_BLOCK_PAD;
	attempts->trial.scratch = block->scratch + zd_attempts_size(block->len);
}

void zd_attempts_add(struct zd_attempts *attempts, enum zd_method method,
		     u32 len, u32 margin)
{
	struct zd_block *block = attempts->block;

	if (!len || method == ZD_METHOD_STORED)
		return;
	zd_trace_number(block, "attempt by method", method);
	zd_trace_number(block, "bytes by that attempt", len);
	if (len + margin >= zd_attempts_best_len(attempts))
		return;
	memcpy(block->coded, attempts->trial.coded, len);
	block->coded_len = len;
	attempts->method = method;
}

void zd_attempts_try_csn2(struct zd_attempts *attempts)
{
	u32 best = zd_attempts_best_len(attempts), len = attempts->block->len,
	    estimate;
	enum zd_method method;

	/* Little is to gain on a block that has already shrunk this far. */
	if (best < len / 8)
		return;

	/* A sample that is all one value says nothing of the rest. */
	estimate = zd_csn2_estimate(&attempts->trial);
	if (estimate <= len / 32 || estimate >= best - best / 32)
		return;
	method = zd_csn2_encode(&attempts->trial);
	zd_attempts_add(attempts, method, attempts->trial.coded_len, 0);
}
