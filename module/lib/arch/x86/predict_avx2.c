// SPDX-License-Identifier: GPL-2.0-only
/* The first pass of the word parsers, 32 bytes at a time. */
#include "../../page/model/predict.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
/* A lane gets its kind, or 3 if it is missed, and 4 more if it is text. */
static __always_inline __zd_avx2 zd_s32x8 predict_vector(const u8 *plain,
							 long pos, long record,
							 zd_s64x4 text_above,
							 u32 width)
{
	/* A vector from further before the block is all zeros too. */
	zd_u64x4 word = *(const zd_u64x4 *)(plain + pos);
	zd_u64x4 above = *(const zd_u64x4 *)(plain + max(pos - record, -32L));
	zd_u64x4 above2 =
		*(const zd_u64x4 *)(plain + max(pos - 2 * record, -32L));
	zd_s64x4 text = zd_sum_bytes((zd_s8x32)word >= ' ') > text_above;
	zd_s32x8 zero, same, linear;

	if (width == 8) {
		zero = (zd_s32x8)(word == 0);
		same = (zd_s32x8)(word == above);
		linear = (zd_s32x8)(word + above2 == above + above);
	} else {
		zero = (zd_u32x8)word == 0;
		same = (zd_u32x8)word == (zd_u32x8)above;
		linear = (zd_u32x8)word + (zd_u32x8)above2 ==
			 (zd_u32x8)above + (zd_u32x8)above;
	}
	/* A comparison that holds is -1, so each takes 1 from the 3. */
	same |= zero;
	return (((zd_s32x8)text & 4) + 3) + zero + same + (linear | same);
}

static __always_inline __zd_avx2 zd_s16x16 predict_pair(const u8 *plain,
							long pos, long record,
							zd_s64x4 text_above,
							u32 width)
{
	return __builtin_ia32_packssdw256(
		predict_vector(plain, pos, record, text_above, width),
		predict_vector(plain, pos + 32, record, text_above, width));
}

/* Return: a byte for each 4 of the 128 at @pos. */
static __always_inline __zd_avx2 zd_u8x32 predict_four(const u8 *plain,
						       long pos, long record,
						       zd_s64x4 text_above,
						       u32 width)
{
	return (zd_u8x32)__builtin_ia32_permvarsi256(
		(zd_s32x8)__builtin_ia32_packsswb256(
			predict_pair(plain, pos, record, text_above, width),
			predict_pair(plain, pos + 64, record, text_above,
				     width)),
		(zd_s32x8){ 0, 4, 1, 5, 2, 6, 3, 7 });
}

static inline __zd_avx2 struct zd_chunk_bits
predict_chunk_avx2(const struct zd_prediction *p, const u8 *plain, long first,
		   u32 width)
{
	zd_s64x4 text_above = (zd_s64x4){} + (255L * p->printable - 1);
	long record = p->stride * width, pos = first * width;
	zd_u8x32 kinds = predict_four(plain, pos, record, text_above, width);
	struct zd_chunk_bits bits;

	/* An 8-byte word has made the same byte twice. */
	if (width == 8)
		kinds = (zd_u8x32)__builtin_ia32_permdi256(
			(zd_s64x4)__builtin_ia32_packsswb256(
				(zd_s16x16)kinds >> 8,
				(zd_s16x16)predict_four(plain, pos + 128,
							record, text_above,
							width) >>
					8),
			0xd8);
	bits.text = zd_byte_mask((zd_s8x32)kinds > 3);
	kinds &= 3;
	bits.missed = zd_byte_mask(kinds == 3);
	*(zd_u8x32 *)(p->kinds + first) = kinds;
	return bits;
}

#define predict_chunk predict_chunk_avx2
#define zd_count_bits __builtin_popcount
#include "../../page/model/predict_template.h"

__zd_avx2 __zd_flatten void
zd_predict_words_avx2(struct zd_prediction *prediction, const u8 *plain)
{
	predict_template(prediction, plain);
}
#endif
