// SPDX-License-Identifier: GPL-2.0-only
#include "attempts.h"
#include "../csn2/csn2.h"
#include "../options.h"

void zd_contest_start(struct zd_contest *contest, struct zd_block *block,
		      enum zd_method method)
{
	*contest = (struct zd_contest){ block, method, *block };
	contest->trial.coded = block->scratch + ZD_BLOCK_PAD;
	contest->trial.scratch = block->scratch + zd_contest_size(block->len);
}

void zd_contest_enter(struct zd_contest *contest, enum zd_method method,
		      u32 len, u32 handicap)
{
	struct zd_block *block = contest->block;

	if (!len || method == ZD_METHOD_STORED)
		return;
	zd_trace_number(block, "attempt by method", method);
	zd_trace_number(block, "bytes by that attempt", len);
	if (len + handicap >= zd_contest_best(contest))
		return;
	memcpy(block->coded, contest->trial.coded, len);
	block->coded_len = len;
	contest->method = method;
}

void zd_contest_try_csn2(struct zd_contest *contest)
{
	u32 best = zd_contest_best(contest), len = contest->block->len,
	    estimate;
	enum zd_method method;

	/* Little is to gain on a block that has already shrunk this far. */
	if (best < len / 8)
		return;

	/* A sample that is all one value says nothing of the rest. */
	estimate = zd_csn2_estimate(&contest->trial);
	if (estimate <= len / 32 || estimate >= best - best / 32)
		return;
	method = zd_csn2_encode(&contest->trial);
	zd_contest_enter(contest, method, contest->trial.coded_len, 0);
}
