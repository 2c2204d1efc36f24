/* SPDX-License-Identifier: GPL-2.0-only */
/* The adaptive CDF of the kinds in one context. A port may replace its two steps. */
#ifndef ZD_KIND_CDF_H
#define ZD_KIND_CDF_H

#include "rans_kinds.h"

#define LAST_KIND (ZD_WORD_KINDS - 1)
#define QUADS (ZD_WORD_KINDS / 4)

/* What is left to share once each kind has its one slot. */
#define SHARED ((ZD_RANS_TOTAL - ZD_WORD_KINDS) * ZD_KIND_SLOT)

/*
 * Where each kind's odds start. The first is 0, all are below 2^15, and each is
 * at least a slot above the last: that holds for every target, and moving the
 * same share of the way towards one keeps it so.
 */
union zd_kind_cdf {
	u16 start[ZD_WORD_KINDS];
	u64 quads[QUADS];
};

/* The lowest that each start can be. */
static const union zd_kind_cdf lowest __aligned(32) = {
	{ 0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120 }
};

static_assert(ZD_KIND_SLOT == 8);

/* The slots of the kind that starts at @start. Any row's first start is 0. */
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
 * Return: the size in bytes of the starts that are @bound or more. That is the
 * form in which a vector unit gives it soonest.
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

/* Move @cdf towards the last kind whose entry in @by is below @bound. */
static __always_inline void zd_kind_cdf_update(union zd_kind_cdf *cdf,
					       const union zd_kind_cdf *by,
					       u32 bound)
{
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < QUADS; i++) {
		u64 way = lowest.quads[i] + ZD_EACH_LANE(0x8000) +
			  lanes_from(by->quads[i], bound) * SHARED -
			  cdf->quads[i];

		cdf->quads[i] += (way >> ZD_KIND_SHIFT &
				  ZD_EACH_LANE(U16_MAX >> ZD_KIND_SHIFT)) -
				 ZD_EACH_LANE(0x8000 >> ZD_KIND_SHIFT);
	}
}

#endif /* ZD_KIND_CDF_H */
