// SPDX-License-Identifier: GPL-2.0-only
/*
 * The word model's inverse. The next kind cannot be predicted, so every word is
 * the same sum of terms, and its kind only masks some of them out.
 */
#include "words.h"

#define ALL (-1)

/* Each member is ALL or 0. */
struct terms {
	s8 above;
	s8 above_growth;
	s8 step;
	s8 followed;
	s8 follow_gap;
	s8 digits;
	s8 text;
	s8 sets_step;
};

#define DIGITS_ON(base, ...)                                                \
	[ZD_WORD_DIGITS +                                                   \
		(base)] = { .digits = ALL, .sets_step = ALL, __VA_ARGS__ }, \
		[ZD_WORD_DIGITS + ZD_WORD_OLD_MASK + (base)] = {            \
			.digits = ALL, .sets_step = ALL, __VA_ARGS__        \
		}

static const struct terms terms_of[ZD_WORD_KINDS] = {
	[ZD_WORD_ABOVE] = { .above = ALL },
	[ZD_WORD_LINEAR] = { .above = ALL, .above_growth = ALL },
	[ZD_WORD_TEXT] = { .text = ALL },
	[ZD_WORD_FOLLOW] = { .followed = ALL, .sets_step = ALL },
	[ZD_WORD_ABOVE_STEP] = { .above = ALL, .step = ALL },
	[ZD_WORD_FOLLOW_STEP] = { .followed = ALL,
				  .follow_gap = ALL,
				  .sets_step = ALL },
	[ZD_WORD_REPEAT] = { .followed = ALL, .sets_step = ALL },
	DIGITS_ON(ZD_BASE_ZERO),
	DIGITS_ON(ZD_BASE_ABOVE, .above = ALL),
	DIGITS_ON(ZD_BASE_FOLLOW, .followed = ALL),
	DIGITS_ON(ZD_BASE_NOVEL, .followed = ALL),
};

void zd_words_list(struct zd_words *words)
{
	u32 count = words->count, novel = 0, text = 0, i;
	const u8 *kinds = words->kinds;
	s16 *at = words->at;

	for (i = 0; i < count; i++) {
		u32 kind = kinds[i];

		at[novel] = i;
		novel += kind >= ZD_WORD_REPEAT;
		text += kind == ZD_WORD_TEXT;
	}
	words->novel_count = novel;
	words->text_len = text * words->width;
}

static __always_inline void rebuild(const struct zd_words w, u32 width)
{
	u16 *distance = w.back - 1;
	const u8 *text = w.text;
	u8 *plain = w.digits;
	u64 word = 0, step = 0;
	u32 reach = 1;
	long i;

	/* From here on, back[] is the distance followed after each novel word. */
	*distance = reach;
	for (i = 0; i < w.novel_count; i++) {
		bool refers = zd_word_has_reference(w.kinds[w.at[i]]);
		long source = w.at[i - 1 - (long)zd_only_if(refers, w.back[i])];

		reach += zd_only_if(refers, w.at[i] - source - reach);
		w.back[i] = reach;
	}

	for (i = 0; i < w.count; i++) {
		u32 kind = w.kinds[i];
		const struct terms *has = &terms_of[kind];
		u64 above = zd_word_or_zero(plain, i - w.stride, width);
		u64 above2 = zd_word_or_zero(plain, i - 2 * w.stride, width);
		u64 rest;
		long source;

		distance += kind >= ZD_WORD_REPEAT;
		source = i - *distance;
		rest = (above & has->above) +
		       ((above - above2) & has->above_growth) +
		       (zd_word(plain, source, width) & has->followed) +
		       (zd_difference_of(zd_word(plain, i, width)) &
			has->digits) +
		       (zd_word(text, 0, width) & has->text);
		word = rest + (step & has->step) +
		       ((word - zd_word(plain, source - 1, width)) &
			has->follow_gap);
		zd_set_word(plain, i, width, word);
		text += width & has->text;
		step ^= (step ^ (word - above)) & has->sets_step;
	}
}

void zd_words_rebuild(const struct zd_words *words)
{
	if (words->width == 8)
		rebuild(*words, 8);
	else
		rebuild(*words, 4);
}
