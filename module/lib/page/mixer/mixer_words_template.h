/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The contexts by which the mixer codes the word model. Each call of
 * zd_mix_context() gives the model, its prior, its direct CDF and its two keys,
 * as do the rows of a table in Documentation/format/zdense.rst.
 */
#ifndef ZD_MIXER_WORDS_TEMPLATE_H
#define ZD_MIXER_WORDS_TEMPLATE_H

#include "mixer_models.h"
#include "mixer_template.h"

#define YIELD_KINDS 2048
#define YIELD_WORDS 256

/* Where each model's direct counts start, once the kinds are done. */
enum {
	REFERENCE_COUNTS = 0,
	MASK_COUNTS = REFERENCE_COUNTS + 2 * ZD_NUMBER_ROWS,
	DIGIT_COUNTS = MASK_COUNTS + ZD_WORD_BASES * ZD_BYTE_ROWS,
	ALL_COUNTS = DIGIT_COUNTS + ZD_DIGIT_GROUPS * ZD_BYTE_ROWS
};

static_assert(ALL_COUNTS <= ZD_MIX_DIRECT_COUNTS);

/**
 * struct novel_word - what is known of a novel word before its digits
 * @kind: ZD_WORD_REPEAT or above
 * @column: its index in the record
 * @before: the two kinds before it, the nearer in the low four bits
 * @mask: a bit for each of its digits that is coded
 */
struct novel_word {
	u32 kind;
	u32 column;
	u32 before;
	u32 mask;
};

/* A kind goes by those above and before it, the last three, and its column. */
static __always_inline void mix_kinds_template(struct zd_words *words,
					       struct zd_mixer *mixer,
					       bool decoding)
{
	const u32 priors = ZD_KIND_PRIORS +
			   words->width / 8 * ZD_WORD_KINDS * ZD_WORD_KINDS;
	u32 stride = words->stride, count = words->count;
	u32 history = 0, column = 0, i;
	u8 *kinds = words->kinds;
	const u8 *above = kinds - stride;

	for (i = 0; i < count && !zd_mix_overrun(mixer, decoding); i++) {
		u32 near = above[i] << 4 | (history & 15), kind;
		struct zd_mix_context context =
			zd_mix_context(ZD_MIX_KIND, priors + near, near,
				       history & 0xfff, column);

		kind = zd_mix_nibble(mixer, decoding, &context,
				     decoding ? 0 : kinds[i]);
		if (unlikely(i % YIELD_KINDS == YIELD_KINDS - 1))
			zd_mix_yield();
		kinds[i] = kind;
		history = history << 4 | kind;
		column = column + 1 == stride ? 0 : column + 1;
	}
}

static __always_inline u32 mix_reference(struct zd_mixer *mixer, bool decoding,
					 const struct novel_word *word,
					 u32 reference)
{
	u32 has_digits = word->kind != ZD_WORD_REPEAT;
	u32 row = has_digits * ZD_NUMBER_ROWS;

	return zd_mix_number(mixer, decoding,
			     zd_mix_context(ZD_MIX_REFERENCE,
					    ZD_REFERENCE_PRIORS + row,
					    REFERENCE_COUNTS + row,
					    word->before << 4 | word->kind,
					    word->column << 1 | has_digits),
			     reference);
}

/* A new mask goes by the column's @old_mask, and by that of the last word. */
static __always_inline u32 mix_mask(struct zd_mixer *mixer, bool decoding,
				    const struct novel_word *word, u32 width,
				    u32 old_mask, u32 last_mask)
{
	u32 base = word->kind % ZD_WORD_BASES, row = base * ZD_BYTE_ROWS;
	struct zd_mix_context context =
		zd_mix_context(ZD_MIX_MASK, ZD_MASK_PRIORS + row,
			       MASK_COUNTS + row, old_mask << 2 | base,
			       (last_mask << 8 | word->before) << 2 | base);

	if (width == 8)
		return zd_mix_byte(mixer, decoding, context, context.prior + 1,
				   word->mask);
	context.prior = ZD_SHORT_MASK_PRIORS + base;
	return zd_mix_nibble(mixer, decoding, &context, word->mask);
}

