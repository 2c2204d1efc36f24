// SPDX-License-Identifier: GPL-2.0-only
/* Finds text, and counts the features of a block, 32 bytes at a time. */
#include "../../page/features.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static __always_inline __zd_avx2 zd_s64x4 text_lanes(zd_s8x32 bytes,
						     u32 printable)
{
	zd_charx32 flags = (zd_charx32)(bytes >= ' ') & 1;

	return (zd_s64x4)__builtin_ia32_psadbw256(flags, (zd_charx32){}) >
	       (s64)printable - 1;
}

__zd_avx2 u64 zd_text_bits_avx2(const u8 *p, u32 count, u32 printable)
{
	u64 bits = 0;
	u32 i;

	/* Words past the last lie in the padding, and are not text. */
	for (i = 0; i < count; i += 4)
		bits |= (u64)zd_lane_mask64(text_lanes(
				*(const zd_s8x32 *)(p + 8 * i), printable))
			<< i;
	return bits;
}

__zd_avx2 void zd_count_rows_avx2(struct zd_byte_counts *counts, const u8 *p,
				  u32 rows, u32 step)
{
	zd_s8x32 zero = {}, high = {}, as4 = {}, as8 = {}, texts = {};
	zd_s8x32 others = {};

	/* Counts are unsigned: comparisons give -1, and are subtracted. */
#define COUNT(sum, flags) \
	((sum) = (zd_s8x32)((zd_u8x32)(sum) - (zd_u8x32)(flags)))
	for (; rows; rows--, p += step) {
		zd_s8x32 x = *(const zd_s8x32 *)p;
		zd_s64x4 text = text_lanes(x, ZD_FEATURE_PRINTABLE);
		zd_s8x32 binary = (zd_s8x32) ~(text | ((zd_s64x4)x == 0));
		zd_s8x32 set = binary & ~(x == 0);

		COUNT(texts, text);
		COUNT(others, binary);
		COUNT(zero, binary ^ set);
		COUNT(high, binary & (x < 0));
		COUNT(as4, set & (x == *(const zd_s8x32 *)(p - 4)));
		COUNT(as8, set & (x == *(const zd_s8x32 *)(p - 8)));
	}
	*(zd_s8x32 *)counts->traits[ZD_TRAIT_ZERO] = zero;
	*(zd_s8x32 *)counts->traits[ZD_TRAIT_HIGH] = high;
	*(zd_s8x32 *)counts->traits[ZD_TRAIT_AS_4_BEFORE] = as4;
	*(zd_s8x32 *)counts->traits[ZD_TRAIT_AS_8_BEFORE] = as8;
	*(zd_s8x32 *)counts->text = texts;
	*(zd_s8x32 *)counts->binary = others;
}
#endif
