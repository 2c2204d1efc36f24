// SPDX-License-Identifier: GPL-2.0-only
/* Moves all the digits of a word at once, by a shuffle. */
#include "../../page/rans/rans_words.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
typedef u64 u64x2 __zd_vector(16);

/* For each byte of a word, which of the mask's digits it is, or 0x80. */
#define RANK(mask, place)                                        \
	((u64)((mask) >> (place) & 1 ?                           \
		       __builtin_popcount((mask) % BIT(place)) : \
		       0x80)                                     \
	 << 8 * (place))
#define RANKS(m)                                                          \
	(RANK(m, 0) + RANK(m, 1) + RANK(m, 2) + RANK(m, 3) + RANK(m, 4) + \
	 RANK(m, 5) + RANK(m, 6) + RANK(m, 7))

static const u64 ranks_of[256] = { ZD_EVERY_BYTE(RANKS) };

static __always_inline __zd_avx2 u64x2 shuffle(u64 bytes, u64 from)
{
	return (u64x2)__builtin_ia32_pshufb128((zd_charx16)(u64x2){ bytes },
					       (zd_charx16)(u64x2){ from });
}

static __always_inline __zd_avx2 void
scatter(u8 *plain, const struct zd_word_arrays *arrays, u32 width)
{
	const u8 *digits = arrays->digits, *masks = arrays->word_masks;
	const u16 *positions = arrays->digit_words;
	size_t count = arrays->digit_word_count, i;

#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		u64x2 word =
			shuffle(get_unaligned_le64(digits), ranks_of[masks[i]]);

		digits += __builtin_popcount(masks[i]);
		zd_set_word(
			plain, positions[i], width,
			((word ^ ZD_EACH_BYTE(0x80)) - ZD_EACH_BYTE(0x80))[0]);
	}
}

__zd_avx2 void zd_scatter_digits_avx2(u8 *plain,
				      const struct zd_word_arrays *arrays,
				      u32 width)
{
	if (width == 8)
		scatter(plain, arrays, 8);
	else
		scatter(plain, arrays, 4);
}

/* The contexts of a word's digits hold their places, so they pick its bytes. */
__zd_avx2 void zd_gather_digits_avx2(const u8 *words,
				     const struct zd_word_arrays *arrays,
				     u32 width)
{
	const u8 *contexts = arrays->digit_contexts,
		 *masks = arrays->word_masks;
	size_t count = arrays->digit_word_count, taken = 0, i;
	const u16 *positions = arrays->digit_words;
	u8 *digits = arrays->digits;

#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		u64 places = get_unaligned_le64(contexts + taken) &
			     ZD_EACH_BYTE(ZD_DIGIT_PLACE);

		put_unaligned_le64(
			shuffle(get_unaligned_le64(
					words + (size_t)positions[i] * width),
				places)[0],
			digits + taken);
		taken += __builtin_popcount(masks[i]);
	}
}
#endif
