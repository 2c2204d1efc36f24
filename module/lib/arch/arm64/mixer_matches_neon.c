// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's model of literals and matches, with each CDF in two registers. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "mixer.h"
#include "../../page/mixer/mixer_matches_template.h"

/* A copy of the mixer can stay in registers. */
static __always_inline int mix_on_copy(const struct zd_matches *matches,
				       struct zd_mixer *shared, bool decoding)
{
	struct zd_mixer mixer = *shared;
	int err = mix_matches_template(matches, &mixer, decoding);

	*shared = mixer;
	return err;
}

/* In one function, the two directions would need too large a stack frame. */
static noinline __zd_flatten int
encode_matches_neon(const struct zd_matches *matches, struct zd_mixer *mixer)
{
	return mix_on_copy(matches, mixer, false);
}

static noinline __zd_flatten int
decode_matches_neon(const struct zd_matches *matches, struct zd_mixer *mixer)
{
	return mix_on_copy(matches, mixer, true);
}

int zd_mix_matches_neon(const struct zd_matches *matches,
			struct zd_mixer *mixer, bool decoding)
{
	return decoding ? decode_matches_neon(matches, mixer) :
			  encode_matches_neon(matches, mixer);
}
#endif
