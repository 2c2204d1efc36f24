/* SPDX-License-Identifier: GPL-2.0-only */
/* A number below 2^16 as a symbol for its top four bits, and the rest raw. */
#ifndef ZD_NUMBERS_H
#define ZD_NUMBERS_H

#include "bit_stream.h"
#include "bits.h"

#define ZD_NUMBER_SYMBOLS 112

static inline void zd_split_numbers(const u16 *numbers, u32 count, u8 *symbols,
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

/*
 * @symbols must be below ZD_NUMBER_SYMBOLS, and the @raw_len bytes of @in be
 * padded. Return: false if they run out.
 */
static inline bool zd_join_numbers(u16 *numbers, u32 count, const u8 *symbols,
				   struct zd_bit_reader *in, u32 raw_len)
{
	struct zd_bit_reader raw = *in;
	u32 i;

	for (i = 0; i < count; i++) {
		u32 symbol = symbols[i], bits = symbol / 8 - (symbol >= 8);

		numbers[i] = (symbol - 8 * bits) << bits |
			     zd_take_bits(&raw, bits);
		if (raw.position > 8 * raw_len)
			return false;
	}
	*in = raw;
	return true;
}

#endif /* ZD_NUMBERS_H */
