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
 * A search gives a kind as its "extent": the size in bytes of the starts up to and
 * including its own. A vector comparison gives that with no further step.
 */
#define EXTENT(kind) (sizeof(u16) * ((kind) + 1))

/*
 * The first slot of the kind with this @extent. Its slots end where the next
 * kind's start. For the last kind that is the first start of the next CDF in
 * memory: 0, or ZD_RANS_TOTAL modulo itself.
 */
static __always_inline u32 kind_slots(const union zd_kind_cdf *cdf,
				      size_t extent, u32 *count)
{
	const u16 *next = (const void *)cdf + extent;
	u32 first = next[-1], end = next[0];

	OPTIMIZER_HIDE_VAR(first);
	OPTIMIZER_HIDE_VAR(end);
	first /= ZD_KIND_SLOT;
	*count = (end / ZD_KIND_SLOT - first) % ZD_RANS_TOTAL;
	return first;
}

/* Return: the extent of the last kind that starts below @bound. */
static __always_inline size_t zd_kind_cdf_search(const union zd_kind_cdf *cdf,
						 u32 bound)
{
	size_t quad = (cdf->start[4] < bound) +
		      (size_t)(cdf->start[8] < bound) +
		      (cdf->start[12] < bound);
	const u16 *start = cdf->start + 4 * quad;

	return EXTENT(4 * quad + (start[1] < bound) + (start[2] < bound) +
		      (start[3] < bound));
}

/*
 * Update @cdf for the kind with this @extent. A port may rather find that again
 * as the last whose start in @by is below @bound: the decoder passes the CDF
 * itself and its slot, and so need not wait for the search, and the encoder
 * passes the lowest starts.
 *
 * Here 2^15 is added to each target, so that no lane borrows from the next, and
 * its share is taken off again after the shift.
 */
static __always_inline void zd_kind_cdf_update(union zd_kind_cdf *cdf,
					       size_t extent,
					       const union zd_kind_cdf *by,
					       u32 bound)
{
#define TARGET(j, kind) (BIT(15) + ZD_KIND_SLOT * (j) + SHARED * ((j) > (kind)))
#define FOUR_TARGETS(j, kind)                                          \
	TARGET(j, kind), TARGET((j) + 1, kind), TARGET((j) + 2, kind), \
		TARGET((j) + 3, kind)
#define TARGETS(kind)                                                         \
	{                                                                     \
		{                                                             \
			FOUR_TARGETS(0, kind), FOUR_TARGETS(4, kind),         \
				FOUR_TARGETS(8, kind), FOUR_TARGETS(12, kind) \
		}                                                             \
	}
	static const union zd_kind_cdf targets[ZD_WORD_KINDS] = { ZD_16_FROM(
		TARGETS, 0) };
	const union zd_kind_cdf *target =
		(const void *)targets +
		(extent - EXTENT(0)) * (sizeof(*target) / EXTENT(0));
	u32 i;

	OPTIMIZER_HIDE_VAR(target);
#pragma GCC unroll 4
	for (i = 0; i < QUADS; i++) {
		u64 move = (target->quads[i] - cdf->quads[i]) >> ZD_KIND_SHIFT &
			   ZD_EACH_LANE(U16_MAX >> ZD_KIND_SHIFT);

		cdf->quads[i] += move - ZD_EACH_LANE(BIT(15 - ZD_KIND_SHIFT));
	}
}

/*
 * No rounding is lost, so a port may update in two steps: move every start
 * towards its lowest value, then add the share of SHARED to those after the
 * kind.
 */
static_assert(SHARED % BIT(ZD_KIND_SHIFT) == 0);

#endif /* ZD_KIND_CDF_H */
