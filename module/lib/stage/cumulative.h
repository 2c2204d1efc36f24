/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Adaptive counts of 16 symbols, kept as running sums so that they can be
 * added, aged and searched a whole vector at a time.
 */
#ifndef ZD_CUMULATIVE_H
#define ZD_CUMULATIVE_H

#include "avx2.h"
#include "bits.h"
#include "rans.h"

#define ZD_NIBBLES 16

/* Each symbol is given one slot, and these are shared out by its count. */
#define ZD_SHARED_SLOTS (ZD_RANS_TOTAL - ZD_NIBBLES)

/**
 * struct zd_cumulative - counts of 16 symbols
 * @up_to: for each symbol, its count plus those of all lower symbols
 * @quads: the same, four at a time; no sum ever carries into its neighbour
 */
struct zd_cumulative {
	union {
		u16 up_to[ZD_NIBBLES];
		u64 quads[ZD_NIBBLES / 4];
	};
};

/* From entry 15 - s on, this is all ones for the sums that include symbol s. */
extern const u16 zd_symbol_ramp[2 * ZD_NIBBLES];

static __always_inline void zd_cumulative_add(struct zd_cumulative *sum,
					      const struct zd_cumulative *a,
					      const struct zd_cumulative *b)
{
	sum->quads[0] = a->quads[0] + b->quads[0];
	sum->quads[1] = a->quads[1] + b->quads[1];
	sum->quads[2] = a->quads[2] + b->quads[2];
	sum->quads[3] = a->quads[3] + b->quads[3];
}

static __always_inline u64 zd_quad_learn(u64 old, const u16 *ramp, u32 gain,
					 u32 shift)
{
	u64 includes;

	memcpy(&includes, ramp, sizeof(includes));
	return old - (old >> shift & ZD_EACH_LANE(U16_MAX >> shift)) +
	       (includes & ZD_EACH_LANE(gain));
}

/*
 * Age @old by a 2^@shift-th, and add @gain to @symbol's count. The sums stay
 * in order, and stay below (@gain + 1) << @shift if they were.
 */
static __always_inline void zd_cumulative_learn(struct zd_cumulative *new,
						const struct zd_cumulative *old,
						u32 symbol, u32 gain, u32 shift)
{
	const u16 *ramp = zd_symbol_ramp + (ZD_NIBBLES - 1) - symbol;

	new->quads[0] = zd_quad_learn(old->quads[0], ramp, gain, shift);
	new->quads[1] = zd_quad_learn(old->quads[1], ramp + 4, gain, shift);
	new->quads[2] = zd_quad_learn(old->quads[2], ramp + 8, gain, shift);
	new->quads[3] = zd_quad_learn(old->quads[3], ramp + 12, gain, shift);
}

/* The factor, in 16 bits, that takes @total > ZD_SHARED_SLOTS to just that. */
static __always_inline u32 zd_cumulative_scale(u32 total)
{
	return ((ZD_SHARED_SLOTS << 16) - 1) / total + 1;
}

/* The first slot after those of @symbol. */
static __always_inline u32 zd_slots_up_to(const struct zd_cumulative *counts,
					  u32 scale, u32 symbol)
{
	return (counts->up_to[symbol] * scale >> 16) + symbol + 1;
}

static __always_inline u32
zd_cumulative_span(const struct zd_cumulative *counts, u32 scale, u32 symbol)
{
	u32 before = zd_slots_up_to(counts, scale, (symbol - 1) % ZD_NIBBLES);
	u32 start = before % ZD_RANS_TOTAL;

	return ZD_SPAN(start, zd_slots_up_to(counts, scale, symbol) - start);
}

/* Take the next symbol from @rans. */
static __always_inline u32 zd_cumulative_take(const struct zd_cumulative *counts,
					      u32 scale,
					      struct zd_rans_decoder *rans)
{
	u32 slot = zd_rans_slot(rans), symbol;

	/* The quarter first, and then the place in it. */
	symbol = 4 * ((zd_slots_up_to(counts, scale, 3) <= slot) +
		      (zd_slots_up_to(counts, scale, 7) <= slot) +
		      (zd_slots_up_to(counts, scale, 11) <= slot));
	symbol += (zd_slots_up_to(counts, scale, symbol) <= slot) +
		  (zd_slots_up_to(counts, scale, symbol + 1) <= slot) +
		  (zd_slots_up_to(counts, scale, symbol + 2) <= slot);
	zd_rans_take(rans, zd_cumulative_span(counts, scale, symbol));
	return symbol;
}

#ifdef ZD_HAVE_AVX2
static inline __zd_avx2 void
zd_cumulative_add_avx2(struct zd_cumulative *sum, const struct zd_cumulative *a,
		       const struct zd_cumulative *b)
{
	*(zd_u16x16 *)sum = *(const zd_u16x16 *)a + *(const zd_u16x16 *)b;
}

static inline __zd_avx2 void
zd_cumulative_learn_avx2(struct zd_cumulative *new,
			 const struct zd_cumulative *old, u32 symbol, u32 gain,
			 u32 shift)
{
	const u16 *ramp = zd_symbol_ramp + (ZD_NIBBLES - 1) - symbol;
	zd_u16x16 sums = *(const zd_u16x16 *)old;
	zd_u16x16 aged =
		(zd_u16x16)__builtin_ia32_psrlwi256((zd_s16x16)sums, shift);

	*(zd_u16x16 *)new =
		sums - aged + (*(const zd_u16x16 *)ramp & (u16)gain);
}

static inline __zd_avx2 u32
zd_cumulative_take_avx2(const struct zd_cumulative *counts, u32 scale,
			struct zd_rans_decoder *rans)
{
	const zd_s16x16 own = { 1, 2,  3,  4,  5,  6,  7,  8,
				9, 10, 11, 12, 13, 14, 15, 16 };
	zd_s16x16 shared = __builtin_ia32_pmulhuw256(
		*(const zd_s16x16 *)counts, (zd_s16x16){} + (s16)scale);
	zd_s16x16 ends = shared + own;
	u32 symbol =
		__builtin_ctz(zd_byte_mask(ends > (s16)zd_rans_slot(rans))) / 2;
	u16 bounds[1 + ZD_NIBBLES];

	bounds[0] = 0;
	*(zd_s16x16 *)(bounds + 1) = ends;
	zd_rans_take_slots(rans, bounds[symbol],
			   bounds[symbol + 1] - bounds[symbol]);
	return symbol;
}
#endif

#endif /* ZD_CUMULATIVE_H */
