/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded test data, the same on every machine. Freestanding, like the library. */
#ifndef ZD_SAMPLE_H
#define ZD_SAMPLE_H

#include "../lib/platform.h"

/* Each kind suits another method. */
enum zd_sample {
	ZD_SAMPLE_RECORDS,
	ZD_SAMPLE_TEXT,
	ZD_SAMPLE_READINGS,
	ZD_SAMPLE_SMALL_BYTES,
	ZD_SAMPLE_NOISE,
	ZD_SAMPLE_KINDS
};

/* The high half of a linear congruential generator, with Knuth's constants. */
static inline u32 zd_random(u64 *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state >> 32;
}

void zd_sample_fill(u8 *out, size_t len, enum zd_sample kind, u64 seed);

#endif /* ZD_SAMPLE_H */
