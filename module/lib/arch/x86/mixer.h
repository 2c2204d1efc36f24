/* SPDX-License-Identifier: GPL-2.0-only */
/* The mixer's step, inline, for templates that are included after this. */
#ifndef ZD_X86_MIXER_H
#define ZD_X86_MIXER_H

#include "../../page/mixer/mixer.h"
#include "avx2.h"

#define zd_mix_yield() zd_vector_yield(NULL)

static __always_inline __zd_avx2 zd_u16x16 zd_lanes_times(zd_u16x16 lanes,
							  u16 factor)
{
	return (zd_u16x16)__builtin_ia32_pmulhuw256(
		(zd_s16x16)lanes, (zd_s16x16){} + (s16)factor);
}

static inline __zd_avx2 u32
zd_mix_nibble_avx2(struct zd_mixer *mixer, bool decoding,
		   const struct zd_mix_context *context, u32 nibble)
{
	const zd_s16x16 after = { 1, 2,	 3,  4,	 5,  6,	 7,  8,
				  9, 10, 11, 12, 13, 14, 15, 16 };
	struct zd_mix_inputs in = zd_mix_inputs(mixer, context);
	zd_u16x16 old[ZD_MIX_INPUTS], sum, includes;
	u16 *bounds = mixer->counts->bounds + ZD_NIBBLES - 1;
	/*
	 * Index the tables before any vector is loaded. UBSAN may put a call at
	 * each index, and saving the vectors around it doubles the stack frame.
	 */
	const u16(*all_rates)[ZD_MIX_INPUTS][2] = zd_mix_rates[context->rates];
	const struct zd_cdf *prior = zd_mix_prior(context);
	const u16(*rates)[2];
	u32 likelihood, i;

#pragma GCC unroll 4
	for (i = 0; i < ZD_MIX_INPUTS; i++)
		old[i] = *(const zd_u16x16 *)in.old[i];
	sum = (*(const zd_u16x16 *)prior + old[0]) + (old[1] + old[2]);
	*(zd_u16x16 *)(bounds + 1) = sum;
	if (decoding) {
		includes =
			(zd_u16x16)((zd_s16x16)sum >
				    (s16)zd_count_at(zd_rans_slot(&mixer->rans),
						     in.total));
		nibble = zd_lowest_bit(zd_byte_mask(includes)) / 2;
	} else {
		includes = (zd_u16x16)(after > (s16)nibble);
	}
	likelihood = zd_mix_code(mixer, decoding, bounds[nibble],
				 bounds[nibble + 1], in.total);

	ZD_OBSERVE(zd_observe_mix(context, &in, likelihood, nibble));
	rates = all_rates[likelihood];
#pragma GCC unroll 4
	for (i = 0; i < ZD_MIX_INPUTS; i++)
		*(zd_u16x16 *)in.new[i] =
			zd_lanes_times(old[i], rates[i][ZD_MIX_KEEP]) +
			(includes & rates[i][ZD_MIX_GAIN]);
	return nibble;
}

#define zd_mix_nibble zd_mix_nibble_avx2

#endif /* ZD_X86_MIXER_H */
