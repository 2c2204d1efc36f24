// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block sorting predicts a byte from those after it. So predict each byte as the
 * one last seen before the same three, and charge the entropy of the misses.
 */
#include "bits.h"
#include "log2.h"
#include "sort_cost.h"

/* Counters for each byte, used in turn so that a run does not queue for one. */
#define WAYS 4

static __always_inline void count_miss(const u8 *text, u8 *predicted,
				       u16 *counts)
{
	size_t slot = zd_hash32(get_unaligned_le32(text) >> 8,
				ZD_SORT_COST_HASH_BITS);
	size_t byte = text[0];

	counts[byte] += predicted[slot] != byte;
	predicted[slot] = byte;
}

int zd_sort_cost(const u8 *text, u32 len, void *scratch)
{
	u32 contexts = max(len, 3U) - 3, missed = 0, bits = 0, i, way;
	u16(*counts)[256] = scratch;
	u8 *predicted = (u8 *)(counts + WAYS);

	static_assert(WAYS * sizeof(*counts) + BIT(ZD_SORT_COST_HASH_BITS) ==
		      ZD_SORT_COST_SCRATCH);
	memset(scratch, 0, ZD_SORT_COST_SCRATCH);
	for (i = contexts / WAYS; i; i--, text += WAYS) {
#pragma GCC unroll 4
		for (way = 0; way < WAYS; way++)
			count_miss(text + way, predicted, counts[way]);
	}
	for (way = 0; way < contexts % WAYS; way++)
		count_miss(text + way, predicted, counts[way]);
	for (i = 0; i < 256; i++) {
		u32 count = counts[0][i] + counts[1][i] + counts[2][i] +
			    counts[3][i];

		missed += count;
		bits += count * zd_log2_256(max(count, 1U));
	}
	bits = missed * zd_log2_256(max(missed, 1U)) - bits;

	/* Fitted on the training set: a miss costs a bit less, a hit 1/8 bit. */
	return (int)(bits / 256 + len / 8) - (int)missed;
}
