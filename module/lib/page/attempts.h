/* SPDX-License-Identifier: GPL-2.0-only */
/* Codes a block in several ways, and keeps the shortest. */
#ifndef ZD_ATTEMPTS_H
#define ZD_ATTEMPTS_H

#include "../codec.h"

/**
 * struct zd_contest - the attempts on one block
 * @block: the block, whose coded bytes are the best attempt's
 * @method: that attempt's method; stored if there is none
 * @trial: the same block for the next attempt, with coded bytes of its own
 */
struct zd_contest {
	struct zd_block *block;
	enum zd_method method;
	struct zd_block trial;
};

/* The bytes that a contest takes from the start of the scratch. */
static inline size_t zd_contest_size(u32 len)
{
	return ALIGN(len, ZD_BLOCK_ALIGN) + 2 * ZD_BLOCK_PAD;
}

/* The length to beat. */
static inline u32 zd_contest_best(const struct zd_contest *contest)
{
	return contest->method == ZD_METHOD_STORED ? contest->block->len :
						     contest->block->coded_len;
}

/**
 * zd_contest_start() - start a contest
 * @contest: the contest
 * @block: the block
 * @method: how it is coded so far
 */
void zd_contest_start(struct zd_contest *contest, struct zd_block *block,
		      enum zd_method method);

/**
 * zd_contest_enter() - keep the trial's coded bytes, if they are short enough
 * @contest: the contest
 * @method: their method
 * @len: their length, or 0 if the attempt failed
 * @handicap: they must be more than this much shorter than the best
 */
void zd_contest_enter(struct zd_contest *contest, enum zd_method method,
		      u32 len, u32 handicap);

/**
 * zd_contest_try_csn2() - attempt CSN-2, if a sample says that it would win
 * @contest: the contest
 */
void zd_contest_try_csn2(struct zd_contest *contest);

#endif /* ZD_ATTEMPTS_H */
