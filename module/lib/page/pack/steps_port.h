/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A port's instance of the steps. The port first defines its zd_blend_nibble(), and
 * __zd_port, the attributes of a function that inlines it.
 */
#ifndef ZD_STEPS_PORT_H
#define ZD_STEPS_PORT_H

#include "step_text_template.h"
#include "steps_template.h"

__zd_port void ZD_PORT(encode_step)(struct zd_stepper *stepper,
				    struct zd_step *step)
{
	mix_step(stepper, false, step);
}

/* The loops work on a copy of the stepper, which no store of a byte can alias. */
static __always_inline struct zd_blender
blender_to_decode(const struct zd_blender *shared)
{
	return (struct zd_blender){ .rows = shared->rows,
				    .rans = shared->rans };
}

static __always_inline bool decode_on_copy(struct zd_stepper *shared, long stop,
					   u32 width)
{
	struct zd_stepper s = {
		.blender = blender_to_decode(&shared->blender),
		.plain = shared->plain,
		.marks = shared->marks,
		.ones = zd_word_wrap(U64_MAX, width),
		.shift = shared->shift,
		.pos = shared->pos,
		.end = shared->end,
		.width = width,
		.stride = shared->stride,
		.columns = shared->columns,
		.column = shared->column,
		.column_end = shared->column_end,
		.distance = shared->distance,
		.older = shared->older,
		.kind = shared->kind,
	};
	bool sound = decode_steps_template(&s, stop);

	shared->blender.rans = s.blender.rans;
	shared->shift = s.shift;
	shared->pos = s.pos;
	shared->column = s.column;
	shared->distance = s.distance;
	shared->older = s.older;
	shared->kind = s.kind;
	return sound;
}

__zd_port bool ZD_PORT(decode_steps_4)(struct zd_stepper *shared, long stop)
{
	return decode_on_copy(shared, stop, 4);
}

__zd_port bool ZD_PORT(decode_steps_8)(struct zd_stepper *shared, long stop)
{
	return decode_on_copy(shared, stop, 8);
}

__zd_port void ZD_PORT(encode_text)(struct zd_stepper *stepper,
				    const struct zd_matches *text)
{
	mix_text_template(stepper, false, text);
}

__zd_port bool ZD_PORT(decode_text)(struct zd_stepper *shared)
{
	struct zd_stepper stepper = { .blender = blender_to_decode(
					      &shared->blender),
				      .plain = shared->plain,
				      .pos = shared->pos,
				      .end = shared->end,
				      .width = shared->width,
				      .offsets = shared->offsets };
	bool sound = mix_text_template(&stepper, true, NULL);

	shared->blender.rans = stepper.blender.rans;
	shared->pos = stepper.pos;
	shared->offsets = stepper.offsets;
	return sound;
}

#endif /* ZD_STEPS_PORT_H */
