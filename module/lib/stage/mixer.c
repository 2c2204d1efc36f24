// SPDX-License-Identifier: GPL-2.0-only
#include "bits.h"
#include "mixer.h"

#define SMALL_NUMBERS 12

static const struct zd_cumulative no_counts __aligned(32);

static u32 index_bits(u32 len)
{
	return clamp(fls(len - 1) - 2, 10, 13);
}

size_t zd_mixer_size(u32 len)
{
	return sizeof(no_counts) * ZD_MIX_DIRECT_COUNTS +
	       ((sizeof(no_counts) + 1) << index_bits(len));
}

void zd_mixer_start(struct zd_mixer *mixer, void *memory, u32 len)
{
	u32 bits = index_bits(len);

	mixer->direct = memory;
	mixer->hashed = mixer->direct + ZD_MIX_DIRECT_COUNTS;
	mixer->tags = (u8 *)(mixer->hashed + BIT(bits));
	mixer->index_shift = 32 - bits;
	memset(mixer->tags, 0, BIT(bits));
}

void zd_mixer_clear_direct(struct zd_mixer *mixer)
{
	memset(mixer->direct, 0, sizeof(no_counts) * ZD_MIX_DIRECT_COUNTS);
}

static __always_inline u32 mix(struct zd_mixer *mixer,
			       const struct zd_mix_context *context, u32 nibble,
			       bool decoding, bool vector)
{
	const struct zd_cumulative *prior =
		(const void *)zd_mix_priors[context->prior];
	const u16(*weights)[2] = zd_mix_weights[context->weights];
	const struct zd_cumulative *old[ZD_MIX_INPUTS];
	struct zd_cumulative *new[ZD_MIX_INPUTS], sum;
	u32 total, scale, i;
	u8 tags[ZD_MIX_HASHED];

	new[0] = mixer->direct + context->direct;
	old[0] = new[0];
	total = ZD_PRIOR_TOTAL + old[0]->up_to[ZD_NIBBLES - 1];
	ZD_TWIN(vector, zd_cumulative_add, &sum, prior, old[0]);

	_Pragma("GCC unroll 4") for (i = 1; i < ZD_MIX_INPUTS; i++)
	{
		u32 hash = context->hashes[i - 1];
		u32 index = hash >> mixer->index_shift;
		uintptr_t none = (uintptr_t)&no_counts;

		tags[i - 1] = hash >> 11 | 1;
		new[i] = mixer->hashed + index;
		old[i] = (const void *)(none ^
					(uintptr_t)zd_only_if(
						mixer->tags[index] ==
							tags[i - 1],
						none ^ (uintptr_t) new[i]));
		total += old[i]->up_to[ZD_NIBBLES - 1];
		ZD_TWIN(vector, zd_cumulative_add, &sum, &sum, old[i]);
	}

	scale = zd_cumulative_scale(total);
	if (decoding) {
		struct zd_rans_decoder *rans = &mixer->rans;

		nibble = ZD_TWIN(vector, zd_cumulative_take, &sum, scale, rans);
		if (unlikely(zd_rans_overrun(rans)))
			rans->next = rans->end + 1;
	} else {
		zd_observe_mix(context->weights, context->prior, old, nibble);
		zd_put_span(&mixer->list,
			    zd_cumulative_span(&sum, scale, nibble));
	}

	_Pragma("GCC unroll 4") for (i = 0; i < ZD_MIX_INPUTS; i++)
	{
		ZD_TWIN(vector, zd_cumulative_learn, new[i], old[i], nibble,
			weights[i][ZD_MIX_GAIN], weights[i][ZD_MIX_SHIFT]);
		if (i)
			mixer->tags[new[i] - mixer->hashed] = tags[i - 1];
	}
	return nibble;
}

u32 zd_mix_put(struct zd_mixer *mixer, const struct zd_mix_context *context,
	       u32 nibble)
{
	return mix(mixer, context, nibble, false, false);
}

u32 zd_mix_take(struct zd_mixer *mixer, const struct zd_mix_context *context)
{
	return mix(mixer, context, 0, true, false);
}

#ifdef ZD_HAVE_AVX2
__zd_avx2 __zd_flatten u32 zd_mix_put_avx2(struct zd_mixer *mixer,
					   const struct zd_mix_context *context,
					   u32 nibble)
{
	return mix(mixer, context, nibble, false, true);
}

__zd_avx2 __zd_flatten u32
zd_mix_take_avx2(struct zd_mixer *mixer, const struct zd_mix_context *context)
{
	return mix(mixer, context, 0, true, true);
}
#endif

u32 zd_mix_number(struct zd_mixer *mixer, struct zd_mix_context *context,
		  u32 number)
{
	/* The lowest number with 1, 2, 3 and 4 more nibbles. */
	static const u16 lowest[] = { 12, 28, 284, 4380 };
	u32 prior = context->prior, direct = context->direct;
	u32 nibble, more, row, value = 0, i;

	nibble = min_t(u32, number, SMALL_NUMBERS) + (number >= lowest[1]) +
		 (number >= lowest[2]) + (number >= lowest[3]);
	nibble = zd_mix_nibble(mixer, context, nibble);
	if (nibble < SMALL_NUMBERS)
		return nibble;

	more = nibble - SMALL_NUMBERS + 1;
	number -= lowest[more - 1];
	row = 1 + more * (more - 1) / 2;
	for (i = more; i--; row++) {
		zd_mix_descend(context, nibble, prior + row, direct + row);
		nibble = zd_mix_nibble(mixer, context, number >> 4 * i & 15);
		value = value << 4 | nibble;
	}
	return lowest[more - 1] + value;
}
