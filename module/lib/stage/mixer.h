/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The adaptive coder of zdense-max. It codes four bits at a time, by the sum of
 * a trained prior and of what this block has shown in several contexts. Counts
 * start at nothing, so a context weighs as much as it has seen.
 *
 * The same calls encode and decode, so each model is written once.
 */
#ifndef ZD_MIXER_H
#define ZD_MIXER_H

#include "cumulative.h"
#include "span_list.h"
#include "training.h"

/* One context picks its counts directly, and the others through a hash. */
#define ZD_MIX_HASHED 3
#define ZD_MIX_INPUTS (1 + ZD_MIX_HASHED)
#define ZD_MIX_DIRECT_COUNTS 288

/* A prior's total, and a bound on any other, so that the sum fits 16 bits. */
#define ZD_PRIOR_TOTAL 4096
#define ZD_COUNTS_LIMIT ((U16_MAX - ZD_PRIOR_TOTAL) / ZD_MIX_INPUTS)

/* What is coded. Each has weights for its first nibble, and for later ones. */
enum zd_mix_model {
	ZD_MIX_KIND,
	ZD_MIX_BACK,
	ZD_MIX_MASK,
	ZD_MIX_TOP_DIGIT,
	ZD_MIX_DIGIT,
	ZD_MIX_TOKEN,
	ZD_MIX_RUN,
	ZD_MIX_FIRST_LITERAL,
	ZD_MIX_LITERAL,
	ZD_MIX_OFFSET,
	ZD_MIX_LENGTH,
	ZD_MIX_MODELS
};

/* A number's first nibble is itself, or says that 1 to 4 more follow. */
#define ZD_NUMBER_ROWS (1 + 1 + 2 + 3 + 4)

/* A byte has a row for its high nibble, and one for each value of that. */
#define ZD_BYTE_ROWS (1 + ZD_NIBBLES)

/* Where each model's priors start. */
enum {
	ZD_KIND_PRIORS = 0,
	ZD_BACK_PRIORS = ZD_KIND_PRIORS + 2 * 256,
	ZD_MASK_PRIORS = ZD_BACK_PRIORS + 2 * ZD_NUMBER_ROWS,
	ZD_DIGIT_HIGH_PRIORS = ZD_MASK_PRIORS + 4 * ZD_BYTE_ROWS + 4,
	ZD_DIGIT_LOW_PRIORS = ZD_DIGIT_HIGH_PRIORS + 2 * 2 * 8 * 4,
	ZD_TOKEN_PRIORS = ZD_DIGIT_LOW_PRIORS + 8 * ZD_NIBBLES,
	ZD_RUN_PRIORS = ZD_TOKEN_PRIORS + ZD_NIBBLES,
	ZD_LITERAL_HIGH_PRIORS = ZD_RUN_PRIORS + ZD_NUMBER_ROWS,
	ZD_LITERAL_LOW_PRIORS = ZD_LITERAL_HIGH_PRIORS + 256 + 32,
	ZD_OFFSET_PRIORS = ZD_LITERAL_LOW_PRIORS + 33 * ZD_NIBBLES,
	ZD_LENGTH_PRIORS = ZD_OFFSET_PRIORS + 2 * ZD_NIBBLES + 5,
	ZD_MIX_PRIORS = ZD_LENGTH_PRIORS + 6 * ZD_NUMBER_ROWS
};

enum {
	ZD_MIX_GAIN,
	ZD_MIX_SHIFT
};

extern ZD_TABLE u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES];
extern ZD_TABLE u16 zd_mix_weights[2 * ZD_MIX_MODELS][ZD_MIX_INPUTS][2];

/**
 * struct zd_mixer - the coder's state
 * @direct: counts that models index themselves
 * @hashed: counts by hash, which hold anything until their tag is set
 * @tags: more bits of the hash that each of those belongs to; 0 for none
 * @index_shift: takes a hash to its index
 * @decoding: @rans is in use, not @list
 * @vector: AVX2 may be used
 * @list: the encoder's output
 * @rans: the decoder's input, which never moves on once it has overrun
 */
struct zd_mixer {
	struct zd_cumulative *direct;
	struct zd_cumulative *hashed;
	u8 *tags;
	u32 index_shift;
	bool decoding;
	bool vector;
	struct zd_span_list list;
	struct zd_rans_decoder rans;
};

