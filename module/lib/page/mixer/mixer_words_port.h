/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A port's instance of the mixer's model of words. The port first defines its
 * zd_mix_nibble(), and __zd_port, the attributes of a function that inlines it.
 */
#ifndef ZD_MIXER_WORDS_PORT_H
#define ZD_MIXER_WORDS_PORT_H

#include "mixer_words_template.h"

/* The loops work on a copy of the mixer, which can stay in registers. */
__zd_port void ZD_PORT(mix_kinds)(struct zd_words *words,
				  struct zd_mixer *shared, bool decoding)
{
	struct zd_mixer mixer = *shared;

	if (decoding)
		mix_kinds_template(words, &mixer, true);
	else
		mix_kinds_template(words, &mixer, false);
	*shared = mixer;
}

static __always_inline void mix_novel_on_copy(struct zd_words *words,
					      u8 *column_mask,
					      struct zd_mixer *shared,
					      bool decoding)
{
	struct zd_mixer mixer = *shared;

	mix_novel_words_template(words, column_mask, &mixer, decoding);
	*shared = mixer;
}

/* In one function, the two directions would need too large a stack frame. */
static noinline __zd_port void ZD_PORT(encode_novel)(struct zd_words *words,
						     u8 *column_mask,
						     struct zd_mixer *mixer)
{
	mix_novel_on_copy(words, column_mask, mixer, false);
}

static noinline __zd_port void ZD_PORT(decode_novel)(struct zd_words *words,
						     u8 *column_mask,
						     struct zd_mixer *mixer)
{
	mix_novel_on_copy(words, column_mask, mixer, true);
}

void ZD_PORT(mix_novel_words)(struct zd_words *words, u8 *column_mask,
			      struct zd_mixer *mixer, bool decoding)
{
	if (decoding)
		ZD_PORT(decode_novel)(words, column_mask, mixer);
	else
		ZD_PORT(encode_novel)(words, column_mask, mixer);
}

#endif /* ZD_MIXER_WORDS_PORT_H */
