// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's memory, and its step in scalar code. */
#include "mixer.h"

/*
 * Small letters differ most in what follows them, so nearly each is a class.
 * The rare q and z share those of j and x.
 */
/* clang-format off */
const u8 zd_byte_classes[256] = {
	[1 ... 31] = 27, [' '] = 28, ['!' ... '/'] = 29, ['0' ... '9'] = 30,
	[':' ... '@'] = 29, ['A' ... 'Z'] = 17, ['[' ... '`'] = 29,
	['a'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 10, 18,
	19, 20, 21, 22, 23, 24, 25, 24,
	['{' ... 0x7f] = 29, [0x80 ... 0xbf] = 26, [0xc0 ... 0xff] = 31,
};
/* clang-format on */

static u32 index_bits(u32 len)
{
	return clamp(fls(len - 1) - 2, 10, 13);
}

size_t zd_mixer_size(u32 len)
{
	return sizeof(struct zd_mix_counts) +
	       ((sizeof(struct zd_cdf) + 1) << index_bits(len));
}

void zd_mixer_start(struct zd_mixer *mixer, void *memory, u32 len)
{
	u32 bits = index_bits(len);

	memset(memory, 0, zd_mixer_size(len));
	mixer->counts = memory;
	mixer->tags = (u8 *)(mixer->counts->hashed + BIT(bits));
	mixer->index_shift = 32 - bits;
}

void zd_mix_halve(struct zd_cdf *counts)
{
	u32 i;

	for (i = 0; i < ZD_QUADS; i++)
		counts->quads[i] = counts->quads[i] >> 1 & ZD_EACH_LANE(0x7fff);
}

const u16 zd_cdf_ramp[2 * ZD_NIBBLES] = {
	[ZD_NIBBLES - 1 ... 2 * ZD_NIBBLES - 1] = 1,
};

/*
 * Scale each CDF down and add its gain from @nibble on. A quad of every input
 * is read before any is written, as the two hashes may lead to the same CDF.
 */
static __always_inline void update(const struct zd_mix_inputs *in,
				   const u16 (*rates)[2], u32 nibble)
{
	u32 quad, i;

	for (quad = 0; quad < ZD_QUADS; quad++) {
		u64 includes = zd_quad_includes(quad, nibble);
		u64 new[ZD_MIX_INPUTS];

#pragma GCC unroll 4
		for (i = 0; i < ZD_MIX_INPUTS; i++)
			new[i] = zd_quad_times(in->old[i]->quads[quad],
					       rates[i][ZD_MIX_KEEP]) +
				 rates[i][ZD_MIX_GAIN] * includes;
#pragma GCC unroll 4
		for (i = 0; i < ZD_MIX_INPUTS; i++)
			in->new[i]->quads[quad] = new[i];
	}
}

u32 zd_mix_nibble(struct zd_mixer *mixer, bool decoding,
		  const struct zd_mix_context *context, u32 nibble)
{
	struct zd_mix_inputs in = zd_mix_inputs(mixer, context);
	u32 likelihood, i;
	struct zd_cdf sum;

#pragma GCC unroll 4
	for (i = 0; i < ZD_QUADS; i++)
		sum.quads[i] = zd_mix_prior(context)->quads[i] +
			       in.old[0]->quads[i] + in.old[1]->quads[i] +
			       in.old[2]->quads[i];
	if (decoding)
		nibble = zd_cdf_find(&sum,
				     zd_count_at(zd_rans_slot(&mixer->rans),
						 in.total));
	likelihood = zd_mix_code(
		mixer, decoding,
		zd_only_if(nibble, sum.sums[(nibble - 1) % ZD_NIBBLES]),
		sum.sums[nibble], in.total);

	ZD_OBSERVE(zd_observe_mix(context, &in, likelihood, nibble));
	update(&in, zd_mix_rates[context->rates][likelihood], nibble);
	return nibble;
}
