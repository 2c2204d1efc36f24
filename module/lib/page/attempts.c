// SPDX-License-Identifier: GPL-2.0-only
/*
 * An attempt codes into the scratch, and is copied to the block only if it
 * wins.
 */
#include "../csn2/csn2.h"
#include "../options.h"
#include "attempts.h"
#include "columns/columns.h"
#include "fast/fast_coder.h"

/* Up to here, the rANS states are a large part of a payload. */
#define TINY_PAYLOAD 40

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

	zd_yield(block);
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

static void try_record(struct zd_attempts *attempts, u32 record)
{
	u32 best = zd_attempts_best_len(attempts);
	enum zd_method method =
		zd_columns_encode(&attempts->trial, record, best);

	zd_attempts_add(attempts, method, attempts->trial.coded_len, 0);
}

void zd_attempts_try_columns(struct zd_attempts *attempts, u32 literals_only,
			     bool had_words)
{
	u32 best = zd_attempts_best_len(attempts), len = attempts->block->len;
	/* Words do well enough on records of whole words, unless they hold numbers. */
	bool whole_words = !had_words || best >= len / 8 * 5;

	/*
	 * Columns would gain little on a block that is below 3/16 of its
	 * length.
	 */
	if (best >= len / 16 * 3) {
		u32 record =
			zd_find_record(&attempts->trial, best, whole_words);

		if (record)
			try_record(attempts, record);
	}
	if (literals_only && literals_only < zd_attempts_best_len(attempts))
		try_record(attempts, 1);
}

void zd_attempts_try_sequences(struct zd_attempts *attempts)
{
	enum zd_method method;

	if (zd_attempts_best_len(attempts) > TINY_PAYLOAD)
		return;
	method = zd_fast_encode(&attempts->trial, &(struct zd_plan){});
	zd_attempts_add(attempts, method, attempts->trial.coded_len, 0);
}

void zd_attempts_try_csn2(struct zd_attempts *attempts)
{
	u32 best = zd_attempts_best_len(attempts), len = attempts->block->len,
	    estimate;
	enum zd_method method;

	/* There is little to gain on a block that has already shrunk this far. */
	if (best < len / 6)
		return;

	/* A sample that is all one value says nothing of the rest. */
	estimate = zd_csn2_estimate(&attempts->trial);
	if (estimate <= len / 32 || estimate >= best - best / 32)
		return;
	method = zd_csn2_encode(&attempts->trial);
	zd_attempts_add(attempts, method, attempts->trial.coded_len, 0);
}
