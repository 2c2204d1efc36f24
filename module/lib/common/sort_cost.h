/* SPDX-License-Identifier: GPL-2.0-only */
/* Estimates what block sorting will make of a text, for a tenth of the work. */
#ifndef ZD_SORT_COST_H
#define ZD_SORT_COST_H

#include "../platform.h"

#define ZD_SORT_COST_HASH_BITS 12
#define ZD_SORT_COST_SCRATCH (256 * sizeof(u64) + BIT(ZD_SORT_COST_HASH_BITS))

/**
 * zd_sort_cost() - estimate a text's compressed size
 * @text: the bytes that would be sorted
 * @len: its length, at most 65536
 * @scratch: %ZD_SORT_COST_SCRATCH bytes, aligned to 4
 *
 * Return: a number of bits, good only for comparing forms of the same data.
 */
int zd_sort_cost(const u8 *text, u32 len, void *scratch);

#endif /* ZD_SORT_COST_H */
