/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Seeded test data, and the hash by which tests know it again. Both are the same
 * on every machine. Freestanding, like the library.
 */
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

static inline u64 zd_random64(u64 *state)
{
	u64 high = zd_random(state);

	return high << 32 | zd_random(state);
}

/*
 * Add bytes to an FNV-1a hash. With the 32-bit basis and prime, the result's low
 * half is the 32-bit hash.
 */
static inline u64 zd_fnv1a(u64 hash, u64 prime, const u8 *bytes, size_t len)
{
	while (len--)
		hash = (hash ^ *bytes++) * prime;
	return hash;
}

void zd_sample_fill(u8 *out, size_t len, enum zd_sample kind, u64 seed);

#endif /* ZD_SAMPLE_H */
