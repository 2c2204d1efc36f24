// SPDX-License-Identifier: GPL-2.0-only
/* The mixer codes all the kinds first, and then the novel words. */
#include "mixer_words_template.h"

static noinline void mix_kinds(struct zd_words *words, struct zd_mixer *mixer,
			       bool decoding)
{
	mix_kinds_template(words, mixer, decoding);
}

static noinline void mix_novel_words(struct zd_words *words, u8 *column_mask,
				     struct zd_mixer *mixer, bool decoding)
{
	mix_novel_words_template(words, column_mask, mixer, decoding);
}

void zd_words_mix(struct zd_words *words, struct zd_mixer *mixer, bool decoding,
		  bool vector)
{
	/*
	 * Declared here, so that it does not add to the largest stack frame
	 * below.
	 */
	u8 column_mask[ZD_MAX_STRIDE];

	zd_mixer_clear_direct(mixer);
	ZD_DISPATCH(vector, mix_kinds, words, mixer, decoding);
	if (zd_mix_overrun(mixer, decoding))
		return;
	if (decoding)
		zd_words_list(words, vector);
	zd_mixer_clear_direct(mixer);
	memset(column_mask, ZD_FIRST_MASK, sizeof(column_mask));
	ZD_DISPATCH(vector, mix_novel_words, words, column_mask, mixer,
		    decoding);
}
