/* SPDX-License-Identifier: GPL-2.0-only */
/* The mixer's step, inline, for templates that are included after this. */
#ifndef ZD_ARM64_MIXER_H
#define ZD_ARM64_MIXER_H

#include "../../page/mixer/mixer.h"
#include "neon.h"

/* The inputs are named one by one, as GCC would put an array on the stack. */
static_assert(ZD_MIX_INPUTS == 3);

/* 16 lanes: the sums of a CDF, or a flag for each. */
struct zd_sums {
	uint16x8_t low, high;
};

static __always_inline struct zd_sums zd_load_sums(const struct zd_cdf *cdf)
{
	return (struct zd_sums){ vld1q_u16((const u16 *)cdf),
				 vld1q_u16((const u16 *)cdf + 8) };
}

static __always_inline void zd_store_sums(void *to, struct zd_sums sums)
{
	vst1q_u16(to, sums.low);
	vst1q_u16(to + sizeof(sums.low), sums.high);
}

/* As zd_mix_halve(). A call would make the loops save their registers. */
static __always_inline void zd_halve_sums(struct zd_cdf *cdf)
{
	struct zd_sums sums = zd_load_sums(cdf);

	zd_store_sums(cdf, (struct zd_sums){ sums.low >> 1, sums.high >> 1 });
}

/* Take the entry for @hash, as zd_mix_inputs() does. Return: its old CDF. */
static __always_inline struct zd_cdf *
zd_take_entry(const struct zd_mixer *mixer, u32 hash, struct zd_cdf **new)
{
	size_t index = hash >> mixer->index_shift;
	u8 tag = hash >> 8, old_tag = mixer->tags[index];

	mixer->tags[index] = tag;
	*new = mixer->counts->hashed + index;
	return (void *)zd_pick(old_tag == tag, (unsigned long)*new,
			       (unsigned long)&mixer->counts->none);
}

/*
 * Scale 8 @old sums down, and raise those that @includes flags. The two rates
 * start at lane @first of @rates, which the instructions need as a constant.
 */
#define ZD_UPDATED(old, includes, rates, first)                                \
	vmlsq_lane_u16(vuzp2q_u16((uint16x8_t)vmull_lane_u16(                  \
					  vget_low_u16(old), rates,            \
					  (first) + ZD_MIX_KEEP),              \
				  (uint16x8_t)vmull_high_lane_u16(             \
					  old, rates, (first) + ZD_MIX_KEEP)), \
		       includes, rates, (first) + ZD_MIX_GAIN)

#define ZD_UPDATED_SUMS(old, includes, rates, first)                 \
	((struct zd_sums){                                           \
		ZD_UPDATED((old).low, (includes).low, rates, first), \
		ZD_UPDATED((old).high, (includes).high, rates, first) })

static __always_inline u32
zd_mix_nibble_neon(struct zd_mixer *mixer, bool decoding,
		   const struct zd_mix_context *context, u32 nibble)
{
	const uint16x8_t lanes = { 0, 1, 2, 3, 4, 5, 6, 7 };
	/* UBSAN may put a call at each index, so they come before any vector. */
	const u16(*all_rates)[ZD_MIX_INPUTS][2] = zd_mix_rates[context->rates];
	const struct zd_cdf *prior = zd_mix_prior(context);
	struct zd_cdf *direct = mixer->counts->direct + context->direct, *new_b,
		      *new_c;
	struct zd_cdf *old_b = zd_take_entry(mixer, context->hashes[0], &new_b);
	struct zd_cdf *old_c = zd_take_entry(mixer, context->hashes[1], &new_c);
	u16 *bounds = mixer->counts->bounds + ZD_NIBBLES - 1;
	struct zd_sums a, b, c, sum, includes;
	uint16x4_t rates_ab, rates_bc;
	const u16 *rates, *own;
	u32 total;

	for (;;) {
		total = zd_cdf_total(prior) + zd_cdf_total(direct) +
			zd_cdf_total(old_b) + zd_cdf_total(old_c);
		if (likely(total <= ZD_MIX_LIMIT))
			break;
		zd_halve_sums(direct);
		zd_halve_sums(old_b);
		zd_halve_sums(old_c);
	}
	sum = zd_load_sums(prior);
	a = zd_load_sums(direct);
	b = zd_load_sums(old_b);
	c = zd_load_sums(old_c);
	sum.low += a.low + b.low + c.low;
	sum.high += a.high + b.high + c.high;
	zd_store_sums(bounds + 1, sum);
	if (decoding) {
		uint16x8_t count = vdupq_n_u16(
			zd_count_at(zd_rans_slot(&mixer->rans), total));

		includes.low = vcgtq_u16(sum.low, count);
		includes.high = vcgtq_u16(sum.high, count);
		/* The nibble is the number of sums that do not include it. */
		nibble = vaddvq_u16(includes.low + includes.high + 2);
	} else {
		includes.low = vcgeq_u16(lanes, vdupq_n_u16(nibble));
		includes.high = vcgeq_u16(lanes + 8, vdupq_n_u16(nibble));
	}
	own = bounds + nibble;
	rates = (const u16 *)(all_rates + zd_mix_code(mixer, decoding, own[0],
						      own[1], total));

	rates_ab = vld1_u16(rates);
	rates_bc = vld1_u16(rates + 2);
	zd_store_sums(direct, ZD_UPDATED_SUMS(a, includes, rates_ab, 0));
	zd_store_sums(new_b, ZD_UPDATED_SUMS(b, includes, rates_ab, 2));
	zd_store_sums(new_c, ZD_UPDATED_SUMS(c, includes, rates_bc, 2));
	return nibble;
}

/* The trainer must see each nibble, and only the scalar step reports them. */
#ifndef ZD_TRAINING
#define zd_mix_nibble zd_mix_nibble_neon
#endif

#endif /* ZD_ARM64_MIXER_H */
