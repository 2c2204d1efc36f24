/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A step of text: literals, and matches that may copy from anywhere in the pack.
 *
 * Each match starts with a token: 4 * min(the run of literals before it, LONG_RUN)
 * + the kind of its offset. The kind TEXT_END has no match; zeros then fill up the
 * word. The page's end ends the text too.
 */
#ifndef ZD_STEP_TEXT_TEMPLATE_H
#define ZD_STEP_TEXT_TEMPLATE_H

#include "blender_template.h"
#include "steps.h"

#define LONG_RUN 3
#define TEXT_END ZD_OFFSET_KINDS
#define TOKEN_KINDS (TEXT_END + 1)
#define NO_TOKEN ZD_NIBBLES

/* A run of this many literals has a raw bit that says if they are raw too. */
#define RAW_RUN 64

/* The bits below an offset's highest that are modelled. The rest are noise. */
#define FRACTION_BITS 4

static __always_inline u32 mix_raw_bits(struct zd_stepper *s, bool decoding,
					u32 bits, u32 value)
{
	if (decoding)
		return zd_rans_take_bits(&s->blender.rans, bits);
	zd_put_span(&s->blender.list, zd_span_of_bits(value, bits));
	return value;
}

/* @last is the token of the last match, or NO_TOKEN. */
static __always_inline u32 mix_token(struct zd_stepper *s, bool decoding,
				     u32 last, u32 token)
{
	struct zd_blend_context context =
		zd_blend_context(ZD_MODEL_TOKEN, ZD_STEP_TOKEN_PRIORS + last);

	return zd_blend_nibble(&s->blender, decoding, &context, token);
}

static __always_inline u32 mix_run(struct zd_stepper *s, bool decoding,
				   u32 kind, u32 run)
{
	return zd_blend_number(
		&s->blender, decoding,
		zd_blend_context(ZD_MODEL_RUN,
				 ZD_STEP_RUN_PRIORS +
					 (kind == TEXT_END) * ZD_NUMBER_ROWS),
		run);
}

/* The literal after a match is unlikely to be the byte that would continue it. */
static __always_inline u32 mix_first_literal(struct zd_stepper *s,
					     bool decoding, u32 byte)
{
	const u8 *p = s->plain + s->pos;
	u32 expected = *(p - s->offsets.last);
	struct zd_blend_context context = zd_keyed_context(
		ZD_MODEL_FIRST_LITERAL,
		ZD_STEP_FIRST_HIGH_PRIORS + zd_byte_classes[expected],
		expected);

	return zd_blend_byte(&s->blender, decoding, context,
			     ZD_STEP_FIRST_LOW_PRIORS, true, byte);
}

/* Any other goes by the two bytes before it. */
static __always_inline void mix_literals(struct zd_stepper *s, bool decoding,
					 u32 run)
{
	u8 *p = s->plain + s->pos, *end = p + run;
	size_t byte = p[-1], older = p[-2];

	for (; p < end && !zd_steps_overrun(s, decoding); p++) {
		size_t class = zd_byte_classes[byte];
		struct zd_blend_context context = zd_keyed_context(
			ZD_MODEL_LITERAL, ZD_STEP_LITERAL_HIGH_PRIORS + class,
			older << 8 | byte);

		context.rates = zd_step_rates[ZD_MODEL_LITERAL + class];
		older = byte;
		byte = zd_blend_byte(&s->blender, decoding, context,
				     ZD_STEP_LITERAL_LOW_PRIORS +
					     class * ZD_NIBBLES,
				     true, decoding ? 0 : *p);
		*p = byte;
		zd_yield_at_span(p, 1);
	}
	s->pos += run;
}

/* Counts would only chase the noise, and take far longer. */
static __always_inline void mix_raw_literals(struct zd_stepper *s,
					     bool decoding, u32 run)
{
	u8 *p = s->plain + s->pos, *end = p + run;

	zd_yield_at_span(p, run);
	for (; p < end && !zd_steps_overrun(s, decoding); p++)
		*p = mix_raw_bits(s, decoding, 8, decoding ? 0 : *p);
	s->pos += run;
}

/* An offset is like a float: its highest bit, a fraction, and raw bits. */
static __always_inline u32 mix_offset(struct zd_stepper *s, bool decoding,
				      u32 offset)
{
	struct zd_blend_context context = zd_blend_context(
		ZD_MODEL_OFFSET,
		ZD_STEP_OFFSET_PRIORS + zd_highest_bit(s->pos | 1));
	u32 top = zd_blend_nibble(&s->blender, decoding, &context,
				  zd_highest_bit(offset | 1));
	u32 bits = top - FRACTION_BITS, high;

	context = zd_later_context(&context,
				   ZD_STEP_OFFSET_PRIORS + ZD_NIBBLES + top);
	high = ZD_NIBBLES +
	       zd_blend_nibble(&s->blender, decoding, &context,
			       offset << FRACTION_BITS >> top & 15);
	high = high << top >> FRACTION_BITS;
	if (top <= FRACTION_BITS)
		return high;
	return high + mix_raw_bits(s, decoding, bits, offset - high);
}

