// SPDX-License-Identifier: GPL-2.0-only
/* Moves all the digits of a word at once, by a table look-up. */
#include "../../page/rans/rans_words.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
static __always_inline void
scatter(u8 *plain, const struct zd_word_arrays *arrays, u32 width)
{
	const uint8x8_t own = vget_low_u8(ZD_LANE_BITS),
			up_to_own = own + own - 1;
	const u8 *digits = arrays->digits, *masks = arrays->word_masks;
	const u16 *positions = arrays->digit_words;
	size_t count = arrays->digit_word_count, i;

	for (i = 0; i < count; i++) {
		uint8x8_t mask = vld1_dup_u8(masks + i);
		uint8x8_t taken = vcnt_u8(mask & up_to_own);
		/* A place without a digit looks past the table, and gets 0. */
		uint8x8_t from = (taken - 1) | ~vtst_u8(mask, own);
		uint8x8_t word = vqtbl1_u8(
			vcombine_u8(vld1_u8(digits), vdup_n_u8(0)), from);

		digits += vget_lane_u8(taken, 7);
		zd_set_word(plain, positions[i], width,
			    vget_lane_u64((uint64x1_t)(word ^ 0x80), 0) -
				    ZD_EACH_BYTE(0x80));
	}
}

void zd_scatter_digits_neon(u8 *plain, const struct zd_word_arrays *arrays,
			    u32 width)
{
	if (width == 8)
		scatter(plain, arrays, 8);
	else
		scatter(plain, arrays, 4);
}

/* The contexts of a word's digits hold their places, so they pick its bytes. */
void zd_gather_digits_neon(const u8 *words, const struct zd_word_arrays *arrays,
			   u32 width)
{
	const u8 *contexts = arrays->digit_contexts,
		 *masks = arrays->word_masks;
	size_t count = arrays->digit_word_count, taken = 0, i;
	const u16 *positions = arrays->digit_words;
	u8 *digits = arrays->digits;

	for (i = 0; i < count; i++) {
		uint8x8_t word = vld1_u8(words + (size_t)positions[i] * width);
		uint8x8_t places = vld1_u8(contexts + taken) &
				   (u8)ZD_DIGIT_PLACE;

		vst1_u8(digits + taken,
			vqtbl1_u8(vcombine_u8(word, vdup_n_u8(0)), places));
		taken += vget_lane_u8(vcnt_u8(vld1_dup_u8(masks + i)), 0);
	}
}
#endif