/**
 * struct zd_mix_context - what a nibble is predicted from
 * @weights: twice the model, plus 1 after the value's first nibble
 * @prior: an index into the priors
 * @direct: an index into the direct counts
 * @hashes: the other contexts
 */
struct zd_mix_context {
	u32 weights;
	u32 prior;
	u32 direct;
	u32 hashes[ZD_MIX_HASHED];
};

static __always_inline u32 zd_mix_hash(u32 model, u32 input, u32 key)
{
	return (key + (4 * model + input + 1) * 0x632be5abU) * 0x9e3779b1U;
}

static __always_inline struct zd_mix_context
zd_mix_context(enum zd_mix_model model, u32 prior, u32 direct, u32 key0,
	       u32 key1, u32 key2)
{
	return (struct zd_mix_context){ 2 * model,
					prior,
					direct,
					{ zd_mix_hash(model, 0, key0),
					  zd_mix_hash(model, 1, key1),
					  zd_mix_hash(model, 2, key2) } };
}

/* Go on to a value's next nibble, given the one before. */
static __always_inline void zd_mix_descend(struct zd_mix_context *context,
					   u32 nibble, u32 prior, u32 direct)
{
	u32 i;

	context->weights |= 1;
	context->prior = prior;
	context->direct = direct;
	for (i = 0; i < ZD_MIX_HASHED; i++)
		context->hashes[i] = context->hashes[i] * 0x2c1b3c6dU +
				     (nibble + 1) * 0x85ebca6bU;
}

/**
 * zd_mixer_size() - size a mixer's memory
 * @len: the block's length
 *
 * Return: a number of bytes.
 */
size_t zd_mixer_size(u32 len);

/**
 * zd_mixer_start() - give a mixer its memory, and forget all counts
 * @mixer: the mixer, whose direction the caller sets
 * @memory: zd_mixer_size() bytes, aligned
 * @len: the block's length
 */
void zd_mixer_start(struct zd_mixer *mixer, void *memory, u32 len);

/**
 * zd_mixer_clear_direct() - forget the direct counts, for other models to use
 * @mixer: the mixer
 */
void zd_mixer_clear_direct(struct zd_mixer *mixer);

u32 zd_mix_put(struct zd_mixer *mixer, const struct zd_mix_context *context,
	       u32 nibble);
u32 zd_mix_take(struct zd_mixer *mixer, const struct zd_mix_context *context);
#ifdef ZD_HAVE_AVX2
u32 zd_mix_put_avx2(struct zd_mixer *mixer,
		    const struct zd_mix_context *context, u32 nibble);
u32 zd_mix_take_avx2(struct zd_mixer *mixer,
		     const struct zd_mix_context *context);
#endif

/* Encode @nibble and return it, or ignore it and return the one decoded. */
static __always_inline u32 zd_mix_nibble(struct zd_mixer *mixer,
					 const struct zd_mix_context *context,
					 u32 nibble)
{
	if (mixer->decoding)
		return ZD_TWIN(mixer->vector, zd_mix_take, mixer, context);
	return ZD_TWIN(mixer->vector, zd_mix_put, mixer, context, nibble);
}

/* A byte takes ZD_BYTE_ROWS direct counts, and 16 priors from @low_priors. */
static __always_inline u32 zd_mix_byte(struct zd_mixer *mixer,
				       struct zd_mix_context context,
				       u32 low_priors, u32 byte)
{
	u32 high = zd_mix_nibble(mixer, &context, byte >> 4);

	zd_mix_descend(&context, high, low_priors + high,
		       context.direct + 1 + high);
	return high << 4 | zd_mix_nibble(mixer, &context, byte & 15);
}

/**
 * zd_mix_number() - encode or decode a number
 * @mixer: the mixer
 * @context: its prior and its direct counts are the first of %ZD_NUMBER_ROWS;
 *	it is used up
 * @number: when encoding, a number below 2^16
 *
 * Return: the number, which a bad stream can make a little more than 2^16.
 */
u32 zd_mix_number(struct zd_mixer *mixer, struct zd_mix_context *context,
		  u32 number);

#endif /* ZD_MIXER_H */
