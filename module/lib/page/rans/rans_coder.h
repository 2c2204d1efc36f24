/* SPDX-License-Identifier: GPL-2.0-only */
/* The methods that code a parse with rANS and trained tables. */
#ifndef ZD_RANS_CODER_H
#define ZD_RANS_CODER_H

#include "../model/plan.h"

/* Keeps the contract of that member of struct zdense_codec. */
size_t zd_rans_coder_table_size(void);

/**
 * zd_rans_coder_scratch_size() - size the scratch
 * @block_size: the longest block; the encoder takes no more than a page
 * @encoding: for the encoder, not the decoder
 *
 * Return: a number of bytes.
 */
size_t zd_rans_coder_scratch_size(u32 block_size, bool encoding);

/**
 * struct zd_rans_hints - what an attempt has learnt of other ways to code a block
 * @try_matches: matches might do much better than these words
 * @literals_only: about the size with no match at all; 0 if that is unknown
 * @recurring_size: the matches seem to copy values of this size; or 0
 */
struct zd_rans_hints {
	bool try_matches;
	u32 literals_only;
	u32 recurring_size;
};

/**
 * zd_rans_coder_encode() - code a block by a plan
 * @block: the block, which gets its coded bytes and their number
 * @plan: the width, stride and text threshold to parse by
 * @hints: gets what this attempt says of others
 *
 * Return: the method, which is %ZD_METHOD_STORED if the block does not shrink.
 */
enum zd_method zd_rans_coder_encode(struct zd_block *block,
				    const struct zd_plan *plan,
				    struct zd_rans_hints *hints);

/**
 * zd_rans_coder_decode() - decode a block
 * @block: has the payload, which is overwritten, and gets the plain bytes
 * @method: one of the four
 *
 * Return: 0, or -EINVAL.
 */
int zd_rans_coder_decode(const struct zd_block *block, enum zd_method method);

#endif /* ZD_RANS_CODER_H */
