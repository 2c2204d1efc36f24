/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Adaptive counts of 16 symbols, kept as a cumulative distribution (CDF), so
 * that they can be added, scaled and searched a whole vector at a time.
 */
#ifndef ZD_CDF_H
#define ZD_CDF_H

#include "bits.h"
#include "rans.h"

#define ZD_NIBBLES 16
#define ZD_QUADS (ZD_NIBBLES / 4)

/**
 * struct zd_cdf - counts of 16 symbols
 * @sums: for each symbol, its count plus those of all lower symbols
 * @quads: the same, four at a time; no sum ever carries into its neighbour
 */
struct zd_cdf {
	union {
		u16 sums[ZD_NIBBLES];
		u64 quads[ZD_QUADS];
	};
};

static __always_inline u32 zd_cdf_total(const struct zd_cdf *counts)
{
	return counts->sums[ZD_NIBBLES - 1];
}

/* Four sums, each times @factor / 2^16 and rounded down. */
static __always_inline u64 zd_quad_times(u64 quad, u32 factor)
{
	const u64 even = 0x0000ffff0000ffffULL;

	return ((quad & even) * factor >> 16 & even) |
	       ((quad >> 16 & even) * factor & ~even);
}

/*
 * A CDF's total is scaled to ZD_RANS_TOTAL slots. This takes a slot back to a
 * count. It agrees exactly with zd_slot_of(), so a decoder can search for its
 * symbol without waiting for a division.
 */
static __always_inline u32 zd_count_at(u32 slot, u32 total)
{
	return slot * total / ZD_RANS_TOTAL;
}

/* The first slot that stands for @sum or more. */
static __always_inline u32 zd_slot_of(u32 sum, u32 total)
{
	return (sum * ZD_RANS_TOTAL + total - 1) / total;
}

/* The first symbol whose sum is over @count. All must be below 2^15. */
static __always_inline u32 zd_cdf_find(const struct zd_cdf *counts, u32 count)
{
	u64 over = 0;
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < ZD_QUADS; i++)
		over += (counts->quads[i] + ZD_EACH_LANE(0x7fff - count)) >>
				15 &
			ZD_EACH_LANE(1);
	return ZD_NIBBLES - (over * ZD_EACH_LANE(1) >> 48);
}

#endif /* ZD_CDF_H */
