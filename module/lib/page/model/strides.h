/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the length of a block's records. */
#ifndef ZD_STRIDES_H
#define ZD_STRIDES_H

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

#define ZD_STRIDES_MEMORY 2048

/**
 * zd_find_strides() - find the distances at which words are most alike
 * @plain: the block, padded
 * @len: its length
 * @width: bytes in a word
 * @memory: %ZD_STRIDES_MEMORY bytes, aligned
 * @vector: vector code may be used
 *
 * Return: two different strides.
 */
struct zd_strides zd_find_strides(const u8 *plain, u32 len, u32 width,
				  void *memory, bool vector);

#endif /* ZD_STRIDES_H */
