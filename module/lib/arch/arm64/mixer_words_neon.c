// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's model of words, with each CDF in two registers. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "mixer.h"
#include "../../page/mixer/mixer_words_template.h"

/* The loops work on a copy of the mixer, which can stay in registers. */
__zd_flatten void zd_mix_kinds_neon(struct zd_words *words,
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
static noinline __zd_flatten void encode_novel_neon(struct zd_words *words,
						    u8 *column_mask,
						    struct zd_mixer *mixer)
{
	mix_novel_on_copy(words, column_mask, mixer, false);
}

static noinline __zd_flatten void decode_novel_neon(struct zd_words *words,
						    u8 *column_mask,
						    struct zd_mixer *mixer)
{
	mix_novel_on_copy(words, column_mask, mixer, true);
}

void zd_mix_novel_words_neon(struct zd_words *words, u8 *column_mask,
			     struct zd_mixer *mixer, bool decoding)
{
	if (decoding)
		decode_novel_neon(words, column_mask, mixer);
	else
		encode_novel_neon(words, column_mask, mixer);
}
#endif
