/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The mixer, which is the entropy coder of zdense-max.
 *
 * It codes a nibble at a time. The nibble's CDF is the sum of four: a trained
 * prior, and the counts of what this block has shown in each of three contexts.
 * Those counts start at zero, so a new context adds nothing, and one weighs
 * more the more it has seen.
 *
 * Afterwards each context's counts are scaled down a little, and the nibble's
 * is raised. The two rates are trained, for each model and for how likely the
 * sum made the nibble.
 *
 * The same calls encode and decode, so each model is written once.
 */
#ifndef ZD_MIXER_H
#define ZD_MIXER_H

#include "../../common/cdf.h"
#include "../../common/span_list.h"
#include "mixer_tables.h"

/* As many direct CDFs as any stage needs. They are cleared between stages. */
#define ZD_MIX_DIRECT_COUNTS 288

/* A port yields its vector unit once in so many bytes of a block. */
#define ZD_MIX_YIELD_SPAN 1024

/**
 * struct zd_mix_counts - all that the block has shown
 * @none: stays zero; stands in for a hashed context that has no entry
 * @bounds: for vector code, off the stack: zeros, and then the summed CDF, so
 *	that nibble 0 has a lower bound too
 * @direct: a CDF for each value of a small context
 * @hashed: a hash table of CDFs, for large contexts
 */
struct zd_mix_counts {
	struct zd_cdf none;
	u16 bounds[2 * ZD_NIBBLES];
	struct zd_cdf direct[ZD_MIX_DIRECT_COUNTS];
	struct zd_cdf hashed[];
};

/**
 * struct zd_mixer - the coder's state
 * @counts: what the block has shown
 * @tags: for each hashed CDF, 8 more bits of its hash; on a mismatch it is
 *	taken over, and starts from zero
 * @index_shift: the shift that takes a hash to its index
 * @list: the encoder's output
 * @rans: the decoder's position in its input
 */
struct zd_mixer {
	struct zd_mix_counts *counts;
	u8 *tags;
	u32 index_shift;
	struct zd_span_list list;
	struct zd_rans_decoder rans;
};

/**
 * struct zd_mix_context - what a nibble is predicted from
 * @rates: an index into zd_mix_rates: twice the model, plus 1 after a value's
 *	first nibble
 * @prior: an index into the priors
 * @direct: an index into the direct counts
 * @hashes: the hashes of the two large contexts
 */
struct zd_mix_context {
	u32 rates;
	u32 prior;
	u32 direct;
	u32 hashes[ZD_MIX_HASHED];
};

/*
 * Arbitrary odd numbers. They keep the models, and the nibbles of a value,
 * apart in the hash table.
 */
#define ZD_MIX_MODEL_SALT 0x632be5abU
#define ZD_MIX_PATH_SALT 0x85ebca6bU

static __always_inline u32 zd_mix_hash(u32 model, u32 input, u32 key)
{
	return zd_hash32(key + (2 * model + input + 1) * ZD_MIX_MODEL_SALT, 32);
}

/*
 * The context of a value's first nibble. The two keys are its large contexts.
 */
static __always_inline struct zd_mix_context
zd_mix_context(enum zd_mix_model model, u32 prior, u32 direct, u32 key0,
	       u32 key1)
{
	struct zd_mix_context context;

	context.rates = 2 * model;
	context.prior = prior;
	context.direct = direct;
	context.hashes[0] = zd_mix_hash(model, 0, key0);
	context.hashes[1] = zd_mix_hash(model, 1, key1);
	return context;
}

/*
 * Go on to a value's next nibble. @path stands for the nibbles so far, so that
 * each prefix has hashed CDFs of its own. It must not be 0, or this nibble
 * would share those of the one before.
 */
static __always_inline void zd_mix_descend(struct zd_mix_context *context,
					   u32 path, u32 prior, u32 direct)
{
	u32 step = path * ZD_MIX_PATH_SALT;

	context->rates |= 1;
	context->prior = prior;
	context->direct = direct;
	context->hashes[0] += step;
	context->hashes[1] += step;
}

/**
 * struct zd_mix_inputs - the counts for one nibble
 * @old: each context's CDF: the direct one, and then the hashed ones or none
 * @new: where each is stored once it is updated
 * @total: the sum of their totals and the prior's
 */
struct zd_mix_inputs {
	struct zd_cdf *old[ZD_MIX_INPUTS];
	struct zd_cdf *new[ZD_MIX_INPUTS];
	u32 total;
};

/* From entry 15 - s on, this is 1 for the sums that include symbol s. */
extern const u16 zd_cdf_ramp[2 * ZD_NIBBLES];

