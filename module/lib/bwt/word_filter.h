/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Rewrites records of pointers and counters for a byte-wise compressor: each
 * word becomes a tag that names a prediction, and a few bytes that correct it.
 * Slices of a block are filtered on their own, and only where that helps.
 */
#ifndef ZD_WORD_FILTER_H
#define ZD_WORD_FILTER_H

#include "../common/sort_cost.h"

#define ZD_FILTER_SLICE 4096
#define ZD_FILTER_MAX_SLICES (65536 / ZD_FILTER_SLICE)
#define ZD_FILTER_STRIDE_BITS 6

/* The stride is judged on this many samples of 32 bytes, spread evenly. */
#define ZD_FILTER_SAMPLES 32
#define ZD_FILTER_SAMPLE_SIZE 32

/* Bytes that may be read or written after the filtered text. */
#define ZD_FILTER_PAD 8

#define ZD_FILTER_HISTORY (256 * sizeof(u64))

/* A trial in which every 32-bit word grew by its tag, and room to price it. */
#define ZD_FILTER_TRIAL (ZD_FILTER_SLICE / 4 * 5 + ZD_FILTER_PAD)
#define ZD_FILTER_SCRATCH (ZD_FILTER_TRIAL + ZD_SORT_COST_SCRATCH)

/**
 * struct zd_slice_layout - how one slice is filtered
 * @width: the bytes in a word, 4 or 8; or 0 if the slice is copied as it is
 * @stride: the words in a record, from 1 to 2^%ZD_FILTER_STRIDE_BITS
 */
struct zd_slice_layout {
	u8 width;
	u8 stride;
};

/**
 * zd_filter_words() - filter a block
 * @plain: the bytes to filter
 * @len: its length, from 1 to 65536
 * @layouts: gets an entry for each slice
 * @text: gets the filtered text
 * @scratch: %ZD_FILTER_SCRATCH bytes, aligned to 8
 * @vector: vector code may be used
 *
 * Return: the text's length, from 1 to @len.
 */
u32 zd_filter_words(const u8 *plain, u32 len, struct zd_slice_layout *layouts,
		    u8 *text, void *scratch, bool vector);

/**
 * zd_unfilter_words() - restore a block
 * @text: the filtered text, followed by %ZD_FILTER_PAD readable bytes
 * @text_len: its length
 * @layouts: an entry for each slice
 * @plain: gets the block
 * @len: the block's length
 * @scratch: %ZD_FILTER_HISTORY bytes, aligned to 8
 *
 * Return: 0, or -EINVAL if the text does not describe exactly @len bytes.
 */
int zd_unfilter_words(const u8 *text, u32 text_len,
		      const struct zd_slice_layout *layouts, u8 *plain, u32 len,
		      void *scratch);

#endif /* ZD_WORD_FILTER_H */
