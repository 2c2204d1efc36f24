// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "mixer_matches_template.h"

static noinline int mix_matches(const struct zd_matches *matches,
				struct zd_mixer *mixer, bool decoding)
{
	return mix_matches_template(matches, mixer, decoding);
}

int zd_matches_mix(const struct zd_matches *matches, struct zd_mixer *mixer,
		   bool decoding, bool vector)
{
	return ZD_DISPATCH(vector, mix_matches, matches, mixer, decoding);
}
