/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The fields of a step, and their contexts. Each mix_*() encodes the value that it is
 * given and returns it, or ignores it and returns what it decoded. The parser puts a
 * zd_blend_nibble() of its own in, to learn what a step would cost.
 */
#ifndef ZD_STEP_FIELDS_TEMPLATE_H
#define ZD_STEP_FIELDS_TEMPLATE_H

#include "blender_template.h"
#include "steps.h"

/* The parser may cut a word's digits short, once it has seen enough. */
#ifndef zd_priced_out
#define zd_priced_out(stepper) false
#endif

static __always_inline struct zd_blend_context
kind_context(const struct zd_stepper *s)
{
	size_t above = zd_mark_back(s, s->stride)->kind;
	size_t followed = zd_mark_back(s, s->distance)->kind;

	return (struct zd_blend_context){
		.rates = zd_step_rates[ZD_MODEL_KIND],
		.direct = ZD_STEP_KIND_PRIORS +
			  (above / 4 * ZD_NIBBLES + followed) * ZD_NIBBLES +
			  s->kind,
		.keyed = true,
		.key = { s->column, s->columns.tag },
	};
}

static __always_inline u32 mix_repeated(struct zd_stepper *s, bool decoding,
					u32 kind)
{
	struct zd_blend_context context = zd_keyed_context(
		ZD_MODEL_REPEATED, ZD_STEP_REPEATED_PRIORS, s->column);

	return zd_blend_nibble(&s->blender, decoding, &context, kind);
}

/* The number 0 is a run up to the page's end. */
static __always_inline u32 mix_count(struct zd_stepper *s, bool decoding,
				     u32 repeated, u32 count)
{
	u32 left = (s->end - s->pos) >> (2 + s->width / 8), number;

	number = zd_blend_number(
		&s->blender, decoding,
		zd_keyed_context(ZD_MODEL_COUNT,
				 ZD_STEP_COUNT_PRIORS +
					 repeated * ZD_NUMBER_ROWS,
				 s->column * ZD_RUN_STEPS + repeated),
		count == left ? 0 : count - (ZD_MIN_RUN - 1));
	return number ? number + ZD_MIN_RUN - 1 : left;
}

/* A reference is a distance in words, or 0 for the older distance. */
static __always_inline long mix_distance(struct zd_stepper *s, bool decoding,
					 const struct zd_step *step)
{
	u32 is_64 = s->width / 8, has_digits = step->kind != ZD_STEP_REPEAT;
	u32 number = zd_blend_number(
		&s->blender, decoding,
		zd_blend_context(ZD_MODEL_REFERENCE,
				 ZD_STEP_REFERENCE_PRIORS +
					 (2 * is_64 + has_digits) *
						 ZD_NUMBER_ROWS),
		step->distance == s->older ? 0 : step->distance >> (2 + is_64));

	return zd_pick(number, number * s->width, s->older);
}

/*
 * A new mask from 1 to 15 is a nibble. Any other is the nibble 0, and a byte. An
 * @old one takes nothing.
 */
static __always_inline u32 mix_mask(struct zd_stepper *s, bool decoding,
				    const struct zd_step *step, u32 old)
{
	enum zd_word_base base = zd_step_base(step->kind);
	size_t row = ZD_STEP_MASK_PRIORS +
		     (s->width == 8 ? base * ZD_MASK_ROWS :
				      ZD_WORD_BASES * ZD_MASK_ROWS + base);
	struct zd_blend_context context;
	u32 mask;

	if (step->kind >= ZD_STEP_OLD_MASK)
		return old;
	context = zd_keyed_context(ZD_MODEL_MASK, row,
				   ZD_WORD_BASES * old + base);
	mask = zd_blend_nibble(&s->blender, decoding, &context,
			       step->mask < ZD_NIBBLES ? step->mask : 0);
	if (mask || s->width != 8)
		return mask;
	context = zd_later_context(&context, row + 1);
	mask = zd_blend_nibble(&s->blender, decoding, &context,
			       step->mask >> 4);
	context.direct += 1 + mask;
	return mask << 4 | zd_blend_nibble(&s->blender, decoding, &context,
					   step->mask & 15);
}

/*
 * Code the highest digit of *@mask, and take it out of that. @rows is where the rows
 * of its base start. *@above is its key, and becomes the digit.
 */
static __always_inline u64 mix_digit(struct zd_stepper *s, bool decoding,
				     bool top, size_t rows, u32 *mask,
				     size_t *above, u64 given)
{
	size_t place = zd_highest_bit(*mask);
	enum zd_step_model model = top ? ZD_MODEL_TOP_DIGIT : ZD_MODEL_DIGIT;

	*mask &= ~(1U << place);
	*above = zd_blend_byte(
		&s->blender, decoding,
		zd_keyed_context(model,
				 ZD_STEP_DIGIT_HIGH_PRIORS + rows +
					 32 * (s->width / 8) + 16 * top +
					 2 * place + !*mask,
				 8 * *above + place),
		ZD_STEP_DIGIT_LOW_PRIORS + rows +
			ZD_NIBBLES * (2 * top + !!place),
		false, (u8)(given >> 8 * place));
	return (u64)*above << 8 * place;
}

/*
 * Digits go from the top down. Each goes by the digit above it; the top one has the
 * mask and the base in place of that.
 */
static __always_inline u64 mix_digits(struct zd_stepper *s, bool decoding,
				      enum zd_word_base base, u32 mask,
				      u64 given)
{
	size_t rows = base * ZD_DIGIT_ROWS, above = ZD_WORD_BASES * mask + base;
	u64 digits;

	if (unlikely(!mask) || zd_priced_out(s))
		return 0;
	digits = mix_digit(s, decoding, true, rows, &mask, &above, given);
	while (mask && !zd_priced_out(s))
		digits |= mix_digit(s, decoding, false, rows, &mask, &above,
				    given);
	return digits;
}

#endif /* ZD_STEP_FIELDS_TEMPLATE_H */
