/* SPDX-License-Identifier: GPL-2.0-only */
/* Codes a step and carries it out. An encoder passes all the checks. */
#ifndef ZD_STEPS_TEMPLATE_H
#define ZD_STEPS_TEMPLATE_H

#include "step_fields_template.h"

/* A decoder stores 8 bytes whatever the width is. They are not yet in use. */
static __always_inline void put_word(struct zd_stepper *s, bool decoding,
				     u64 word, u32 kind, u32 mask)
{
	if (decoding)
		put_unaligned_le64(word, s->plain + s->pos);
	s->marks[s->pos >> 2] = (struct zd_mark){ kind, mask };
	s->pos += s->width;
}

static __always_inline u32 inherited_mask(const struct zd_stepper *s, u32 kind)
{
	return zd_mark_back(s, zd_pick(kind >= ZD_STEP_FOLLOW, s->distance,
				       s->stride))
		.mask;
}

static __always_inline void put_run_of(struct zd_stepper *s, bool decoding,
				       u32 kind, u32 count)
{
	while (count--)
		put_word(s, decoding, zd_exact_word(s, kind), kind,
			 inherited_mask(s, kind));
}

static __always_inline bool mix_word_run(struct zd_stepper *s, bool decoding,
					 const struct zd_step *step)
{
	u32 kind = mix_repeated(s, decoding, step->repeated), count;

	if (kind >= ZD_RUN_STEPS)
		return false;
	count = mix_count(s, decoding, kind, step->count);
	if (count * s->width > s->end - s->pos)
		return false;
	if (kind == ZD_STEP_ZERO)
		put_run_of(s, decoding, ZD_STEP_ZERO, count);
	else if (kind == ZD_STEP_ABOVE)
		put_run_of(s, decoding, ZD_STEP_ABOVE, count);
	else if (kind == ZD_STEP_LINEAR)
		put_run_of(s, decoding, ZD_STEP_LINEAR, count);
	else
		put_run_of(s, decoding, ZD_STEP_FOLLOW, count);
	zd_find_column(s);
	s->kinds = kind << 4 | ZD_STEP_RUN;
	return true;
}

static __always_inline void put_novel_word(struct zd_stepper *s, bool decoding,
					   const struct zd_step *step)
{
	u64 followed = zd_word_back(s, step->distance);
	u64 word = (zd_base_word(s, zd_step_base(step->kind), step->distance) +
		    zd_difference_of(step->digits)) &
		   s->ones;

	s->older =
		zd_pick(step->distance != s->distance, s->distance, s->older);
	s->distance = step->distance;
	if (step->kind != ZD_STEP_REPEAT)
		s->shift = word - followed;
	put_word(s, decoding, word, step->kind,
		 step->kind == ZD_STEP_REPEAT ? inherited_mask(s, step->kind) :
						step->mask);
}

/*
 * A step has at most 1 + 5 + 3 + 16 nibbles, each of which reads at most two bytes.
 * ZD_BLOCK_PAD covers that, so it is enough to test for an overrun before each.
 */
static __always_inline bool mix_step(struct zd_stepper *s, bool decoding,
				     struct zd_step *step)
{
	struct zd_mix_context context = kind_context(s);
	u32 kind = zd_mix_nibble(&s->mixer, decoding, &context, step->kind);

	step->kind = kind;
	s->kinds = s->kinds << 4 | kind;
	if (kind < ZD_EXACT_STEPS) {
		put_word(s, decoding, zd_exact_word(s, kind), kind,
			 inherited_mask(s, kind));
	} else if (kind >= ZD_STEP_REPEAT) {
		if (!mix_novel_word(s, decoding, step))
			return false;
		put_novel_word(s, decoding, step);
	} else {
		return kind == ZD_STEP_TEXT || mix_word_run(s, decoding, step);
	}
	s->column += s->width;
	s->column = zd_pick(s->column == 513 * s->stride, 512 * s->stride,
			    s->column);
	return true;
}

static __always_inline bool decode_steps_template(struct zd_stepper *s,
						  int stop)
{
	while (s->pos < stop) {
		struct zd_step step = { .distance = s->distance };

		if (zd_mix_overrun(&s->mixer, true) ||
		    !mix_step(s, true, &step))
			return false;
		if (step.kind == ZD_STEP_TEXT)
			break;
	}
	return true;
}

#endif /* ZD_STEPS_TEMPLATE_H */
