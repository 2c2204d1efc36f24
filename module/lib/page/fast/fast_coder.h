/* SPDX-License-Identifier: GPL-2.0-only */
/* The two methods of zdense-fast: see Documentation/format/zdense-fast.rst. */
#ifndef ZD_FAST_CODER_H
#define ZD_FAST_CODER_H

#include "../model/classifier.h"

/* The words by which the stride is judged: see zd_find_strides(). */
#define ZD_FAST_STRIDE_SAMPLE 96

/* Which width suits these methods. */
extern ZD_TABLE struct zd_classifier zd_fast_classifier;

/**
 * zd_fast_scratch_size() - size the scratch of both methods, in both directions
 * @block_size: the longest block
 *
 * Return: a number of bytes.
 */
size_t zd_fast_scratch_size(u32 block_size);

/**
 * zd_fast_table_size() - add up the tables of both methods
 *
 * Return: a number of bytes.
 */
size_t zd_fast_table_size(void);

/**
 * zd_fast_encode() - code a block
 * @block: the block, which gets its coded bytes and their number
 * @plan: how to parse it; words give way to sequences if those look far better
 *
 * Return: the method, which is %ZD_METHOD_STORED if the block does not shrink.
 */
enum zd_method zd_fast_encode(struct zd_block *block,
			      const struct zd_plan *plan);

/**
 * zd_fast_decode() - decode a block
 * @block: the block
 * @method: its method
 *
 * Return: 0, or -EINVAL for another method than these two or a bad payload.
 */
int zd_fast_decode(const struct zd_block *block, enum zd_method method);

#endif /* ZD_FAST_CODER_H */
