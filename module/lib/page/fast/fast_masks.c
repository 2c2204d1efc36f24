// SPDX-License-Identifier: GPL-2.0-only
/* The tables that follow from the list of masks. */
#include "fast_words.h"

#define TOP(m) (31 - __builtin_clz((m) | 1))
#define MIDDLE_BITS(m) ((m) & ((1 << TOP(m)) - 1) & ~1)
#define MIDDLES(m) __builtin_popcount(MIDDLE_BITS(m))
#define FIRST_MIDDLE(m) __builtin_ctz(MIDDLE_BITS(m) | 0x80)

#define TAKE_APART(index, m, unused)                           \
	{                                                      \
		.middle_bytes = BIT_ULL(8 * MIDDLES(m)) - 1,   \
		.middle_factor = BIT_ULL(8 * FIRST_MIDDLE(m)), \
		.top_factor = (u64)((m) > 1) << 8 * TOP(m),    \
		.lows = (m) % 2,                               \
		.tops = (m) > 1,                               \
		.middles = MIDDLES(m),                         \
		.middle_shift = 8 * FIRST_MIDDLE(m),           \
		.top_shift = 8 * TOP(m),                       \
		.narrow_middles = MIDDLES((m) & 0x0f),         \
	},

/* clang-format off */
const struct zd_fast_mask zd_fast_masks[ZD_FAST_MASKS] = {
	ZD_EACH_FAST_MASK(TAKE_APART, 0)
};

/* clang-format on */

/* The order that fast_words.h relies on, and middle digits without a gap. */
#define SORTED(index, m, unused)                                            \
	static_assert(                                                      \
		((m) == 0) == ((index) < ZD_FIRST_WITH_DIGITS) &&           \
		((m) > 1) == ((index) >= ZD_FIRST_WITH_TOP) &&              \
		((m) && !((m) % 2)) == ((index) >= ZD_FIRST_WITHOUT_LOW) && \
		MIDDLE_BITS(m) >> FIRST_MIDDLE(m) == (1 << MIDDLES(m)) - 1);
ZD_EACH_FAST_MASK(SORTED, 0)

/* The KUnit suite zdense-fast holds this to the list. */
/* clang-format off */
const u8 zd_covering_mask[256] = {
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 30,
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 30,
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 30,
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 29,
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 30,
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 30,
	18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 18, 31, 18, 18, 17, 30,
	18, 18, 18, 31, 18, 18, 18, 31, 16, 16, 16, 16, 15, 15, 15, 29,
	14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 17, 28,
	14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 17, 28,
	14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 17, 28,
	14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 14, 31, 14, 14, 17, 29,
	13, 13, 13, 27, 13, 13, 13, 27, 13, 13, 13, 27, 13, 13, 12, 26,
	13, 13, 13, 27, 13, 13, 13, 27, 13, 13, 13, 27, 13, 13, 12, 26,
	11, 11, 11, 27, 11, 11, 11, 27, 10, 10, 10, 10,  9,  9,  8, 25,
	 7, 24,  6, 23,  7, 24,  6, 22,  5, 21,  4, 20,  3, 19,  2,  1,
};

/* clang-format on */
