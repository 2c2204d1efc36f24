/* SPDX-License-Identifier: GPL-2.0-only */
/* The CSN-2 method, for the codecs that choose among several. */
#ifndef ZD_CSN2_H
#define ZD_CSN2_H

#include "../codec.h"

/* These three keep the contracts of the members of struct zdense_codec. */
size_t zd_csn2_scratch_size(u32 block_size);
enum zd_method zd_csn2_encode(struct zd_block *block);
int zd_csn2_decode(const struct zd_block *block, enum zd_method method);

/*
 * Estimate the block's coded size as a plain array of integers, from a small
 * sample. The sample misses rare outliers, and all that records have in common.
 */
u32 zd_csn2_estimate(const struct zd_block *block);

#endif /* ZD_CSN2_H */
