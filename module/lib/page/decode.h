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
 * Return: bytes enough to decode any method, and to encode all but the mixer's.
 */
size_t zd_page_scratch_size(u32 block_size);

/* Keeps the contract of struct zdense_codec's decode. */
int zd_page_decode(const struct zd_block *block, enum zd_method method);

#endif /* ZD_DECODE_H */