/* A 1 in each lane of a CDF's @quad whose sum includes @nibble. */
static __always_inline u64 zd_quad_includes(u32 quad, u32 nibble)
{
	u64 includes;

	memcpy(&includes, zd_cdf_ramp + ZD_NIBBLES - 1 - nibble + 4 * quad,
	       sizeof(includes));
	return includes;
}

/* In the trainer. */
void zd_observe_mix(const struct zd_mix_context *context,
		    const struct zd_mix_inputs *inputs, u32 likelihood,
		    u32 symbol);

/**
 * zd_mix_halve() - halve counts, rounding their sums down
 * @counts: a CDF, which is changed in place
 */
void zd_mix_halve(struct zd_cdf *counts);

static __always_inline const struct zd_cdf *
zd_mix_prior(const struct zd_mix_context *context)
{
	return (const void *)zd_mix_priors[context->prior];
}

static __always_inline u32 zd_mix_total(const struct zd_mix_inputs *in,
					const struct zd_mix_context *context)
{
	return zd_cdf_total(zd_mix_prior(context)) + zd_cdf_total(in->old[0]) +
	       zd_cdf_total(in->old[1]) + zd_cdf_total(in->old[2]);
}

/* Find a nibble's CDFs, and halve them until their sum is within the limit. */
static __always_inline struct zd_mix_inputs
zd_mix_inputs(const struct zd_mixer *mixer,
	      const struct zd_mix_context *context)
{
	struct zd_mix_counts *counts = mixer->counts;
	struct zd_mix_inputs in;
	u32 i;

	in.new[0] = counts->direct + context->direct;
	in.old[0] = in.new[0];
#pragma GCC unroll 4
	for (i = 1; i < ZD_MIX_INPUTS; i++) {
		u32 hash = context->hashes[i - 1];
		size_t index = hash >> mixer->index_shift;
		u8 tag = hash >> 8;

		in.new[i] = counts->hashed + index;
		in.old[i] = (void *)zd_pick(mixer->tags[index] == tag,
					    (unsigned long)in.new[i],
					    (unsigned long)&counts->none);
		mixer->tags[index] = tag;
	}
	in.total = zd_mix_total(&in, context);
	while (unlikely(in.total > ZD_MIX_LIMIT)) {
#pragma GCC unroll 4
		for (i = 0; i < ZD_MIX_INPUTS; i++)
			zd_mix_halve(in.old[i]);
		in.total = zd_mix_total(&in, context);
	}
	return in;
}

/* A decoder tests this before the input's padding is used up, and then stops. */
static __always_inline bool zd_mix_overrun(const struct zd_mixer *mixer,
					   bool decoding)
{
	return decoding && zd_rans_overrun(&mixer->rans);
}

/*
 * Code the symbol that has the counts from @low up to @high, of @total. Return:
 * its zd_mix_likelihood().
 */
static __always_inline u32 zd_mix_code(struct zd_mixer *mixer, bool decoding,
				       u32 low, u32 high, u32 total)
{
	u32 start = zd_slot_of(low, total),
	    count = zd_slot_of(high, total) - start;
	struct zd_rans_decoder *rans = &mixer->rans;

	if (decoding)
		zd_rans_take_slots(rans, start, count);
	else
		zd_put_span(&mixer->list, ZD_SPAN(start, count));
	return zd_mix_likelihood(count);
}

/**
 * zd_mix_nibble() - encode or decode a nibble
 * @mixer: the counts so far, and the stream
 * @decoding: decode, rather than encode
 * @context: the nibble's context
 * @nibble: the nibble to encode; a decoder ignores it
 *
 * Return: the nibble.
 */
u32 zd_mix_nibble(struct zd_mixer *mixer, bool decoding,
		  const struct zd_mix_context *context, u32 nibble);

/**
 * zd_mixer_size() - size a mixer's memory
 * @len: the block's length
 *
 * Return: a number of bytes.
 */
size_t zd_mixer_size(u32 len);

/**
 * zd_mixer_start() - give a mixer its memory, and forget all counts
 * @mixer: gets its counts; the caller sets up the stream
 * @memory: zd_mixer_size() bytes, aligned
 * @len: the block's length
 */
void zd_mixer_start(struct zd_mixer *mixer, void *memory, u32 len);

static inline void zd_mixer_clear_direct(const struct zd_mixer *mixer)
{
	memset(mixer->counts->direct, 0, sizeof(mixer->counts->direct));
}

#endif /* ZD_MIXER_H */
