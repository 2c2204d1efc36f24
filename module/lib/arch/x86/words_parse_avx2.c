// SPDX-License-Identifier: GPL-2.0-only
/* The word parser, with a first pass that compares 32 bytes at a time. */
#include "../../page/model/words_chunk.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
/* 0xff in the byte of each bit of @bits that is set. */
static __always_inline __zd_avx2 zd_u8x32 spread_bits(u32 bits)
{
	const zd_u64x4 byte_of = { 0, ZD_EACH_BYTE(1), ZD_EACH_BYTE(2),
				   ZD_EACH_BYTE(3) };
	const zd_u8x32 bit_of = (zd_u8x32)((zd_u64x4){} + 0x8040201008040201);
	zd_u8x32 bytes = (zd_u8x32)__builtin_ia32_pshufb256(
		(zd_charx32)((zd_u32x8){} + bits), (zd_charx32)byte_of);

	return (zd_u8x32)((bytes & bit_of) == bit_of);
}

static __always_inline __zd_avx2 u32 equal_words(zd_u64x4 a, zd_u64x4 b,
						 u32 width)
{
	return width == 8 ? zd_lane_mask64((zd_s64x4)(a == b)) :
			    zd_lane_mask((zd_u32x8)a == (zd_u32x8)b);
}

static inline __zd_avx2 u32 predict_chunk_avx2(const struct zd_words *words,
					       const u8 *plain, long first,
					       u32 text, u32 width)
{
	long record = words->stride * width, pos = first * width;
	u32 zero = 0, same = 0, linear = 0, i;

	if (first + CHUNK > words->count)
		return predict_chunk(words, plain, first, text, width);

#pragma GCC unroll 8
	for (i = 0; i < CHUNK; i += 32 / width) {
		/* A vector from further before the block is all zeros too. */
		zd_u64x4 word = *(const zd_u64x4 *)(plain + pos);
		zd_u64x4 above =
			*(const zd_u64x4 *)(plain + max(pos - record, -32L));
		zd_u64x4 above2 = *(
			const zd_u64x4 *)(plain + max(pos - 2 * record, -32L));
		zd_u64x4 next = above + above - above2;

		if (width == 4)
			next = (zd_u64x4)((zd_u32x8)above + (zd_u32x8)above -
					  (zd_u32x8)above2);
		zero |= equal_words(word, (zd_u64x4){}, width) << i;
		same |= equal_words(word, above, width) << i;
		linear |= equal_words(word, next, width) << i;
		pos += 32;
	}
	*(zd_u8x32 *)(words->kinds + first) =
		(spread_bits((same & ~zero) | text) & ZD_WORD_ABOVE) |
		(spread_bits(~(same | zero) | text) & ZD_WORD_LINEAR);
	return ~(zero | same | linear | text);
}

#define predict_chunk predict_chunk_avx2
#include "../../page/model/words_parse_template.h"

__zd_avx2 __zd_flatten void zd_parse_words_avx2(struct zd_words *words,
						const u8 *plain,
						const u64 *is_text, u16 *index)
{
	parse_words_template(words, plain, is_text, index);
}
#endif
