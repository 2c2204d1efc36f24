/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The fields of a step, and their contexts. Each mix_*() encodes its last argument
 * and returns it, or ignores it and returns what it decoded. The parser puts a
 * zd_mix_nibble() of its own in, to learn what a step would cost.
 */
#ifndef ZD_STEP_FIELDS_TEMPLATE_H
#define ZD_STEP_FIELDS_TEMPLATE_H

#include "../mixer/mixer_template.h"
#include "step_tables.h"

/* The parser may cut a word's digits short, once it has seen enough. */
#ifndef zd_priced_out
#define zd_priced_out(stepper) false
#endif

/*
 * Predictions that coincide rule out all kinds but one, so they are a context. The
 * marks tell that well enough, and are known sooner than the words.
 */
static __always_inline struct zd_mix_context
kind_context(const struct zd_stepper *s)
{
	u32 followed = zd_mark_back(s, s->distance).kind;
	u32 near = zd_mark_back(s, s->stride).kind << 4 | (s->kinds & 15);
	u32 alike = 2 * (s->distance == s->stride) + (followed == ZD_STEP_ZERO);

	return zd_two_keys(ZD_MODEL_KIND,
			   ZD_STEP_KIND_PRIORS + (alike << 8 | near),
			   ZD_STEP_KIND_COUNTS + near, followed << 8 | s->kinds,
			   s->column);
}

static __always_inline u32 mix_repeated(struct zd_stepper *s, bool decoding,
					u32 kind)
{
	struct zd_mix_context context =
		zd_one_key(ZD_MODEL_REPEATED, ZD_STEP_REPEATED_PRIORS,
			   ZD_STEP_REPEATED_COUNTS, s->column);

	return zd_mix_nibble(&s->mixer, decoding, &context, kind);
}

/* The number 0 is a run up to the page's end. */
static __always_inline u32 mix_count(struct zd_stepper *s, bool decoding,
				     u32 repeated, u32 count)
{
	u32 left = (s->end - s->pos) >> (2 + s->width / 8), number;

	number = zd_mix_number(
		&s->mixer, decoding,
		zd_one_key(ZD_MODEL_COUNT,
			   ZD_STEP_COUNT_PRIORS + repeated * ZD_NUMBER_ROWS,
			   ZD_STEP_COUNT_COUNTS, s->column << 2 | repeated),
		count == left ? 0 : count - (ZD_MIN_RUN - 1));
	return number ? number + ZD_MIN_RUN - 1 : left;
}

/* A reference is a distance in words, or 0 for the older distance. */
static __always_inline u32 mix_distance(struct zd_stepper *s, bool decoding,
					bool has_digits, u32 distance)
{
	u32 is_64 = s->width / 8, number;

	number = zd_mix_number(
		&s->mixer, decoding,
		zd_one_key(ZD_MODEL_REFERENCE + has_digits,
			   ZD_STEP_REFERENCE_PRIORS +
				   (2 * is_64 + has_digits) * ZD_NUMBER_ROWS,
			   ZD_STEP_REFERENCE_COUNTS +
				   has_digits * ZD_NUMBER_ROWS,
			   s->column),
		distance == s->older ? 0 : distance >> (2 + is_64));
	return number ? number * s->width : s->older;
}

/* A mask from 1 to 15 is a nibble. Any other is the nibble 0, and a byte. */
static __always_inline u32 mix_mask(struct zd_stepper *s, bool decoding,
				    enum zd_word_base base, u32 old_mask,
				    u32 mask)
{
	u32 prior = s->width == 8 ? base * ZD_MASK_ROWS :
				    ZD_WORD_BASES * ZD_MASK_ROWS + base;
	struct zd_mix_context context =
		zd_one_key(ZD_MODEL_MASK, ZD_STEP_MASK_PRIORS + prior,
			   ZD_STEP_MASK_COUNTS + base * ZD_MASK_ROWS,
			   old_mask << 2 | base);
	u32 nibble = zd_mix_nibble(&s->mixer, decoding, &context,
				   mask < ZD_NIBBLES ? mask : 0);

	if (nibble || s->width != 8)
		return nibble;
	zd_mix_descend(&context, ZD_BYTE_ROWS, context.prior + 1,
		       context.direct + 1);
	return zd_mix_byte(&s->mixer, decoding, context, context.prior + 1,
			   mask);
}

/*
 * Digits go from the top down. Each goes by the digit above it; the top one has the
 * mask and the base in place of that.
 */
static __always_inline u64 mix_digits(struct zd_stepper *s, bool decoding,
				      enum zd_word_base base, u32 mask,
				      u64 given)
{
	u32 relative = base != ZD_BASE_ZERO, key = mask << 2 | base, top = 1;
	u32 priors = ZD_STEP_DIGIT_HIGH_PRIORS +
		     (s->width / 8 * ZD_WORD_BASES + base) * 32;
	u64 digits = 0;

	for (; mask && !zd_priced_out(s); top = 0) {
		u32 place = zd_highest_bit(mask), id = 2 * place + top;
		u32 group = (2 * base + !place) * 2 + top;

		mask -= 1U << place;
		key = zd_mix_byte(
			&s->mixer, decoding,
			zd_one_key(ZD_MODEL_DIGIT + 2 * relative + top,
				   priors + 2 * id + !mask,
				   ZD_STEP_DIGIT_COUNTS + group * ZD_BYTE_ROWS,
				   key << 4 | id),
			ZD_STEP_DIGIT_LOW_PRIORS + group * ZD_NIBBLES,
			(u8)(given >> 8 * place));
		digits |= (u64)key << 8 * place;
	}
	return digits;
}

/*
 * Code what follows the kind of a @step that is %ZD_STEP_REPEAT or above.
 *
 * Return: false if its reference reaches too far.
 */
static __always_inline bool mix_novel_word(struct zd_stepper *s, bool decoding,
					   struct zd_step *step)
{
	/* This is ZD_BASE_NOVEL for a repeat too. */
	enum zd_word_base base = zd_step_base(step->kind);
	bool has_digits = step->kind != ZD_STEP_REPEAT;
	u32 mask;

	if (base == ZD_BASE_NOVEL) {
		step->distance =
			mix_distance(s, decoding, has_digits, step->distance);
		if (step->distance > s->pos + ZD_MATCH_REACH_BEFORE)
			return false;
		if (!has_digits)
			return true;
	}
	mask = zd_old_mask(s, base, step->distance);
	if (step->kind < ZD_STEP_OLD_MASK)
		mask = mix_mask(s, decoding, base, mask, step->mask);
	step->mask = mask;
	step->digits = mix_digits(s, decoding, base, mask, step->digits);
	return true;
}

#endif /* ZD_STEP_FIELDS_TEMPLATE_H */
