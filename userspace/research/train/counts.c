// SPDX-License-Identifier: GPL-2.0-only
/* Turns symbol counts into shares of the rANS coder's slots. */
#include <stdlib.h>

#include "train.h"

/*
 * Each slot goes to the symbol that it saves most bits. The saving is close to
 * count / (slots + 1/2), which integers compare alike on every machine. The
 * one added to each count spreads the slots of a context that was never seen.
 */
void normalise_counts(const u64 *counts, u32 symbols, u32 total, u32 *slots)
{
	u32 given, i;

	assert(symbols && symbols <= total);
	for (i = 0; i < symbols; i++)
		slots[i] = 1;
	for (given = symbols; given < total; given++) {
		u32 best = 0;

		for (i = 1; i < symbols; i++)
			if ((counts[i] + 1) * (2 * slots[best] + 1) >
			    (counts[best] + 1) * (2 * slots[i] + 1))
				best = i;
		slots[best]++;
	}
}

/* The trifle added to each count spreads a context that was never seen. */
void counts_to_sums(const double *counts, u32 symbols, u32 total, u16 *sums)
{
	const double trifle = 1e-3;
	double all = 0, sum = 0;
	u32 i;

	for (i = 0; i < symbols; i++)
		all += counts[i] + trifle;
	for (i = 0; i < symbols; i++) {
		sum += counts[i] + trifle;
		sums[i] = total * sum / all + 0.5;
	}
}
