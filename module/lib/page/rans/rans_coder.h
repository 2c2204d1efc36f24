/* SPDX-License-Identifier: GPL-2.0-only */
/* The two methods that code a parse with rANS and trained tables. */
#ifndef ZD_RANS_CODER_H
#define ZD_RANS_CODER_H

#include "../model/plan.h"

static inline enum zd_method zd_rans_coder_method(const struct zd_plan *plan)
{
	return plan->width ? ZD_METHOD_WORDS : ZD_METHOD_MATCHES;
}

/* These two keep the contracts of the members of struct zdense_codec. */
size_t zd_rans_coder_table_size(void);
size_t zd_rans_coder_scratch_size(u32 block_size);

/**
 * zd_rans_coder_encode() - code a block by a plan
 * @block: the block; all of its coded bytes may be overwritten
 * @plan: the width, stride and text threshold to parse by
 *
 * Return: the payload's length, or 0 if the block does not shrink.
 */
u32 zd_rans_coder_encode(const struct zd_block *block,
			 const struct zd_plan *plan);

/**
 * zd_rans_coder_decode() - decode a block
 * @block: has the payload, which is overwritten, and gets the plain bytes
 * @has_words: the plan had a width
 *
 * Return: 0, or -EINVAL.
 */
int zd_rans_coder_decode(const struct zd_block *block, bool has_words);

#endif /* ZD_RANS_CODER_H */
