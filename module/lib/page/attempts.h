/* SPDX-License-Identifier: GPL-2.0-only */
/* Codes a block in several ways, and keeps the shortest. */
#ifndef ZD_ATTEMPTS_H
#define ZD_ATTEMPTS_H

#include "../codec.h"

/**
 * struct zd_attempts - the attempts on one block
 * @block: the block, whose coded bytes are the best attempt's
 * @method: that attempt's method; stored if there is none
 * @trial: the same block for the next attempt, with coded bytes of its own
 */
struct zd_attempts {
	struct zd_block *block;
	enum zd_method method;
	struct zd_block trial;
};

/* The bytes that the attempts take from the start of the scratch. */
static inline size_t zd_attempts_size(u32 len)
{
	return ALIGN(len, ZD_BLOCK_ALIGN) + 2 * ZD_BLOCK_PAD;
}

/* The length to beat. */
static inline u32 zd_attempts_best_len(const struct zd_attempts *attempts)
{
	return attempts->method == ZD_METHOD_STORED ?
		       attempts->block->len :
		       attempts->block->coded_len;
}

/**
 * zd_attempts_start() - make room for more attempts on a block
 * @attempts: gets set up
 * @block: the block, whose scratch starts with zd_attempts_size() bytes for this
 * @method: how it is coded so far, or stored
 */
void zd_attempts_start(struct zd_attempts *attempts, struct zd_block *block,
		       enum zd_method method);

/**
 * zd_attempts_add() - keep the trial's coded bytes, if they are short enough
 * @attempts: the best so far, and the trial
 * @method: their method
 * @len: their length, or 0 if the attempt failed
 * @margin: they must be more than this much shorter than the best
 */
void zd_attempts_add(struct zd_attempts *attempts, enum zd_method method,
		     u32 len, u32 margin);

/**
 * zd_attempts_try_columns() - attempt columns, if a sample says that they would win
 * @attempts: the attempts so far
 * @literals_only: the size that one table would give all its bytes; 0 if unknown
 * @had_words: words were among them
 */
void zd_attempts_try_columns(struct zd_attempts *attempts, u32 literals_only,
			     bool had_words);

/**
 * zd_attempts_try_sequences() - attempt zdense-fast's matches, if the best is tiny
 * @attempts: the attempts so far
 */
void zd_attempts_try_sequences(struct zd_attempts *attempts);

/**
 * zd_attempts_try_csn2() - attempt CSN-2, if a sample says that it would win
 * @attempts: the best so far, and the trial
 */
void zd_attempts_try_csn2(struct zd_attempts *attempts);

#endif /* ZD_ATTEMPTS_H */
