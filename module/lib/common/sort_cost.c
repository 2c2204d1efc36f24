// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block sorting predicts a byte from those after it. So predict each byte as the
 * one last seen before the same three, and charge the entropy of the misses.
 */
#include "bits.h"
#include "sort_cost.h"

/* Counters for each byte, used in turn so that a run does not queue for one. */
#define WAYS 4

int zd_sort_cost(const u8 *text, u32 len, void *scratch)
{
	u16(*counts)[WAYS] = scratch;
	u8 *predicted = (u8 *)(counts + 256);
	u32 missed = 0, bits = 0, i;

	static_assert(256 * sizeof(*counts) + BIT(ZD_SORT_COST_HASH_BITS) ==
		      ZD_SORT_COST_SCRATCH);
	memset(scratch, 0, ZD_SORT_COST_SCRATCH);
	for (i = 0; i + 4 <= len; i++) {
		u32 bytes = get_unaligned_le32(text + i);
		u32 slot = zd_hash32(bytes >> 8, ZD_SORT_COST_HASH_BITS);

		counts[(u8)bytes][i % WAYS] += predicted[slot] != (u8)bytes;
		predicted[slot] = bytes;
	}
	for (i = 0; i < 256; i++) {
		u32 count = counts[i][0] + counts[i][1] + counts[i][2] +
			    counts[i][3];

		missed += count;
		bits += count * zd_log2_256(max(count, 1U));
	}
	bits = missed * zd_log2_256(max(missed, 1U)) - bits;

	/* Fitted on the training set: a miss costs a bit less, a hit 1/8 bit. */
	return (int)(bits / 256 + len / 8) - (int)missed;
}
