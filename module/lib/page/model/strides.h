/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the length of a block's records. */
#ifndef ZD_STRIDES_H
#define ZD_STRIDES_H

#include "../../codec.h"
#include "words.h"

/**
 * struct zd_strides - the likeliest record lengths, in words
 * @best: the likeliest
 * @second: the runner-up
 */
struct zd_strides {
	u32 best;
	u32 second;
};

#define ZD_MAX_STRIDE_SAMPLE 1024
#define ZD_STRIDES_MEMORY 2048

/**
 * zd_find_strides() - find the distances at which words are most alike
 * @block: the block, of whose scratch %ZD_STRIDES_MEMORY bytes are used
 * @width: bytes in a word
 * @sample: how many words from its middle are judged, for each 8 KiB
 *
 * Return: two different strides.
 */
struct zd_strides zd_find_strides(const struct zd_block *block, u32 width,
				  u32 sample);

/**
 * zd_count_alike() - compare bytes with those before them
 * @alike: gets, for %ZD_MAX_STRIDE distances from @furthest down, how many of the
 *	bytes equal the one that far back
 * @p: the bytes, after @furthest others; all are below 128
 * @count: their number, below 256
 * @furthest: at least %ZD_MAX_STRIDE
 * @vector: vector code may be used
 */
void zd_count_alike(u8 *alike, const u8 *p, u32 count, u32 furthest,
		    bool vector);

#endif /* ZD_STRIDES_H */
