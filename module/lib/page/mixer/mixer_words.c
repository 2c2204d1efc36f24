// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "mixer_words_template.h"

static noinline void mix_words(struct zd_words *words, struct zd_mixer *mixer,
			       bool decoding)
{
	mix_words_template(words, mixer, decoding);
}

void zd_words_mix(struct zd_words *words, struct zd_mixer *mixer, bool decoding,
		  bool vector)
{
	ZD_DISPATCH(vector, mix_words, words, mixer, decoding);
}
