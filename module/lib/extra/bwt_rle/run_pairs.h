/* SPDX-License-Identifier: GPL-2.0-only */
/* Run-length coding as pairs of a symbol and its count, from 1 to 255. */
#ifndef ZD_RUN_PAIRS_H
#define ZD_RUN_PAIRS_H

#include "../../platform.h"

/**
 * struct zd_run_pairs - a text as its runs
 * @symbols: the byte of each run
 * @counts: its length
 * @count: the number of runs
 */
struct zd_run_pairs {
	u8 *symbols;
	u8 *counts;
	u32 count;
};

/* Each array of @pairs needs room for @len entries. */
static inline void zd_to_run_pairs(struct zd_run_pairs *pairs, const u8 *text,
				   u32 len)
{
	u32 pos, run;

	pairs->count = 0;
	for (pos = 0; pos < len; pos += run) {
		run = 1;
		while (run < U8_MAX && pos + run < len &&
		       text[pos + run] == text[pos])
			run++;
		pairs->symbols[pairs->count] = text[pos];
		pairs->counts[pairs->count++] = run;
	}
}

/* Return: false if a count is 0, or they do not add up to @len. */
static inline bool zd_from_run_pairs(const struct zd_run_pairs *pairs, u8 *text,
				     u32 len)
{
	u32 pos = 0, i;

	for (i = 0; i < pairs->count; i++) {
		u32 run = pairs->counts[i];

		if (!run || run > len - pos)
			return false;
		while (run--)
			text[pos++] = pairs->symbols[i];
	}
	return pos == len;
}

#endif /* ZD_RUN_PAIRS_H */
