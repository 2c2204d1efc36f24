// SPDX-License-Identifier: GPL-2.0-only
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

void zd_split_numbers(const u16 *numbers, u32 count, u8 *symbols,
		      struct zd_bit_writer *out)
{
	struct zd_bit_writer raw = *out;
	u32 i;

	for (i = 0; i < count; i++) {
		u32 number = numbers[i], bits = zd_highest_bit(number | 8) - 3;

		symbols[i] = 8 * bits + (number >> bits);
		zd_put_bits(&raw, number & ((1U << bits) - 1), bits);
	}
	*out = raw;
}

bool zd_join_numbers(u16 *numbers, u32 count, const u8 *symbols,
		     struct zd_bit_reader *in, u32 raw_len)
{
	struct zd_bit_reader raw = *in;
	u32 i;

	for (i = 0; i < count; i++) {
		const struct number_range *range = &ranges[symbols[i]];

		numbers[i] = range->lowest | (zd_peek_bits(&raw) & range->mask);
		raw.position += range->bits;
		if (raw.position > 8 * raw_len)
			return false;
	}
	*in = raw;
	return true;
}
