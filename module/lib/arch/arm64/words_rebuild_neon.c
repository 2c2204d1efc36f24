// SPDX-License-Identifier: GPL-2.0-only
/* The word model's inverse, which finds the bases of 16 words at a time. */
#include "neon.h"

#ifdef ZD_ARM64_NEON
#include "bases.h"

static u64 computed_word(const struct zd_words *words, long i, long distance);

static __always_inline void list_sources(const struct zd_words *words,
					 u16 *sources)
{
	/* By kind; text is gone by now. */
	const uint8x16_t base_of = { 0, 1, 1, 0, 2, 1, 2, 3,
				     0, 1, 2, 3, 0, 1, 2, 3 };
	const uint8x16_t computed = { 0, 0, 0xff, 0, 0, 0xff, 0xff };
	struct zd_source_walk walk =
		zd_first_sources(words->stride, words->references);
	const u8 *kinds = words->kinds;
	size_t count = words->count, i;

	walk.positions += (u16)words->first;
	for (i = words->first; i < count; i += 16) {
		uint8x16_t kind = vld1q_u8(kinds + i);

		zd_next_sources(&walk, sources + i, vqtbl1q_u8(base_of, kind),
				vqtbl1q_u8(computed, kind));
	}
}

static __always_inline void add_word_bases_neon(const struct zd_words *words,
						u32 width)
{
	u16 *sources = words->sources - words->first;
	long count = words->count, first, i;
	u8 *plain = words->digits;

	list_sources(words, sources);
	/* Up to 7 words past the last are zero, and lie in the padding. */
	for (first = words->first; first < count; first += 8) {
#pragma GCC unroll 8
		for (i = 0; i < 8; i++) {
			long pos = first + i, source;

			if (likely(zd_add_base(plain, sources, first, i,
					       width)))
				continue;
			source = sources[pos] - ZD_IS_COMPUTED;
			zd_set_word(plain, pos, width,
				    computed_word(words, pos,
						  pos + 1 - source));
		}
	}
}

#define add_word_bases add_word_bases_neon
#include "../../page/model/words_rebuild_template.h"

__zd_flatten void zd_list_words_neon(struct zd_words *words)
{
	list_words_template(words);
}

__zd_flatten void zd_add_differences_neon(const struct zd_words *words)
{
	rebuild_template(words);
}
#endif
