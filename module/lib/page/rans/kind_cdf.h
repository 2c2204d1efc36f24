/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The adaptive CDF of the 16 kinds in one context.
 *
 * It is stored as the start of each kind's share of the rANS slots, in eighths
 * of a slot. With the starts 0, 24000, 24008, ..., kind 0 has slots 0 to 2999,
 * and kind 1 has slot 3000 alone. Once kind k is coded, start j moves 1/16 of
 * the way to its target:
 *
 *	j <= k:  8 * j           as low as it can be
 *	j >  k:  8 * j + SHARED  as high as it can be
 *
 * So k gains on both sides. In every target the starts are at least a slot
 * apart, and moving all of them by the same share keeps them so: no kind ever
 * loses its last slot.
 *
 * The scalar code works on four 16-bit lanes of a u64 at a time. A port may
 * replace zd_kind_cdf_search() and zd_kind_cdf_update().
 */
#ifndef ZD_KIND_CDF_H
#define ZD_KIND_CDF_H

#include "rans_kinds.h"

#define LAST_KIND (ZD_WORD_KINDS - 1)
#define QUADS (ZD_WORD_KINDS / 4)

/* What is left to share once each kind has its one slot. */
#define SHARED ((ZD_RANS_TOTAL - ZD_WORD_KINDS) * ZD_KIND_SLOT)

/* The first start is always 0, and all are below 2^15. */
union zd_kind_cdf {
	u16 start[ZD_WORD_KINDS];
	u64 quads[QUADS];
};

/* The lowest that each start can be. */
static const union zd_kind_cdf lowest
	__aligned(32) = { { 0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96,
			    104, 112, 120 } };

static_assert(ZD_KIND_SLOT == 8);

/*
 * The slots of the kind that starts at @start, which end where the next starts.
 * For the last kind that is the first start of the next CDF in memory: 0, or
 * ZD_RANS_TOTAL modulo itself.
 */
static __always_inline struct zd_slots slots_from(const u16 *start)
{
	u32 first = start[0] / ZD_KIND_SLOT;

	return (struct zd_slots){ first, (start[1] / ZD_KIND_SLOT - first) %
						 ZD_RANS_TOTAL };
}

/* 1 in each lane of @starts that is @bound or more. */
static __always_inline u64 lanes_from(u64 starts, u32 bound)
{
	return (starts + ZD_EACH_LANE(0x8000 - bound)) >> 15 & ZD_EACH_LANE(1);
}

/*
 * Count the starts that are @bound or more. Those are the kinds after the one
 * that holds @bound - 1. Return: twice that count, which is their size in
 * bytes, as a vector comparison gives that with no further step.
 */
static __always_inline size_t zd_kind_cdf_search(const union zd_kind_cdf *cdf,
						 u32 bound)
{
	u64 later = lanes_from(cdf->quads[0], bound) +
		    lanes_from(cdf->quads[1], bound) +
		    lanes_from(cdf->quads[2], bound) +
		    lanes_from(cdf->quads[3], bound);

	return later * ZD_EACH_LANE(sizeof(u16)) >> 48;
}

/*
 * Update @cdf for the last kind whose start in @by is below @bound. The decoder
 * passes the CDF itself and its slot, and so need not wait for the search. The
 * encoder knows the kind, and passes the lowest starts.
 */
static __always_inline void zd_kind_cdf_update(union zd_kind_cdf *cdf,
					       const union zd_kind_cdf *by,
					       u32 bound)
{
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < QUADS; i++) {
		/* Biased by 0x8000, so that no lane borrows from the next. */
		u64 step = lowest.quads[i] + ZD_EACH_LANE(0x8000) +
			   lanes_from(by->quads[i], bound) * SHARED -
			   cdf->quads[i];

		cdf->quads[i] += (step >> ZD_KIND_SHIFT &
				  ZD_EACH_LANE(U16_MAX >> ZD_KIND_SHIFT)) -
				 ZD_EACH_LANE(0x8000 >> ZD_KIND_SHIFT);
	}
}

#endif /* ZD_KIND_CDF_H */
