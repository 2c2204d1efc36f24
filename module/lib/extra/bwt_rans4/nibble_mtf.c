// SPDX-License-Identifier: GPL-2.0-only
/* The whole list is one word, with its front in the lowest four bits. */
#include "nibble_mtf.h"

#define FIRST_LIST 0xfedcba9876543210ULL
#define NIBBLE_ONES 0x1111111111111111ULL

static u64 move_to_front(u64 list, u32 rank, u8 nibble)
{
	u64 moved = U64_MAX >> (60 - 4 * rank);

	return (list & ~moved) | (list << 4 & moved) | nibble;
}

void zd_nibble_mtf_encode(u8 *nibbles, u32 count)
{
	u64 list = FIRST_LIST;
	u32 i;

	for (i = 0; i < count; i++) {
		u64 diff = list ^ nibbles[i] * NIBBLE_ONES;
		u64 zeros = (diff - NIBBLE_ONES) & ~diff & 8 * NIBBLE_ONES;
		u32 rank = __ffs64(zeros) / 4;

		list = move_to_front(list, rank, nibbles[i]);
		nibbles[i] = rank;
	}
}

void zd_nibble_mtf_decode(u8 *ranks, u32 count)
{
	u64 list = FIRST_LIST;
	u32 i;

	for (i = 0; i < count; i++) {
		u8 nibble = list >> 4 * ranks[i] & 0xf;

		list = move_to_front(list, ranks[i], nibble);
		ranks[i] = nibble;
	}
}
