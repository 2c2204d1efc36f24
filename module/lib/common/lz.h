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
static __always_inline u32 zd_equal_bytes(const u8 *p, size_t offset)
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
static __always_inline u32 zd_equal_run(const u8 *p, size_t offset)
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

#define ZD_COPY_STEP 24

static __always_inline void zd_copy_step(u8 *to, const u8 *from)
{
	put_unaligned_le64(get_unaligned_le64(from), to);
	put_unaligned_le64(get_unaligned_le64(from + 8), to + 8);
	put_unaligned_le64(get_unaligned_le64(from + 16), to + 16);
}

/*
 * Copy bytes, from another buffer or from at least 8 bytes back. Up to 32 more
 * are read and overwritten.
 */
static __always_inline void zd_copy_literals(u8 *to, const u8 *from, size_t len)
{
	size_t pos;

	zd_copy_step(to, from);
	for (pos = ZD_COPY_STEP; unlikely(pos < len); pos += ZD_COPY_STEP)
		zd_copy_step(to + pos, from + pos);
}

/* Repeat the @period bytes before @to, at most 8, up to @end and a little past. */
static __always_inline void zd_repeat_pattern(u8 *to, size_t period,
					      const u8 *end)
{
	/* Nibble p - 1 is the largest multiple of p that is at most 8. */
	size_t step = 0x87658688U >> 4 * (period - 1) & 15, bits;
	u64 pattern = get_unaligned_le64(to - 8) >> (64 - 8 * period);

	for (bits = 8 * period; bits < 64; bits *= 2)
		pattern |= pattern << bits;
	for (; to < end; to += 4 * step) {
		put_unaligned_le64(pattern, to);
		put_unaligned_le64(pattern, to + step);
		put_unaligned_le64(pattern, to + 2 * step);
		put_unaligned_le64(pattern, to + 3 * step);
	}
}

/*
 * Copy a match. Up to 32 bytes after it are overwritten, and the 8 before it are
 * read even if @offset is less.
 */
static __always_inline void zd_copy_match(u8 *to, size_t offset, size_t len)
{
	if (unlikely(offset <= 8))
		zd_repeat_pattern(to, offset, to + len);
	else
		zd_copy_literals(to, to - offset, len);
}

#endif /* ZD_LZ_H */
