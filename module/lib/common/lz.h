/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Comparing and copying bytes, for the coders of literals and matches. A port may
 * put its own steps in place of these before it includes a template.
 */
#ifndef ZD_LZ_H
#define ZD_LZ_H

#include "bits.h"

/* Bytes that are compared at once. */
#define ZD_WINDOW 32

/* A bit for each of the ZD_WINDOW bytes at @p that equals the one @offset before. */
static __always_inline u32 zd_equal_bytes(const u8 *p, u32 offset)
{
	u32 different = 0, i;

	for (i = 0; i < ZD_WINDOW; i += 8)
		different |= zd_gather_flags(zd_flag_nonzero(
				     get_unaligned_le64(p + i) ^
				     get_unaligned_le64(p + i - offset)))
			     << i;
	return ~different;
}

/* How many of those are equal before the first that is not. */
static __always_inline u32 zd_equal_run(const u8 *p, u32 offset)
{
	u32 i;

	for (i = 0; i < ZD_WINDOW; i += 8) {
		u64 different = get_unaligned_le64(p + i) ^
				get_unaligned_le64(p + i - offset);

		if (different)
			return i + __ffs64(different) / 8;
	}
	return ZD_WINDOW;
}

/* Copy bytes that do not overlap. Up to 32 more are read and overwritten. */
static __always_inline void zd_copy_literals(u8 *to, const u8 *from, size_t len)
{
	size_t pos = 0;

	do {
		put_unaligned_le64(get_unaligned_le64(from + pos), to + pos);
		put_unaligned_le64(get_unaligned_le64(from + pos + 8),
				   to + pos + 8);
		put_unaligned_le64(get_unaligned_le64(from + pos + 16),
				   to + pos + 16);
		pos += 24;
	} while (pos < len);
}

/* Copy a match. Up to 32 bytes after it are overwritten. */
static __always_inline void zd_copy_match(u8 *to, u32 offset, u32 len)
{
	const u8 *from = to - offset, *end = to + len;
	u32 i;

	if (unlikely(offset < 8)) {
		/* Repeat the pattern until whole words can be copied. */
		for (i = 0; i < 8; i++)
			to[i] = from[i];
		to += 8;
		from = to - offset * (7 / offset + 1);
	}
	do {
		put_unaligned_le64(get_unaligned_le64(from), to);
		put_unaligned_le64(get_unaligned_le64(from + 8), to + 8);
		put_unaligned_le64(get_unaligned_le64(from + 16), to + 16);
		from += 24;
		to += 24;
	} while (to < end);
}

#endif /* ZD_LZ_H */
