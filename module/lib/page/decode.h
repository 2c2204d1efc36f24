/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The methods that zdense and zdense-max choose from, and their one decoder.
 * The two algorithms differ only in how they choose.
 */
#ifndef ZD_DECODE_H
#define ZD_DECODE_H

#include "../codec.h"

/**
 * zd_page_scratch_size() - size the scratch
 * @block_size: the longest block, a power of two
 *
 * Return: bytes enough to decode any method, and for the encoder of zdense.
 */
size_t zd_page_scratch_size(u32 block_size);

/* These keep the contracts of struct zdense_codec's pack_scratch_size and decode. */
size_t zd_any_pack_scratch_size(u32 block_size);
int zd_page_decode(const struct zd_block *block, enum zd_method method);

#endif /* ZD_DECODE_H */
