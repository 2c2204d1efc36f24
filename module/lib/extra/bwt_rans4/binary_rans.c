// SPDX-License-Identifier: GPL-2.0-only
/*
 * A state is cut down to between a bit's slot count and twice it before that
 * bit is coded. So the quotient in the rANS step is 1, and nothing divides.
 */
#include "binary_rans.h"

bool zd_binary_rans_encode(struct zd_binary_rans *coder, const u8 *nibbles,
			   u32 count, struct zd_bit_writer *writer,
			   const u8 *limit)
{
	u32 total = 4 * count, zeros = total, state = total, i, shift;

	for (i = 0; i < count; i++)
		zeros -= hweight32(nibbles[i]);
	for (i = 0; i < count && writer->next < limit; i++) {
		for (shift = 4; shift--;) {
			u32 bit = nibbles[i] >> shift & 1;
			u32 slots = bit ? total - zeros : zeros;
			u32 shed = fls(state) - fls(slots);

			shed -= state >> shed < slots;
			zd_put_bits(writer, state & (BIT(shed) - 1), shed);
			state = total + bit * zeros + (state >> shed) - slots;
		}
	}
	zd_put_bits(writer, state - total, fls(total - 1));
	zd_put_bits(writer, zeros, fls(total));
	coder->zeros = zeros;
	coder->state = state;
	return writer->next < limit;
}

bool zd_binary_rans_decode(struct zd_bit_reader *reader, u8 *nibbles, u32 count)
{
	u32 total = 4 * count, zeros, state, i, shift;

	if (reader->position < fls(total) + fls(total - 1))
		return false;
	zeros = zd_take_bits_backwards(reader, fls(total));
	state = total + zd_take_bits_backwards(reader, fls(total - 1));
	if (zeros > total || state >= 2 * total)
		return false;

	for (i = count; i--;) {
		nibbles[i] = 0;
		for (shift = 0; shift < 4; shift++) {
			u32 slot = state - total, bit = slot >= zeros;

			nibbles[i] |= bit << shift;
			state = bit ? total - zeros + slot - zeros :
				      zeros + slot;
			while (state < total) {
				if (!reader->position)
					return false;
				state = 2 * state +
					zd_take_bits_backwards(reader, 1);
			}
		}
	}
	return state == total;
}
