// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a pack, with each row of the blender in two registers. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "../../page/pack/blender.h"
#include "lz.h"

/* 16 lanes: the sums of a row, or a flag for each. */
struct lanes {
	int16x8_t low, high;
};

static __always_inline struct lanes load_row(const struct zd_cdf *row)
{
	return (struct lanes){ vld1q_s16((const s16 *)row),
			       vld1q_s16((const s16 *)row + 8) };
}

static __always_inline void store_lanes(void *to, int16x8_t low, int16x8_t high)
{
	vst1q_s16(to, low);
	vst1q_s16(to + sizeof(low), high);
}

static __always_inline void update(struct zd_cdf *row, struct lanes old,
				   struct lanes passed,
				   const struct zd_blend_rate *rate)
{
	int16x8_t keep, gain;

	/* Clang would load all models' rates ahead, and spill them around each call. */
#ifdef __clang__
	asm volatile("" : "+r"(rate));
#endif
	keep = vld1q_dup_s16((const s16 *)&rate->keep);
	gain = vld1q_dup_s16((const s16 *)&rate->gain);
	store_lanes(row, vqrdmulhq_s16(old.low, keep) + (gain & ~passed.low),
		    vqrdmulhq_s16(old.high, keep) + (gain & ~passed.high));
}

static __always_inline size_t
zd_blend_nibble_neon(struct zd_blender *blender, bool decoding,
		     const struct zd_blend_context *context, size_t nibble)
{
	/* Each nibble gets a slot, and the last one all that rounding has left. */
	const struct lanes floors = { { 0, 8, 16, 24, 32, 40, 48, 56 },
				      { 64, 72, 80, 88, 96, 104, 112,
					0x7fff } };
	struct zd_blend_rows *rows = blender->rows;
	struct zd_cdf *direct = rows->direct + context->direct;
	struct lanes old = load_row(direct), old_hashed = old, sums = old,
		     passed;
	s16 *lasts = rows->lasts + ZD_NIBBLES;
	const struct zd_blend_rate *rate;

	if (context->keyed) {
		int16x8_t left;

		old_hashed = load_row(zd_hashed_row(rows, context->key));
		left = ZD_BLEND_MOST - vdupq_laneq_s16(old_hashed.high, 7);
		sums.low = old_hashed.low + vqrdmulhq_s16(old.low, left);
		sums.high = old_hashed.high + vqrdmulhq_s16(old.high, left);
	}
	sums.low = (sums.low + floors.low) >> 3;
	sums.high = vqaddq_s16(sums.high, floors.high) >> 3;
	store_lanes(lasts, sums.low, sums.high);
	if (decoding) {
		int16x8_t slot = vdupq_n_s16(zd_rans_slot(&blender->rans));

		passed = (struct lanes){ sums.low < slot, sums.high < slot };
		nibble = vaddvq_u16((uint16x8_t)(-passed.low - passed.high));
	} else {
		int16x8_t floor = vdupq_n_s16(nibble * ZD_BLEND_SLOT);

		passed = (struct lanes){ floors.low < floor,
					 floors.high < floor };
	}
	lasts += nibble;
	rate = zd_blend_code(blender, decoding, context, lasts[-1], lasts[0]);

	update(direct, old, passed, &context->rates->direct);
	if (context->keyed)
		update(zd_take_over_row(rows, context->key), old_hashed, passed,
		       rate);
	return nibble;
}

/* The trainer must see each nibble, and only the scalar step reports them. */
#ifndef ZD_TRAINING
#define zd_blend_nibble zd_blend_nibble_neon
#endif

#define __zd_port __zd_flatten
#include "../../page/pack/steps_port.h"
#endif
