/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of a counting sort. */
#ifndef ZD_RADIX_H
#define ZD_RADIX_H

#include "../platform.h"

/* Each start is the sum of the counts below. The two arrays may be the same. */
static inline void zd_counts_to_starts(u32 *starts, const u32 *counts,
				       u32 digits)
{
	u32 sum = 0, i;

#pragma GCC unroll 4
	for (i = 0; i < digits; i++) {
		u32 count = counts[i];

		starts[i] = sum;
		sum += count;
	}
}

/*
 * *@pos_a = counts[a]++, then *@pos_b = counts[b]++. In a run of one digit, each
 * load waits for the store before it; loading both first halves those waits.
 */
static __always_inline void zd_count_pair(u32 *counts, u32 a, u32 b, u32 *pos_a,
					  u32 *pos_b)
{
	*pos_a = counts[a];
	*pos_b = counts[b] + (a == b);
	counts[a] = *pos_a + 1;
	counts[b] = *pos_b + 1;
}

#endif /* ZD_RADIX_H */
