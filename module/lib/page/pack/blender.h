/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The blender, which is the entropy coder of the steps. Like the mixer
 * (mixer/mixer.h) it codes nibbles, by rows that count what each context has shown.
 * But it needs no division, and about half the instructions.
 *
 * A small context has a "direct" row, which starts as a trained prior and keeps its
 * total. A large context, or "key", has a row in a hash table. Its total is its
 * weight: that starts at 0, and grows with each nibble that the row counts. What it
 * leaves over goes to the direct row:
 *
 *	blend = the key's row + (1 - its total) * the direct row
 *
 * The same calls encode and decode, so each model is written once.
 */
#ifndef ZD_BLENDER_H
#define ZD_BLENDER_H

#include "../mixer/mixer_template.h"
#include "step_tables.h"

/* A sum is in eighths of a slot. */
#define ZD_BLEND_SLOT 8

/* No row and no blend has more in all, which leaves a slot for each nibble. */
#define ZD_BLEND_MOST ((ZD_RANS_TOTAL - ZD_NIBBLES) * ZD_BLEND_SLOT)

/* A hash picks a row. Related contexts take the rows after it. */
#define ZD_BLEND_INDEX_BITS 11
#define ZD_BLEND_HASHED_ROWS ((1 << ZD_BLEND_INDEX_BITS) + ZD_MAX_STRIDE)

/**
 * struct zd_blend_rows - all that the pack has shown
 * @none: stays zero; stands in for a key that has no row
 * @lasts: for vector code, off the stack: each nibble's last slot, after a -1
 * @direct: a row for each value of the small contexts
 * @tags: that of the key which has each hashed row, or 0. Any other key starts the
 *	row from zero.
 * @hashed: the hash table; it needs no clearing
 */
struct zd_blend_rows {
	struct zd_cdf none;
	s16 lasts[2 * ZD_NIBBLES];
	struct zd_cdf direct[ZD_STEP_PRIORS];
	u8 tags[ZD_BLEND_HASHED_ROWS];
	struct zd_cdf hashed[ZD_BLEND_HASHED_ROWS];
};

/**
 * struct zd_blender - the coder's state
 * @rows: what the pack has shown
 * @list: the encoder's output
 * @rans: the decoder's position in its input
 */
struct zd_blender {
	struct zd_blend_rows *rows;
	struct zd_span_list list;
	struct zd_rans_decoder rans;
};

/**
 * struct zd_blend_key - a large context, hashed
 * @index: of its row in the hash table
 * @tag: only the low byte counts. It is odd, so no key matches a row that is unwritten.
 */
struct zd_blend_key {
	size_t index;
	u32 tag;
};

static __always_inline struct zd_blend_key
zd_blend_key(enum zd_step_model model, u32 value)
{
	/* The salt is odd, and so is the hash's multiplier. */
	u32 hash =
		zd_hash32(2 * value + (2 * model + 1) * ZD_MIX_MODEL_SALT, 32);

	return (struct zd_blend_key){ hash >> (32 - ZD_BLEND_INDEX_BITS),
				      hash };
}

/**
 * struct zd_blend_context - what a nibble is predicted from
 * @rates: those of its model, or the next ones after a value's first nibble
 * @direct: an index into the direct rows
 * @keyed: it has a key; a constant, so that having none costs nothing
 * @key: that key
 */
struct zd_blend_context {
	const struct zd_blend_rates *rates;
	size_t direct;
	bool keyed;
	struct zd_blend_key key;
};

/* The context of a value's first nibble, without a key. */
static __always_inline struct zd_blend_context
zd_blend_context(enum zd_step_model model, size_t direct)
{
	return (struct zd_blend_context){ .rates = zd_step_rates[model],
					  .direct = direct };
}

/* The same with a key of this @value. */
static __always_inline struct zd_blend_context
zd_keyed_context(enum zd_step_model model, size_t direct, u32 value)
{
	return (struct zd_blend_context){ zd_step_rates[model], direct, true,
					  zd_blend_key(model, value) };
}

/* The context of a later nibble of the value that began with @first, without a key. */
static __always_inline struct zd_blend_context
zd_later_context(const struct zd_blend_context *first, size_t direct)
{
	return (struct zd_blend_context){ .rates = first->rates + 1,
					  .direct = direct };
}

/* What a @key has counted: zeros, unless the row has its tag. */
static __always_inline const struct zd_cdf *
zd_hashed_row(const struct zd_blend_rows *rows, struct zd_blend_key key)
{
	return (void *)zd_pick(rows->tags[key.index] == (u8)key.tag,
			       (unsigned long)&rows->hashed[key.index],
			       (unsigned long)&rows->none);
}

/* Give a @key its row in the table. Return: where its updated counts go. */
static __always_inline struct zd_cdf *
zd_take_over_row(struct zd_blend_rows *rows, struct zd_blend_key key)
{
	rows->tags[key.index] = key.tag;
	return &rows->hashed[key.index];
}

/* @sum times @share / 2^15, rounded as each vector port does in one instruction. */
static __always_inline u32 zd_share_of(u32 sum, u32 share)
{
	return (sum * share + BIT(14)) >> 15;
}

/* Code the nibble whose slots come after @before, up to @last. Return: its key's rate. */
static __always_inline const struct zd_blend_rate *
zd_blend_code(struct zd_blender *blender, bool decoding,
	      const struct zd_blend_context *context, int before, int last)
{
	if (decoding)
		zd_rans_take_slots(&blender->rans, before + 1, last - before);
	else
		zd_put_span(&blender->list, ZD_SPAN(before + 1, last - before));
	return context->rates->hashed + zd_mix_likelihood(last - before);
}

/* In the trainer. */
void zd_observe_blend(const struct zd_blend_context *context,
		      const struct zd_cdf *direct, const struct zd_cdf *hashed,
		      const struct zd_blend_rate *rate, u32 symbol);

/**
 * zd_blend_nibble() - encode or decode a nibble
 * @blender: the rows so far, and the stream
 * @decoding: decode, rather than encode
 * @context: the nibble's context
 * @nibble: the nibble to encode; a decoder ignores it
 *
 * Return: the nibble.
 */
size_t zd_blend_nibble(struct zd_blender *blender, bool decoding,
		       const struct zd_blend_context *context, size_t nibble);

/* Set the rows as at the start of a pack. */
void zd_blend_rows_start(struct zd_blend_rows *rows);

#endif /* ZD_BLENDER_H */
