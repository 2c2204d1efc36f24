// SPDX-License-Identifier: GPL-2.0-only
/* Splits and joins numbers in groups, with one access to the raw bits for each. */
#include "../../common/bits.h"
#include "numbers.h"

/* The numbers that a symbol stands for. */
struct number_range {
	u16 lowest;
	u16 mask;
	u32 bits;
};

#define RAW_BITS(symbol) ((symbol) / 8 - ((symbol) >= 8))
#define RANGE(s)                                                        \
	{ ((s) - 8 * RAW_BITS(s)) << RAW_BITS(s), BIT(RAW_BITS(s)) - 1, \
	  RAW_BITS(s) }

static const struct number_range ranges[ZD_NUMBER_SYMBOLS] = {
	ZD_64_FROM(RANGE, 0), ZD_16_FROM(RANGE, 64), ZD_16_FROM(RANGE, 80),
	ZD_16_FROM(RANGE, 96)
};

/* The raw bits of this many numbers are written or read at once. */
#define GROUP 4

static_assert(GROUP * 12 <= ZD_MAX_BIT_FIELD);

void zd_split_numbers(u16 *numbers, u32 count, u8 *symbols,
		      struct zd_bit_writer *out)
{
	struct zd_bit_writer raw = *out;
	size_t first, i;

	/* Zeros have no raw bits, so they can fill up the last group. */
	put_unaligned_le64(0, numbers + count);
	for (first = 0; first < count; first += GROUP) {
#pragma GCC unroll 4
		for (i = 0; i < GROUP; i++) {
			u32 number = numbers[first + i], bits, symbol;

			OPTIMIZER_HIDE_VAR(number);
			bits = zd_highest_bit(number | 8) - 3;
			symbol = 8 * bits + (number >> bits);
			symbols[first + i] = symbol;
			raw.pending |= (u64)(number & ranges[symbol].mask)
				       << raw.count;
			raw.count += bits;
		}
		zd_put_bits(&raw, 0, 0);
	}
	*out = raw;
}

bool zd_join_numbers(u16 *numbers, u32 count, u8 *symbols,
		     struct zd_bit_reader *in, u32 raw_len)
{
	struct zd_bit_reader raw = *in;
	size_t first, i;

	put_unaligned_le32(0, symbols + count);
	for (first = 0; first < count; first += GROUP) {
		u64 bits = zd_peek_bits(&raw);

#pragma GCC unroll 4
		for (i = 0; i < GROUP; i++) {
			const struct number_range *range =
				&ranges[symbols[first + i]];
			u32 taken = range->bits;

			numbers[first + i] = range->lowest |
					     (bits & range->mask);
			bits >>= taken;
			raw.position += taken;
		}
		if (raw.position > 8 * raw_len)
			return false;
	}
	*in = raw;
	return true;
}
