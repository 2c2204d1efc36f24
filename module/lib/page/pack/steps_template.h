/* SPDX-License-Identifier: GPL-2.0-only */
/* Codes a step and carries it out. An encoder passes all the checks. */
#ifndef ZD_STEPS_TEMPLATE_H
#define ZD_STEPS_TEMPLATE_H

#include "step_fields_template.h"

/* A decoder stores 8 bytes even for a word of 4. The next word overwrites the rest. */
static __always_inline void put_word(struct zd_stepper *s, bool decoding,
				     u64 word, u32 kind, u32 mask)
{
	struct zd_mark *mark = zd_mark_back(s, 0);

	if (decoding)
		put_unaligned_le64(word, s->plain + s->pos);
	mark->kind = kind;
	mark->mask = mask;
	s->pos += s->width;
}

static __always_inline void put_exact_word(struct zd_stepper *s, bool decoding,
					   u32 kind, long back)
{
	put_word(s, decoding, decoding ? zd_exact_word(s, kind, back) : 0, kind,
		 zd_mark_back(s, back)->mask);
}

static __always_inline bool mix_word_run(struct zd_stepper *s, bool decoding,
					 const struct zd_step *step)
{
	u32 kind = mix_repeated(s, decoding, step->repeated);
	long back = zd_exact_source(s, kind), end;

	if (kind >= ZD_RUN_STEPS)
		return false;
	end = s->pos + s->width * mix_count(s, decoding, kind, step->count);
	if (end > s->end)
		return false;
	if (kind == ZD_STEP_LINEAR)
		while (s->pos < end)
			put_exact_word(s, decoding, ZD_STEP_LINEAR, back);
	else
		while (s->pos < end)
			put_word(s, decoding,
				 zd_only_if(kind, zd_word_back(s, back)), kind,
				 zd_mark_back(s, back)->mask);
	zd_find_column(s);
	return true;
}

/* Return: false if the reference reaches too far. */
static __always_inline bool mix_reference(struct zd_stepper *s, bool decoding,
					  const struct zd_step *step)
{
	long distance = mix_distance(s, decoding, step);

	s->older = zd_pick(distance != s->distance, s->distance, s->older);
	s->distance = distance;
	return distance <= s->pos + ZD_MATCH_REACH_BEFORE;
}

static __always_inline void mix_novel_word(struct zd_stepper *s, bool decoding,
					   const struct zd_step *step)
{
	enum zd_word_base base = zd_step_base(step->kind);
	long back = zd_base_source(s, base, s->distance);
	u32 mask = mix_mask(s, decoding, step, zd_old_mask(s, back));
	u64 word = zd_difference_of(
		mix_digits(s, decoding, base, mask, step->digits));

	word += zd_only_if(base != ZD_BASE_ZERO, zd_word_back(s, back));
	word &= s->ones;
	s->shift = word - zd_word_back(s, s->distance);
	put_word(s, decoding, word, step->kind, mask);
}

/*
 * A step has at most 1 + 5 + 3 + 16 nibbles, each of which reads at most two bytes.
 * ZD_BLOCK_PAD covers that, so it is enough to test for an overrun before each.
 */
static __always_inline bool mix_step(struct zd_stepper *s, bool decoding,
				     struct zd_step *step)
{
	struct zd_blend_context context = kind_context(s);
	size_t kind =
		zd_blend_nibble(&s->blender, decoding, &context, step->kind);

	step->kind = kind;
	s->kind = kind;
	if (kind < ZD_EXACT_STEPS) {
		put_exact_word(s, decoding, kind, zd_exact_source(s, kind));
	} else if (kind >= ZD_STEP_REPEAT) {
		if (zd_step_refers(kind) && !mix_reference(s, decoding, step))
			return false;
		if (kind == ZD_STEP_REPEAT)
			put_word(s, decoding, zd_word_back(s, s->distance),
				 kind, zd_mark_back(s, s->distance)->mask);
		else
			mix_novel_word(s, decoding, step);
	} else {
		return kind == ZD_STEP_TEXT || mix_word_run(s, decoding, step);
	}
	s->column = zd_pick(s->column + 1 == s->column_end, s->columns.index,
			    s->column + 1);
	return true;
}

static __always_inline bool decode_steps_template(struct zd_stepper *s,
						  long stop)
{
	while (s->pos < stop) {
		struct zd_step step = {};

		if (zd_steps_overrun(s, true) || !mix_step(s, true, &step))
			return false;
		if (step.kind == ZD_STEP_TEXT)
			break;
	}
	return true;
}

#endif /* ZD_STEPS_TEMPLATE_H */
