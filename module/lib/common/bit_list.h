/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turns a bitmap into a list of positions. A loop over the set bits would end
 * with a mispredicted branch for every word of the bitmap; this has none.
 */
#ifndef ZD_BIT_LIST_H
#define ZD_BIT_LIST_H

#include "bits.h"

/**
 * struct zd_nibble_lists - the set bits of each nibble
 * @positions: their positions, as four u16 in the machine's order
 * @sizes: the bytes that those take
 */
struct zd_nibble_lists {
	union {
		u16 each[4];
		u64 all;
	} positions[16];
	unsigned long sizes[16];
};

extern const struct zd_nibble_lists zd_nibble_lists;

/*
 * Append @first plus the position of each set bit. Up to 4 entries after the
 * last are overwritten.
 *
 * Return: the list's new end.
 */
static __always_inline u16 *zd_list_bits(u16 *list, u32 bits, u32 first)
{
	u64 firsts = ZD_EACH_LANE(first);
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < 32; i += 4, bits >>= 4, firsts += ZD_EACH_LANE(4)) {
		size_t nibble = bits & 15;
		u64 positions = zd_nibble_lists.positions[nibble].all + firsts;

		__builtin_memcpy(list, &positions, sizeof(positions));
		list = (void *)list + zd_nibble_lists.sizes[nibble];
	}
	return list;
}

#ifndef zd_count_bits
/* The kernel's hweight32() is a call on some processors. */
static __always_inline u32 zd_count_bits(u32 bits)
{
	bits -= bits >> 1 & 0x55555555;
	bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
	return ((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}
#endif

#endif /* ZD_BIT_LIST_H */
