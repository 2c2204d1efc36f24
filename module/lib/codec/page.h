/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The methods that zdense and zdense-max choose from, and their one decoder.
 * The two algorithms differ only in how they choose.
 */
#ifndef ZD_PAGE_H
#define ZD_PAGE_H

#include "plan.h"

/**
 * zd_page_table_size() - size the tables of the quick methods or of all
 * @adaptive: count those of the mixer and of BWT as well
 *
 * Return: a number of bytes.
 */
size_t zd_page_table_size(bool adaptive);

/**
 * zd_page_scratch_size() - size the scratch
 * @block_size: the longest block
 * @adaptive: the encoder makes adaptive plans
 *
 * Return: bytes enough for the encoder, and for decoding any method.
 */
size_t zd_page_scratch_size(u32 block_size, bool adaptive);

/* Keeps the contract of struct zdense_codec's decode. */
int zd_page_decode(const struct zd_block *block, enum zd_method method);

#endif /* ZD_PAGE_H */
