// SPDX-License-Identifier: GPL-2.0-only
/* The mixer's model of words, with each CDF in one register. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "mixer.h"
#include "../../page/mixer/mixer_words_template.h"

static __always_inline void mix_on_copy(struct zd_words *words,
					struct zd_mixer *shared, bool decoding)
{
	/* A copy can stay in registers. */
	struct zd_mixer mixer = *shared;

	mix_words_template(words, &mixer, decoding);
	*shared = mixer;
}

/* In one function, the two directions would need too large a stack frame. */
static noinline __zd_avx2 __zd_flatten void encode_avx2(struct zd_words *words,
							struct zd_mixer *mixer)
{
	mix_on_copy(words, mixer, false);
}

static noinline __zd_avx2 __zd_flatten void decode_avx2(struct zd_words *words,
							struct zd_mixer *mixer)
{
	mix_on_copy(words, mixer, true);
}

void zd_mix_words_avx2(struct zd_words *words, struct zd_mixer *mixer,
		       bool decoding)
{
	if (decoding)
		decode_avx2(words, mixer);
	else
		encode_avx2(words, mixer);
}
#endif
