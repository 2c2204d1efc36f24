/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Steps over a chunk of kinds that the decoders of words share. zdense-fast's
 * tokens count as kinds here; all are below 128. A port may put its own steps in
 * place of those under #ifndef before it includes this.
 */
#ifndef ZD_BASES_H
#define ZD_BASES_H

#include "predict.h"

/* Flag those of eight kinds that are @least or more. */
static __always_inline u64 zd_flag_from(u64 kinds, u32 least)
{
	return (kinds + ZD_EACH_BYTE(0x80 - least)) & ZD_EACH_BYTE(0x80);
}

#ifndef zd_kinds_from
/* A bit for each kind of a chunk that, XORed with @flip, is @least or more. */
static __always_inline u32 zd_flipped_kinds_from(const u8 *kinds, u32 flip,
						 u32 least)
{
	u32 bits = 0, i;

#pragma GCC unroll 4
	for (i = 0; i < ZD_CHUNK; i += 8)
		bits |= zd_gather_flags(
				zd_flag_from(get_unaligned_le64(kinds + i) ^
						     ZD_EACH_BYTE(flip),
					     least))
			<< i;
	return bits;
}

/* A bit for each kind of a chunk that is @least or more. */
static __always_inline u32 zd_kinds_from(const u8 *kinds, u32 least)
{
	return zd_flipped_kinds_from(kinds, 0, least);
}

/* A bit for each kind of a chunk that is text. */
static __always_inline u32 zd_text_kinds(const u8 *kinds)
{
	return ~zd_flipped_kinds_from(kinds, ZD_WORD_TEXT, 1);
}
#endif

/*
 * Make each word of text a difference from zero. Zeros fill up the last chunk. The
 * kinds call for exactly @text_len bytes, but memory safety does not rest on that.
 */
static __always_inline void zd_place_text(u8 *kinds, size_t count, u8 *plain,
					  const u8 *text, size_t text_len,
					  u32 width)
{
	size_t taken = 0, first;
	u32 bits;

	for (first = 0; first < count; first += ZD_CHUNK) {
		for (bits = zd_text_kinds(kinds + first);
		     bits && taken < text_len; bits &= bits - 1) {
			size_t i = first + zd_lowest_bit(bits);

			zd_set_word(plain, i, width,
				    zd_word(text + taken, 0, width));
			taken += width;
			kinds[i] = ZD_WORD_ZERO;
		}
	}
}

#endif /* ZD_BASES_H */
