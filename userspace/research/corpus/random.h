/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef CORPUS_RANDOM_H
#define CORPUS_RANDOM_H

#include <zdense_shim.h>

static inline u64 random_next(u64 *state)
{
	u64 z = *state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return z ^ z >> 31;
}

static inline u64 random_below(u64 *state, u64 limit)
{
	return random_next(state) % limit;
}

#endif /* CORPUS_RANDOM_H */