/* A match tends to be as long as the last one that began with the same bytes. */
static __always_inline u32 mix_length(struct zd_stepper *s, bool decoding,
				      u32 token, u32 offset, u32 len)
{
	const u8 *source = s->plain + s->pos - offset;
	u32 kind = token % TOKEN_KINDS;
	u32 start = source[0] | source[offset > 1] << 8;
	struct zd_blend_context context = zd_keyed_context(
		ZD_MODEL_LENGTH,
		ZD_STEP_LENGTH_PRIORS +
			(2 * kind + (token >= TOKEN_KINDS)) * ZD_NUMBER_ROWS,
		2 * start + (kind == ZD_OFFSET_NEW));

	return zd_min_match(kind) + zd_blend_number(&s->blender, decoding,
						    context,
						    len - zd_min_match(kind));
}

/* Such a text has one literal more than its token says, so no text is empty. */
static __always_inline bool is_all_literals(u32 last, u32 kind)
{
	return last == NO_TOKEN && kind == TEXT_END;
}

/* Code a token and its literals. Return: the token, or NO_TOKEN for a bad stream. */
static __always_inline u32 mix_up_to_match(struct zd_stepper *s, bool decoding,
					   u32 last, u32 kind, u32 given)
{
	u32 token, run;

	given -= is_all_literals(last, kind);
	token = mix_token(s, decoding, last,
			  min_t(u32, given, LONG_RUN) * TOKEN_KINDS + kind);
	run = token / TOKEN_KINDS;
	kind = token % TOKEN_KINDS;
	if (run == LONG_RUN)
		run += mix_run(s, decoding, kind, given - LONG_RUN);
	run += is_all_literals(last, kind);
	if (run > s->end - s->pos)
		return NO_TOKEN;
	if (unlikely(run >= RAW_RUN) &&
	    mix_raw_bits(s, decoding, 1,
			 !decoding && zd_is_noise(s->plain + s->pos, run))) {
		mix_raw_literals(s, decoding, run);
		run = 0;
	}
	if (run && last != NO_TOKEN) {
		u8 *p = s->plain + s->pos;

		*p = mix_first_literal(s, decoding, decoding ? 0 : *p);
		zd_yield_at_span(p, 1);
		s->pos++;
		run--;
	}
	if (run)
		mix_literals(s, decoding, run);
	return zd_steps_overrun(s, decoding) ? NO_TOKEN : token;
}

/* Return: false for a bad stream. */
static __always_inline bool mix_match(struct zd_stepper *s, bool decoding,
				      u32 token, struct zd_match match)
{
	u32 kind = token % TOKEN_KINDS, offset, len;

	if (kind == ZD_OFFSET_NEW)
		offset = mix_offset(s, decoding, match.offset);
	else
		offset = kind == ZD_OFFSET_LAST ? s->offsets.last :
						  s->offsets.older;
	if (s->pos == s->end || offset > s->pos + ZD_MATCH_REACH_BEFORE)
		return false;
	len = mix_length(s, decoding, token, offset, match.len);
	if (len > s->end - s->pos)
		return false;
	if (decoding)
		zd_copy_match(s->plain + s->pos, offset, len);
	zd_offset_used(&s->offsets, offset);
	zd_yield_at_span(s->plain + s->pos, len);
	s->pos += len;
	return true;
}

/* An encoder passes all the checks. */
static __always_inline bool mix_text_template(struct zd_stepper *s,
					      bool decoding,
					      const struct zd_matches *text)
{
	u32 last = NO_TOKEN, i;

	for (i = 0; s->pos < s->end; i++) {
		u32 kind = TEXT_END, run = 0, token;
		struct zd_match match = {};

		if (!decoding && i < text->count) {
			match = text->list[i];
			run = match.pos - s->pos;
			kind = zd_offset_kind(&s->offsets, match.offset);
		} else if (!decoding) {
			run = text->len - s->pos;
		}
		token = mix_up_to_match(s, decoding, last, kind, run);
		if (token == NO_TOKEN)
			return false;
		if (token % TOKEN_KINDS == TEXT_END)
			break;
		if (!mix_match(s, decoding, token, match))
			return false;
		last = token;
	}
	if (decoding)
		put_unaligned_le64(0, s->plain + s->pos);
	s->pos = ALIGN(s->pos, s->width);
	return true;
}

#endif /* ZD_STEP_TEXT_TEMPLATE_H */
