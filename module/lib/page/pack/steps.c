// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instances of the templates, and the choice of instance. */
#include "step_text_template.h"
#include "steps_template.h"

/* Of all pairs of random bytes, 1 in 256 are equal. This allows a quarter more. */
bool zd_is_noise(const u8 *bytes, u32 len)
{
	u32 most = 5 * len * len / 2048 + 3, equal = 0, i;
	u8 counts[256] = {};

	for (i = 0; i < len && equal <= most; i++) {
		if (counts[bytes[i]] == U8_MAX)
			return false;
		equal += counts[bytes[i]]++;
	}
	return equal <= most;
}

static noinline void encode_step(struct zd_stepper *stepper,
				 struct zd_step *step)
{
	mix_step(stepper, false, step);
}

void zd_encode_step(struct zd_stepper *stepper, struct zd_step *step,
		    bool vector)
{
	ZD_DISPATCH(vector, encode_step, stepper, step);
}

static noinline bool decode_steps(struct zd_stepper *stepper, long stop)
{
	return decode_steps_template(stepper, stop);
}

/* A port has a function for each width. */
#define decode_steps_4 decode_steps
#define decode_steps_8 decode_steps

bool zd_decode_steps(struct zd_stepper *stepper, long stop, bool vector)
{
	if (stepper->width == 8)
		return ZD_DISPATCH(vector, decode_steps_8, stepper, stop);
	return ZD_DISPATCH(vector, decode_steps_4, stepper, stop);
}

static noinline void encode_text(struct zd_stepper *stepper,
				 const struct zd_matches *text)
{
	mix_text_template(stepper, false, text);
}

static noinline bool decode_text(struct zd_stepper *stepper)
{
	return mix_text_template(stepper, true, NULL);
}

bool zd_mix_text(struct zd_stepper *stepper, const struct zd_matches *text,
		 bool vector)
{
	long pos = stepper->pos;

	if (text)
		ZD_DISPATCH(vector, encode_text, stepper, text);
	else if (!ZD_DISPATCH(vector, decode_text, stepper))
		return false;
	for (; pos < stepper->pos; pos += stepper->width)
		stepper->marks[pos >> 2].kind = ZD_STEP_TEXT;
	zd_find_column(stepper);
	return true;
}
