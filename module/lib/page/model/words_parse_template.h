/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The word model's parser. It takes the words that the first pass (predict.h)
 * missed, in order. It tries the predictions that depend on earlier choices,
 * then a repeat of a novel word, and last picks the cheapest base for digits.
 * Which case holds is hard to predict, so within each it selects with arithmetic
 * rather than with branches.
 */
#ifndef ZD_WORDS_PARSE_TEMPLATE_H
#define ZD_WORDS_PARSE_TEMPLATE_H

#include "predict.h"

/*
 * Four interleaved hash tables give the last novel word that shares some bits
 * with this one: all of them; those above PAGE_BITS or REGION_BITS, as pointers
 * into the same area do; or the LOW_BITS, as those to the same offset of
 * another area do. An entry is the word's index among the novel words plus 1,
 * or 0 if empty. So positions_by_entry()[entry] is its position, or -1, where the
 * word is 0.
 */
enum {
	BY_ALL,
	BY_PAGE,
	BY_REGION,
	BY_LOW_BITS
};

static_assert(BY_LOW_BITS + 1 == ZD_WORD_INDEXES);

#define PAGE_BITS 12
#define REGION_BITS 26
#define LOW_BITS 24

/* Prices in quarters of a bit, fitted on the training set. */
#define DIGIT_PRICE 16
#define ABOVE_PRICE 3
#define FOLLOW_PRICE 4
#define REFERENCE_PRICE 30
#define PACK_REFERENCE_PRICE 24

static inline s16 *positions_by_entry(const struct zd_words *words)
{
	return words->novel_pos - words->earlier_novel - 1;
}

#ifndef count_flags
#define count_flags zd_count_flags
#endif

/*
 * Price @word as a difference from @from: by its digits, and by the highest bit
 * in which the two differ. The result is packed so that min() picks the cheapest:
 *
 *	bits 31-18: price   17-16: base   15-0: the hash table's entry, if any
 */
static __always_inline u32 cheaper(u32 best, u64 word, u64 from, u32 base,
				   u32 price, u32 entry, u32 width)
{
	/* Before their top bits are flipped, digits of 0 are 0x80. */
	u64 biased = word + ZD_EACH_BYTE(0x80) - from;
	u64 zeros = ~((biased & ZD_EACH_BYTE(0x7f)) + ZD_EACH_BYTE(0x7f)) &
		    biased & zd_word_wrap(ZD_EACH_BYTE(0x80), width);
	u32 saved = DIGIT_PRICE * count_flags(zeros) +
		    __builtin_clzll((word ^ from) | 1);

	best = min(best, (((price + 8 * DIGIT_PRICE + 64) << 18 | base << 16) +
			  entry) -
				 (saved << 18));
	/*
	 * Without this barrier, GCC prices all candidates before it compares
	 * any, and runs out of registers.
	 */
	OPTIMIZER_HIDE_VAR(best);
	return best;
}

/* Return: the entry for @key in hash table @which, and put @novel in its place. */
static __always_inline size_t exchange(u16 *index, u32 bits, u32 which, u64 key,
				       size_t novel)
{
	u16 *entry =
		index + which + ZD_WORD_INDEXES * (size_t)zd_hash64(key, bits);
	size_t last = *entry;

	*entry = novel;
	return last;
}

