/* SPDX-License-Identifier: GPL-2.0-only */
/* Streams that every later version must decode: see Documentation/internals/fuzzing.rst. */
#ifndef ZD_GOLDEN_H
#define ZD_GOLDEN_H

#include "../../module/core/sample.h"

/**
 * struct zd_golden - one stream
 * @algorithm: the name of the algorithm that made it
 * @len: the length of what it decodes to
 * @hash: zd_golden_hash() of that, so that no generator has to be kept
 * @hex: its bytes
 */
struct zd_golden {
	const char *algorithm;
	u32 len;
	u64 hash;
	const char *hex;
};

/* 64-bit FNV-1a. */
static inline u64 zd_golden_hash(const u8 *bytes, size_t len)
{
	return zd_fnv1a(0xcbf29ce484222325, 0x100000001b3, bytes, len);
}

/* Return: the stream's length. */
static inline size_t zd_golden_bytes(const struct zd_golden *golden, u8 *out)
{
	size_t i;

	for (i = 0; golden->hex[i]; i++) {
		char c = golden->hex[i];
		u8 digit = c >= 'a' ? c - 'a' + 10 : c - '0';

		out[i / 2] = i % 2 ? out[i / 2] | digit : digit << 4;
	}
	return i / 2;
}

#endif /* ZD_GOLDEN_H */
