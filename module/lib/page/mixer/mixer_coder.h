/* SPDX-License-Identifier: GPL-2.0-only */
/* The two methods that code a parse with the mixer. */
#ifndef ZD_MIXER_CODER_H
#define ZD_MIXER_CODER_H

#include "../model/plan.h"

static inline enum zd_method zd_mixer_coder_method(const struct zd_plan *plan)
{
	return plan->width ? ZD_METHOD_WORDS_MIXER : ZD_METHOD_MATCHES_MIXER;
}

/**
 * zd_mixer_coder_table_size() - size the mixer's tables
 *
 * Return: a number of bytes.
 */
size_t zd_mixer_coder_table_size(void);

/**
 * zd_mixer_coder_scratch_size() - size the scratch
 * @block_size: the longest block
 * @encoding: for the encoder, not the decoder
 *
 * Return: a number of bytes.
 */
size_t zd_mixer_coder_scratch_size(u32 block_size, bool encoding);

/**
 * zd_mixer_coder_encode() - code a block by a plan
 * @block: the block; all of its coded bytes may be overwritten
 * @plan: the width, stride and text threshold to parse by
 *
 * Return: the payload's length, or 0 if the block does not shrink.
 */
u32 zd_mixer_coder_encode(const struct zd_block *block,
			  const struct zd_plan *plan);

/**
 * zd_mixer_coder_decode() - decode a block
 * @block: has the payload, and gets the plain bytes
 * @has_words: the plan had a width
 *
 * Return: 0, or -EINVAL.
 */
int zd_mixer_coder_decode(const struct zd_block *block, bool has_words);

#endif /* ZD_MIXER_CODER_H */