/*
 * Digits go from the top down, as the higher ones say more about the lower. A
 * digit's id and its coarser group are these bits:
 *
 *	id:     relative | place, 3 bits | top
 *	group:  relative | place is 0    | top
 *
 * "Relative" means that the base is not zero, and "top" that this is the word's
 * highest digit. The keys add the column to the id, and the digit above; the
 * top digit has the mask and the kind in place of that.
 */
static __always_inline u64 mix_digits(struct zd_mixer *mixer, bool decoding,
				      const struct novel_word *word, u32 width,
				      u64 given)
{
	u32 relative = word->kind % ZD_WORD_BASES != ZD_BASE_ZERO;
	u32 left = word->mask, key = word->mask << 4 | word->kind, top = 1;
	u64 digits = 0;

	for (; left; top = 0) {
		u32 place = zd_highest_bit(left);
		u32 id = (relative * 8 + place) * 2 + top;
		u32 group = (relative * 2 + !place) * 2 + top;

		left -= 1U << place;
		key = zd_mix_byte(
			mixer, decoding,
			zd_mix_context(ZD_MIX_DIGIT + top,
				       ZD_DIGIT_HIGH_PRIORS +
					       (width / 8 * ZD_DIGIT_IDS + id) *
						       2 +
					       !left,
				       DIGIT_COUNTS + group * ZD_BYTE_ROWS,
				       word->column << 5 | id, key << 5 | id),
			ZD_DIGIT_LOW_PRIORS + group * ZD_NIBBLES,
			(u8)(given >> 8 * place));
		digits |= (u64)key << 8 * place;
	}
	return digits;
}

/*
 * @column_mask has each column's last mask. Testing for an overrun once a word
 * is enough: a word has at most 5 + 2 + 16 nibbles, each of which reads at most
 * two bytes, and ZD_BLOCK_PAD covers that.
 */
static __always_inline void mix_novel_words_template(struct zd_words *words,
						     u8 *column_mask,
						     struct zd_mixer *mixer,
						     bool decoding)
{
	const u32 reciprocal = zd_stride_reciprocal(words->stride);
	u32 last_mask = 0, width = words->width, references = 0, i;
	bool given = !decoding;
	const u8 *masks = words->masks;

	for (i = 0; i < words->novel_count && !zd_mix_overrun(mixer, decoding);
	     i++) {
		long pos = words->novel_pos[i];
		struct novel_word word = {
			.kind = words->kinds[pos],
			.column =
				zd_word_column(pos, words->stride, reciprocal),
			.before = words->kinds[pos - 2] << 4 |
				  words->kinds[pos - 1],
		};
		u8 *old_mask = &column_mask[word.column];
		u64 digits;

		if (unlikely(i % YIELD_WORDS == 0))
			zd_mix_yield();
		if (zd_word_has_reference(word.kind)) {
			words->references[references] = min_t(
				u32, U16_MAX,
				mix_reference(
					mixer, decoding, &word,
					given ? words->references[references] :
						0));
			if (decoding)
				words->referrers[references] = i;
			references++;
			if (word.kind == ZD_WORD_REPEAT)
				continue;
		}
		if (zd_word_has_new_mask(word.kind)) {
			word.mask = given ? *masks++ : 0;
			*old_mask = mix_mask(mixer, decoding, &word, width,
					     *old_mask, last_mask);
		}
		word.mask = *old_mask;
		last_mask = word.mask;
		digits = mix_digits(mixer, decoding, &word, width,
				    zd_word(words->digits, pos, width));
		if (!given)
			zd_set_word(words->digits, pos, width,
				    zd_difference_of(digits));
	}
	words->reference_count = references;
}

#endif /* ZD_MIXER_WORDS_TEMPLATE_H */
