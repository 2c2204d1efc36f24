// SPDX-License-Identifier: GPL-2.0-only
/* The word model's inverse, which finds the bases of 16 words at a time. */
#include "avx2.h"

#ifdef ZD_X86_AVX2
#include "bases.h"

static u64 computed_word(const struct zd_words *words, long i, long distance);

/* Marks the source of a word that takes more than its base. */
#define IS_COMPUTED 0x8000

static inline __zd_avx2 void list_sources(const struct zd_words *words,
					  u16 *sources)
{
	/* The base of each kind, and 0x80 if it is computed; text is gone by now. */
	const zd_u64x4 base_of = { 0x0382810200810100, 0x0302010003020100,
				   0x0382810200810100, 0x0302010003020100 };
	const zd_u16x16 above = (zd_u16x16){} + (u16)(words->stride - 1);
	const u16 *distances = words->references - 1;
	zd_u16x16 positions = ZD_FIRST_POSITIONS;
	const u8 *kinds = words->kinds;
	size_t count = words->count, i;

	positions += (u16)words->first;
	for (i = words->first; i < count; i += 16, positions += 16) {
		zd_u16x16 base = (zd_u16x16)zd_shuffle(
			base_of, zd_widen_bytes(kinds + i));

		*(zd_u16x16 *)(sources + i) =
			zd_base_sources((zd_s16x16)base & 3, positions, above,
					&distances) |
			(base << 8 & IS_COMPUTED);
	}
}

static inline __zd_avx2 void add_word_bases_avx2(const struct zd_words *words,
						 u32 width)
{
	u8 *plain = words->digits, *before = plain - width;
	u16 *sources = words->sources - words->first;
	long count = words->count, first, i;

	list_sources(words, sources);
	/* Words past the last are zero, and lie in the padding. */
	for (first = words->first; first < count; first += 4) {
#pragma GCC unroll 4
		for (i = 0; i < 4; i++) {
			long source = (s16)sources[first + i];

			if (unlikely(source < 0))
				zd_set_word(
					plain, first + i, width,
					computed_word(words, first + i,
						      first + i + 1 -
							      (source +
							       IS_COMPUTED)));
			else
				zd_set_word(plain, first + i, width,
					    zd_word(plain, first + i, width) +
						    zd_word(before, source,
							    width));
		}
	}
}

#define add_word_bases add_word_bases_avx2
#include "../../page/model/words_rebuild_template.h"

__zd_avx2 __zd_flatten void zd_list_words_avx2(struct zd_words *words)
{
	list_words_template(words);
}

__zd_avx2 __zd_flatten void
zd_add_differences_avx2(const struct zd_words *words)
{
	rebuild_template(words);
}
#endif
