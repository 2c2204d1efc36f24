// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's model of literals and matches, with each CDF in one register. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "mixer.h"
#include "../../page/mixer/mixer_matches_template.h"

__zd_avx2 __zd_flatten int zd_mix_matches_avx2(const struct zd_matches *matches,
					       struct zd_mixer *shared,
					       bool decoding)
{
	/* A copy can stay in registers. */
	struct zd_mixer mixer = *shared;
	int err;

	if (decoding)
		err = mix_matches_template(matches, &mixer, true);
	else
		err = mix_matches_template(matches, &mixer, false);
	*shared = mixer;
	return err;
}
#endif
