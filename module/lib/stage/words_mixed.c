// SPDX-License-Identifier: GPL-2.0-only
/* The contexts by which the mixer codes the word model. */
#include "mixed.h"

/* Where each model's direct counts start, once the kinds are done. */
enum {
	BACK_COUNTS = 0,
	MASK_COUNTS = BACK_COUNTS + 2 * ZD_NUMBER_ROWS,
	DIGIT_COUNTS = MASK_COUNTS + ZD_WORD_BASES * ZD_BYTE_ROWS,
	ALL_COUNTS = DIGIT_COUNTS + 8 * ZD_BYTE_ROWS
};

static_assert(ALL_COUNTS <= ZD_MIX_DIRECT_COUNTS);

/**
 * struct novel_word - what is known of a novel word before its digits
 * @kind: its kind
 * @column: its place in the record
 * @before: the two kinds before it, the nearer in the low four bits
 * @mask: its digits' places
 */
struct novel_word {
	u32 kind;
	u32 column;
	u32 before;
	u32 mask;
};

static void mix_kinds(struct zd_words *words, struct zd_mixer *mixer)
{
	const u32 priors = ZD_KIND_PRIORS + words->width / 8 * 256;
	u32 stride = words->stride, history = 0, column = 0, i;
	struct zd_word_lister lister = { words->at, 0 };
	u8 *kinds = words->kinds;
	const u8 *above = kinds - stride, *above2 = above - stride;

	for (i = 0; i < words->count; i++) {
		u32 near = above[i] << 4 | (history & 15);
		u32 after_above = stride > 1 ? above[i + 1] : 0;
		struct zd_mix_context context = zd_mix_context(
			ZD_MIX_KIND, priors + near, near, history & 0xfff,
			above[i] << 8 | above2[i] << 4 | after_above, column);

		kinds[i] = zd_mix_nibble(mixer, &context,
					 mixer->decoding ? 0 : kinds[i]);
		history = history << 4 | kinds[i];
		column = column + 1 == stride ? 0 : column + 1;
		zd_list_word(&lister, i, kinds[i]);
	}
	zd_words_listed(words, &lister);
}

static u32 mix_back(struct zd_mixer *mixer, const struct novel_word *word,
		    u32 *last_back, u32 back)
{
	u32 has_digits = word->kind != ZD_WORD_REPEAT;
	u32 row = has_digits * ZD_NUMBER_ROWS;
	struct zd_mix_context context = zd_mix_context(
		ZD_MIX_BACK, ZD_BACK_PRIORS + row, BACK_COUNTS + row,
		word->before << 4 | word->kind, word->column << 1 | has_digits,
		last_back[has_digits] << 1 | has_digits);

	last_back[has_digits] = zd_mix_number(mixer, &context, back);
	return last_back[has_digits];
}

static u32 mix_mask(struct zd_mixer *mixer, const struct novel_word *word,
		    u32 width, u32 old_mask, u32 last_mask)
{
	u32 base = word->kind % ZD_WORD_BASES, row = base * ZD_BYTE_ROWS;
	struct zd_mix_context context = zd_mix_context(
		ZD_MIX_MASK, ZD_MASK_PRIORS + row, MASK_COUNTS + row,
		word->column << 2 | base, old_mask << 2 | base,
		(last_mask << 8 | word->before) << 2 | base);

	if (width == 8)
		return zd_mix_byte(mixer, context, context.prior + 1,
				   word->mask);
	context.prior = ZD_MASK_PRIORS + ZD_WORD_BASES * ZD_BYTE_ROWS + base;
	return zd_mix_nibble(mixer, &context, word->mask);
}

/* Digits go from the top down, as the higher ones say more about the lower. */
static u64 mix_digits(struct zd_mixer *mixer, const struct novel_word *word,
		      u32 width, u64 given)
{
	u32 relative = word->kind % ZD_WORD_BASES != ZD_BASE_ZERO;
	u32 left = word->mask, last = 0, higher = word->mask;
	u64 digits = 0;

	while (left) {
		u32 place = zd_highest_bit(left), top = left == word->mask;
		u32 id = (relative * 8 + place) * 2 + top;
		u32 group = (relative * 2 + !place) * 2 + top;
		u32 key = top ? word->before << 8 | word->mask : last;

		left -= 1U << place;
		last = zd_mix_byte(
			mixer,
			zd_mix_context(top ? ZD_MIX_TOP_DIGIT : ZD_MIX_DIGIT,
				       ZD_DIGIT_HIGH_PRIORS +
					       (width / 8 * 32 + id) * 2 +
					       !left,
				       DIGIT_COUNTS + group * ZD_BYTE_ROWS,
				       word->column << 5 | id, key << 5 | id,
				       higher * 32 + id),
			ZD_DIGIT_LOW_PRIORS + group * ZD_NIBBLES,
			(u8)(given >> 8 * place));
		higher = higher * 773 + last + 1;
		digits |= (u64)last << 8 * place;
	}
	return digits;
}

static void mix_novel_words(struct zd_words *words, struct zd_mixer *mixer)
{
	const u32 reciprocal = zd_stride_reciprocal(words->stride);
	u32 last_back[2] = {}, last_mask = 0, width = words->width, i;
	u8 column_mask[ZD_MAX_STRIDE];
	const u8 *masks = words->masks;
	bool given = !mixer->decoding;
	u16 *back = words->backs;

	memset(column_mask, ZD_FIRST_MASK, sizeof(column_mask));
	for (i = 0; i < words->novel_count; i++) {
		long at = words->at[i];
		struct novel_word word = {
			.kind = words->kinds[at],
			.column = zd_word_column(at, words->stride, reciprocal),
			.before = words->kinds[at - 2] << 4 |
				  words->kinds[at - 1],
		};
		u8 *old_mask = &column_mask[word.column];
		u64 digits;

		if (zd_word_has_reference(word.kind)) {
			*back = mix_back(mixer, &word, last_back,
					 given ? *back : 0);
			words->referrers[back++ - words->backs] = i;
			if (word.kind == ZD_WORD_REPEAT)
				continue;
		}
		if (zd_word_has_new_mask(word.kind)) {
			word.mask = given ? *masks++ : 0;
			*old_mask = mix_mask(mixer, &word, width, *old_mask,
					     last_mask);
		}
		word.mask = *old_mask;
		last_mask = word.mask;
		digits = mix_digits(mixer, &word, width,
				    zd_word(words->digits, at, width));
		if (!given)
			zd_set_word(words->digits, at, width,
				    zd_difference_of(digits));
	}
	words->back_count = back - words->backs;
}

void zd_words_mix(struct zd_words *words, struct zd_mixer *mixer)
{
	zd_mixer_clear_direct(mixer);
	mix_kinds(words, mixer);
	zd_mixer_clear_direct(mixer);
	mix_novel_words(words, mixer);
}
