/* SPDX-License-Identifier: GPL-2.0-only */
/* The four methods that are built from the word model and from matches. */
#ifndef ZD_PLAN_H
#define ZD_PLAN_H

#include "../stage/survey.h"
#include "codec.h"

/* A group of 8 bytes counts as text if this many are printable. */
#define ZD_TEXT_PRINTABLE 6

/**
 * struct zd_plan - one way to code a block
 * @width: bytes in a word, or 0 for literals and matches alone
 * @stride: words in a record
 * @adaptive: use the mixer, and look harder for matches
 */
struct zd_plan {
	u32 width;
	u32 stride;
	bool adaptive;
};

/**
 * struct zd_plan_memory - the parts of the scratch that outlive an attempt
 * @is_text: a flag for each 8 bytes, for the caller to set with zd_mark_text()
 * @spare: room for the survey, between attempts
 */
struct zd_plan_memory {
	u8 *is_text;
	void *spare;
};

/**
 * zd_plan_scratch_size() - size the scratch
 * @block_size: the longest block
 * @encoding: for the encoder, not the decoder
 * @adaptive: for adaptive plans
 *
 * Return: a number of bytes.
 */
size_t zd_plan_scratch_size(u32 block_size, bool encoding, bool adaptive);

/**
 * zd_plan_memory() - find the caller's parts of the scratch
 * @block: the block
 *
 * Return: the parts.
 */
struct zd_plan_memory zd_plan_memory(const struct zd_block *block);

/**
 * zd_plan_encode() - code a block by a plan
 * @block: the block, whose text is marked
 * @plan: the plan
 * @out: where the payload goes; all of @capacity may be overwritten
 * @capacity: the room there
 *
 * Return: the payload's length, or 0 if it does not fit.
 */
u32 zd_plan_encode(const struct zd_block *block, const struct zd_plan *plan,
		   u8 *out, u32 capacity);

static inline enum zd_method zd_plan_method(const struct zd_plan *plan)
{
	if (plan->adaptive)
		return plan->width ? ZD_METHOD_WORDS_ADAPTIVE :
				     ZD_METHOD_MATCHES_ADAPTIVE;
	return plan->width ? ZD_METHOD_WORDS : ZD_METHOD_MATCHES;
}

/**
 * zd_plan_decode() - decode a block that was coded by a plan
 * @block: the block
 * @has_words: the plan had a width
 * @adaptive: it was adaptive
 *
 * Return: 0, or -EINVAL.
 */
int zd_plan_decode(const struct zd_block *block, bool has_words, bool adaptive);

/**
 * zd_plan_guess() - mark a block's text, and guess its best quick plan
 * @block: the block
 * @survey: gets what the guess rests on
 *
 * Return: the plan.
 */
struct zd_plan zd_plan_guess(const struct zd_block *block,
			     struct zd_survey *survey);

#endif /* ZD_PLAN_H */
