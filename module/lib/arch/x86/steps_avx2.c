// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a pack, with each row of the blender in one register. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "lz.h"

#define zd_mix_yield() zd_vector_yield(NULL)
#include "../../page/pack/blender.h"

/* Compilers would rather load the whole row, and shuffle that. */
static __always_inline __zd_avx2 zd_s16x16 in_each_lane(const u16 *value)
{
	zd_s16x16 lanes;

	asm("vpbroadcastw %1, %0" : "=x"(lanes) : "m"(*value));
	return lanes;
}

static __always_inline __zd_avx2 zd_s16x16 add_saturated(zd_s16x16 a,
							 zd_s16x16 b)
{
	asm("vpaddsw %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
	return a;
}

static __always_inline __zd_avx2 zd_s16x16 row_of(const struct zd_cdf *row)
{
	return *(const zd_s16x16 *)row;
}

/* The part of a @direct row that a @hashed one leaves room for. */
static __always_inline __zd_avx2 zd_s16x16
backed_off(zd_s16x16 direct, const struct zd_cdf *hashed)
{
	static const s16 most[ZD_NIBBLES]
		__aligned(32) = { [0 ... ZD_NIBBLES - 1] = ZD_BLEND_MOST };
	zd_s16x16 whole;

	/* GCC would build the constant anew for each nibble, in three instructions. */
	asm("vmovdqa %1, %0" : "=x"(whole) : "m"(most));
	return __builtin_ia32_pmulhrsw256(
		direct, whole - in_each_lane(hashed->sums + ZD_NIBBLES - 1));
}

static __always_inline __zd_avx2 zd_s16x16
updated(zd_s16x16 row, zd_s16x16 passed, const struct zd_blend_rate *rate)
{
	zd_s16x16 gain = in_each_lane(&rate->gain);

	/* GCC would make a slower blend of this. */
	asm("vpandn %0, %1, %0" : "+x"(gain) : "x"(passed));
	return __builtin_ia32_pmulhrsw256(row, in_each_lane(&rate->keep)) +
	       gain;
}

static inline __zd_avx2 size_t
zd_blend_nibble_avx2(struct zd_blender *blender, bool decoding,
		     const struct zd_blend_context *context, size_t nibble)
{
	/* Each nibble gets a slot, and the last one all that rounding has left. */
	const zd_s16x16 floors = { 0,  8,  16, 24, 32, 40,  48,	 56,
				   64, 72, 80, 88, 96, 104, 112, 0x7fff };
	struct zd_blend_rows *rows = blender->rows;
	struct zd_cdf *direct = rows->direct + context->direct;
	zd_s16x16 old = row_of(direct), old_hashed = {}, sums, passed;
	size_t bytes = sizeof(*rows->lasts) * nibble;
	s16 *lasts = rows->lasts + ZD_NIBBLES;
	const struct zd_blend_rate *rate;

	if (context->keyed) {
		const struct zd_cdf *hashed = zd_hashed_row(rows, context->key);

		old_hashed = row_of(hashed);
		sums = add_saturated(add_saturated(old_hashed, floors),
				     backed_off(old, hashed));
	} else {
		sums = add_saturated(old, floors);
	}
	sums >>= 3;
	*(zd_s16x16 *)lasts = sums;
	if (decoding) {
		passed = sums < (s16)zd_rans_slot(&blender->rans);
		bytes = __builtin_popcountl(zd_byte_mask(passed));
		nibble = bytes / sizeof(*lasts);
	} else {
		passed = floors < (s16)(nibble * ZD_BLEND_SLOT);
	}
	lasts = (void *)lasts + bytes;
	rate = zd_blend_code(blender, decoding, context, lasts[-1], lasts[0]);

	*(zd_s16x16 *)direct = updated(old, passed, &context->rates->direct);
	if (context->keyed)
		*(zd_s16x16 *)zd_take_over_row(rows, context->key) =
			updated(old_hashed, passed, rate);
	return nibble;
}

/* The trainer must see each nibble, and only the scalar step reports them. */
#ifndef ZD_TRAINING
#define zd_blend_nibble zd_blend_nibble_avx2
#endif

#define __zd_port __zd_avx2 __zd_flatten
#include "../../page/pack/steps_port.h"
#endif
