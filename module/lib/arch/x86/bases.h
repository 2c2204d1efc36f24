/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of page/model/bases.h, and others that the decoders of words share. */
#ifndef ZD_X86_BASES_H
#define ZD_X86_BASES_H

#include "../../page/model/predict.h"
#include "avx2.h"

static inline __zd_avx2 u32 zd_kinds_from_avx2(const u8 *kinds, u32 least)
{
	return zd_byte_mask(*(const zd_s8x32 *)kinds > (s8)(least - 1));
}

static inline __zd_avx2 u32 zd_text_kinds_avx2(const u8 *kinds)
{
	return zd_byte_mask(*(const zd_u8x32 *)kinds == ZD_WORD_TEXT);
}

#define zd_kinds_from zd_kinds_from_avx2
#define zd_text_kinds zd_text_kinds_avx2
#define zd_count_bits __builtin_popcount

/* The sum of the bytes up to and including each, within each half. */
static __always_inline __zd_avx2 zd_u8x32 zd_running_sums(zd_u8x32 bytes)
{
	const zd_u64x4 last_of_low = { ~0ULL, ZD_EACH_BYTE(7), ~0ULL,
				       ZD_EACH_BYTE(7) };
	zd_u64x4 sums = (zd_u64x4)bytes;

	sums += sums << 8;
	sums += sums << 16;
	sums += sums << 32;
	return (zd_u8x32)sums + zd_shuffle(sums, last_of_low);
}

/*
 * For 16 words at @positions, the position of each one's base, plus 1; 0 is the
 * zero before the block. @base has an enum zd_word_base for each. @above and the
 * *@distances count words back, less 1. The latter starts at the current one, and
 * is moved on past those that are taken; 16 entries after them are read.
 */
static __always_inline __zd_avx2 zd_u16x16
zd_base_sources(zd_s16x16 base, zd_u16x16 positions, zd_u16x16 above,
		const u16 **distances)
{
	zd_s16x16 refers = base == ZD_BASE_NOVEL;
	u32 bits = zd_byte_mask(refers) & 0x55555555;
	const u16 *low = *distances,
		  *high = low + __builtin_popcount(bits & 0xffff);
	/* The byte of each word's distance before it refers, if it does. */
	zd_u8x32 from = zd_running_sums((zd_u8x32)(refers & 2)) -
			((zd_u8x32)refers & 2) +
			(zd_u8x32)((zd_s16x16){} + 0x100);
	/* Each half has nine distances to choose from, and a shuffle takes eight. */
	zd_u8x32 back =
		zd_blend(zd_shuffle(zd_load_halves(low, high), from),
			 zd_shuffle(zd_load_halves(low + 1, high + 1), from),
			 (zd_u8x32)refers);

	*distances += __builtin_popcount(bits);
	back = zd_blend((zd_u8x32)above, back,
			(zd_u8x32)(base > ZD_BASE_ABOVE));
	return zd_subtract_to_zero(
		positions, (zd_u16x16)back | (zd_u16x16)(base == ZD_BASE_ZERO));
}

#define ZD_FIRST_POSITIONS \
	{ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 }

#endif /* ZD_X86_BASES_H */