/* Parse the @listed words in @missed. */
static __always_inline void find_bases(struct zd_words *words, const u8 *plain,
				       const u16 *missed, u32 listed,
				       u16 *index, u32 bits, u32 width,
				       bool in_pack)
{
	const struct zd_words w = *words;
	const u32 reciprocal = zd_stride_reciprocal(w.stride);
	const u16 *end = missed + listed;
	s16 *positions = positions_by_entry(&w);
	u8 column_mask[ZD_MAX_STRIDE];
	u16 *references = w.references;
	u8 *masks = w.masks;
	long distance = in_pack ? w.distance : 1;
	size_t novel = w.earlier_novel;
	u64 step = 0;

	memset(column_mask, ZD_FIRST_MASK, sizeof(column_mask));
	while (missed < end) {
		long i = *missed++;
		u64 word = zd_word(plain, i, width);
		u64 above = zd_word_or_zero(plain, i - w.stride, width);
		u64 followed = zd_word(plain, i - distance, width);
		u64 follow_step =
			followed +
			(in_pack ? distance * width :
				   zd_word(plain, i - 1, width) -
					   zd_word(plain, i - distance - 1,
						   width));
		size_t kind = ZD_WORD_REPEAT, all, page, region, low, near,
		       base, mask;
		u8 *old_mask;
		u64 digits;
		u32 best;

		kind = zd_pick(word == zd_word_wrap(follow_step, width),
			       ZD_WORD_FOLLOW_STEP, kind);
		kind = zd_pick(word == zd_word_wrap(above + step, width),
			       ZD_WORD_ABOVE_STEP, kind);
		kind = zd_pick(word == followed, ZD_WORD_FOLLOW, kind);
		w.kinds[i] = kind;
		step = word - above;
		if (kind != ZD_WORD_REPEAT)
			continue;

		positions[++novel] = i;
		all = exchange(index, bits, BY_ALL, word, novel);
		page = exchange(index, bits, BY_PAGE, word >> PAGE_BITS, novel);
		region = exchange(index, bits, BY_REGION, word >> REGION_BITS,
				  novel);
		low = exchange(index, bits, BY_LOW_BITS, word % BIT(LOW_BITS),
			       novel);
		if (word == zd_word(plain, positions[all], width)) {
			*references++ = novel - 1 - all;
			distance = i - positions[all];
			continue;
		}

		/* An empty entry gives 0 at a higher price than ZD_BASE_ZERO has. */
		near = zd_pick((word ^ zd_word(plain, positions[page], width)) <
				       BIT(PAGE_BITS),
			       page, region);
		best = cheaper(U32_MAX, word, 0, ZD_BASE_ZERO, 0, 0, width);
		best = cheaper(best, word, above, ZD_BASE_ABOVE, ABOVE_PRICE, 0,
			       width);
		best = cheaper(best, word,
			       zd_word(plain, positions[near], width),
			       ZD_BASE_NOVEL,
			       in_pack ? PACK_REFERENCE_PRICE : REFERENCE_PRICE,
			       near, width);
		best = cheaper(best, word,
			       zd_word(plain, positions[low], width),
			       ZD_BASE_NOVEL, REFERENCE_PRICE + 1, low, width);
		best = cheaper(best, word, followed, ZD_BASE_FOLLOW,
			       FOLLOW_PRICE, 0, width);

		/*
		 * A reference is stored in any case, and kept if the base needs
		 * it. It also sets the distance, so a novel base is the followed
		 * word by the time it is subtracted.
		 */
		base = best >> 16 & (ZD_WORD_BASES - 1);
		*references = novel - 1 - best;
		references += base == ZD_BASE_NOVEL;
		distance = zd_pick(base == ZD_BASE_NOVEL,
				   i - positions[(u16)best], distance);
		digits = zd_digits_of(
			word -
				zd_word(plain,
					zd_pick(base < ZD_BASE_FOLLOW, -1,
						i - distance),
					width) -
				zd_only_if(base == ZD_BASE_ABOVE, above),
			width);
		zd_set_word(w.digits, i, width, digits);

		/* The mask is likewise kept only if it is new. It is never 0. */
		mask = zd_gather_flags(zd_flag_nonzero(digits));
		mask += !mask;
		old_mask =
			column_mask + zd_word_column(i, w.stride, reciprocal);
		*masks = mask;
		masks += mask != *old_mask;
		w.kinds[i] = ZD_WORD_DIGITS + base +
			     ZD_WORD_OLD_MASK * (mask == *old_mask);
		*old_mask = mask;
	}
	words->distance = distance;
	words->novel_count = novel - w.earlier_novel;
	words->reference_count = references - w.references;
}

static __always_inline void
parse_words_template(struct zd_words *words, const u8 *plain, const u16 *missed,
		     u32 count, const struct zd_word_index *index)
{
	u16 *entries = index->entries;

	/* The size of a hash is a constant too, which spares a register. */
	if (words->in_pack && words->width == 8)
		find_bases(words, plain, missed, count, entries,
			   ZD_PACK_INDEX_BITS, 8, true);
	else if (words->in_pack)
		find_bases(words, plain, missed, count, entries,
			   ZD_PACK_INDEX_BITS, 4, true);
	else if (words->width == 8)
		find_bases(words, plain, missed, count, entries,
			   ZD_PAGE_INDEX_BITS, 8, false);
	else
		find_bases(words, plain, missed, count, entries,
			   ZD_PAGE_INDEX_BITS, 4, false);
}

#endif /* ZD_WORDS_PARSE_TEMPLATE_H */
