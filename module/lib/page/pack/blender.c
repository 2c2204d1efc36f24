// SPDX-License-Identifier: GPL-2.0-only
/* The blender's step in scalar code, which blends only the sums that it needs. */
#include "blender.h"

void zd_blend_rows_start(struct zd_blend_rows *rows)
{
	memset(&rows->none, 0, sizeof(rows->none));
	memset(rows->tags, 0, sizeof(rows->tags));
	memcpy(rows->direct, zd_step_priors, sizeof(rows->direct));
	rows->lasts[ZD_NIBBLES - 1] = -1;
}

/* The last slot of any @nibble but 15. @hashed is NULL without a key. */
static __always_inline int last_slot(const struct zd_cdf *direct,
				     const struct zd_cdf *hashed, size_t nibble)
{
	u32 sum = direct->sums[nibble];

	if (hashed)
		sum = hashed->sums[nibble] +
		      zd_share_of(sum, ZD_BLEND_MOST - zd_cdf_total(hashed));
	return sum / ZD_BLEND_SLOT + nibble;
}

static __always_inline size_t find_nibble(const struct zd_cdf *direct,
					  const struct zd_cdf *hashed, int slot)
{
	size_t nibble = 0, step;

#pragma GCC unroll 4
	for (step = ZD_NIBBLES / 2; step; step /= 2)
		nibble += step *
			  (last_slot(direct, hashed, nibble + step - 1) < slot);
	return nibble;
}

/* Four sums, each as by zd_share_of(). */
static __always_inline u64 shares_of(u64 quad, u32 share)
{
	const u64 even = 0x0000ffff0000ffffULL, half = 0x0000400000004000ULL;

	return (((quad & even) * share + half) >> 15 & even) |
	       (((quad >> 16 & even) * share + half) << 1 & ~even);
}

static __always_inline void update(struct zd_cdf *new, const struct zd_cdf *old,
				   struct zd_blend_rate rate, u32 nibble)
{
	u32 quad;

#pragma GCC unroll 4
	for (quad = 0; quad < ZD_QUADS; quad++)
		new->quads[quad] = shares_of(old->quads[quad], rate.keep) +
				   zd_quad_includes(quad, nibble) * rate.gain;
}

static __always_inline size_t
blend_nibble(struct zd_blender *blender, bool decoding,
	     const struct zd_blend_context *context, size_t nibble, bool keyed)
{
	struct zd_blend_rows *rows = blender->rows;
	const struct zd_cdf *hashed =
		keyed ? zd_hashed_row(rows, context->key) : NULL;
	struct zd_cdf *direct = rows->direct + context->direct;
	const struct zd_blend_rate *rate;

	if (decoding)
		nibble = find_nibble(direct, hashed,
				     zd_rans_slot(&blender->rans));
	rate = zd_blend_code(
		blender, decoding, context,
		zd_pick(nibble,
			last_slot(direct, hashed, (nibble - 1) % ZD_NIBBLES),
			-1),
		zd_pick(nibble < ZD_NIBBLES - 1,
			last_slot(direct, hashed, nibble), ZD_RANS_TOTAL - 1));
	ZD_OBSERVE(zd_observe_blend(context, direct, hashed, rate, nibble));
	update(direct, direct, context->rates->direct, nibble);
	if (keyed)
		update(zd_take_over_row(rows, context->key), hashed, *rate,
		       nibble);
	return nibble;
}

size_t zd_blend_nibble(struct zd_blender *blender, bool decoding,
		       const struct zd_blend_context *context, size_t nibble)
{
	return context->keyed ?
		       blend_nibble(blender, decoding, context, nibble, true) :
		       blend_nibble(blender, decoding, context, nibble, false);
}
