/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The word model's inverse. The block holds each word's difference, and zeros
 * elsewhere. The text is put in place first, as a difference from zero. Then a
 * word of any common kind is its difference plus one other word, which is chosen
 * without a branch. A port may replace the steps that are under #ifndef.
 */
#ifndef ZD_WORDS_REBUILD_TEMPLATE_H
#define ZD_WORDS_REBUILD_TEMPLATE_H

#include "../../common/bit_list.h"
#include "bases.h"

/* The kinds whose prediction is computed from several earlier words. */
#define COMPUTED                                         \
	(BIT(ZD_WORD_LINEAR) | BIT(ZD_WORD_ABOVE_STEP) | \
	 BIT(ZD_WORD_FOLLOW_STEP))

static __always_inline void list_words_template(struct zd_words *words)
{
	u16 *first = (u16 *)words->novel_pos, *end = first;
	const u8 *kinds = words->kinds;
	u32 count = words->count, text = 0, i;

	memset(words->kinds + count, ZD_WORD_ZERO, ZD_CHUNK);
	for (i = words->first; i < count; i += ZD_CHUNK) {
		end = zd_list_bits(end,
				   zd_kinds_from(kinds + i, ZD_WORD_REPEAT), i);
		text += zd_count_bits(zd_text_kinds(kinds + i));
	}
	words->novel_count = end - first;
	words->text_len = text * words->width;
}

static noinline u64 computed_word(const struct zd_words *words, long i,
				  long distance)
{
	const u8 *kinds = words->kinds, *plain = words->digits;
	long stride = words->stride, first = words->first, last = i - stride;
	u32 width = words->width;

	if (kinds[i] == ZD_WORD_FOLLOW_STEP && words->in_pack)
		return zd_word(plain, i - distance, width) + distance * width;
	if (kinds[i] == ZD_WORD_FOLLOW_STEP)
		return zd_word(plain, i - 1, width) +
		       zd_word(plain, i - distance, width) -
		       zd_word(plain, i - distance - 1, width);

	/*
	 * ABOVE_STEP needs word j of words.h, so search back for it. The next
	 * such search stops at word @i at the latest, so all of them together
	 * take linear time.
	 */
	if (kinds[i] == ZD_WORD_ABOVE_STEP) {
		for (last = i - 1;
		     last >= first && kinds[last] <= ZD_WORD_TEXT;)
			last--;
		if (last < first)
			last = -1;
	}
	return zd_word_or_zero(plain, i - stride, width) +
	       zd_word_or_zero(plain, last, width) -
	       zd_word_or_zero(plain, last - stride, width);
}

#ifndef add_word_bases
static __always_inline void add_word_bases(const struct zd_words *words,
					   u32 width)
{
	const long above = words->stride - 1, count = words->count;
	const u16 *distance = words->references - 1;
	u8 *plain = words->digits, *before = plain - width;
	const u8 *kinds = words->kinds;
	/* How far back each kind's base is, less 1, apart from the distance. */
	struct {
		s32 fixed;
		s16 follows;
		u16 refers;
	} sources[ZD_WORD_KINDS];
	long i;

	for (i = 0; i < ZD_WORD_KINDS; i++) {
		u32 base = i == ZD_WORD_FOLLOW ? ZD_BASE_FOLLOW :
						 i % ZD_WORD_BASES;

		sources[i].fixed = base == ZD_BASE_ZERO	 ? count :
				   base == ZD_BASE_ABOVE ? above :
							   0;
		sources[i].follows = -(base >= ZD_BASE_FOLLOW);
		sources[i].refers = sizeof(*distance) * (base == ZD_BASE_NOVEL);
	}
#pragma GCC unroll 2
	for (i = words->first; i < count; i++) {
		size_t kind = kinds[i];
		long source;

		if (unlikely(COMPUTED >> kind & 1)) {
			zd_set_word(plain, i, width,
				    computed_word(words, i, *distance + 1));
			continue;
		}
		distance = (const void *)distance + sources[kind].refers;
		source = i - sources[kind].fixed -
			 (u16)(*distance & sources[kind].follows);
		zd_set_word(plain, i, width,
			    zd_word(plain, i, width) +
				    zd_word(before, max(source, 0L), width));
	}
}
#endif

static __always_inline void rebuild_width(const struct zd_words *words,
					  u32 width)
{
	if (words->text_len)
		zd_place_text(words->kinds + words->first,
			      words->count - words->first,
			      words->digits + words->first * width, words->text,
			      words->text_len, width);
	add_word_bases(words, width);
}

static __always_inline void rebuild_template(const struct zd_words *words)
{
	if (words->width == 8)
		rebuild_width(words, 8);
	else
		rebuild_width(words, 4);
}

#endif /* ZD_WORDS_REBUILD_TEMPLATE_H */
