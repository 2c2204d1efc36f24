/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The word model's parser. It takes the words that the first pass (predict.h)
 * missed, in order. It tries the predictions that depend on earlier choices,
 * then a repeat of a novel word, and last picks the cheapest
 * base for digits. Which case holds is hard to predict, so within each it
 * selects with arithmetic rather than with branches.
 */
#ifndef ZD_WORDS_PARSE_TEMPLATE_H
#define ZD_WORDS_PARSE_TEMPLATE_H

#include "predict.h"

/*
 * Four interleaved hash tables give the last novel word that shares some bits
 * with this one: all of them; those above PAGE_BITS or REGION_BITS, as pointers
 * into the same area do; or the LOW_BITS, as those to the same offset of
 * another area do. An entry is the word's index among the novel words plus 1,
 * or 0 if empty. So (novel_pos - 1)[entry] is its position, or -1, where the
 * word is 0.
 */
enum {
	BY_ALL,
	BY_PAGE,
	BY_REGION,
	BY_LOW_BITS,
	INDEXES
};

#define PAGE_BITS 12
#define REGION_BITS 26
#define LOW_BITS 24

/* Prices in quarters of a bit, fitted on the training set. */
#define DIGIT_PRICE 16
#define NEW_BASE_PRICE 3
#define ABOVE_PRICE 3
#define FOLLOW_PRICE 5
#define REFERENCE_PRICE 21
#define REFERENCE_BIT_PRICE 3

static_assert(REFERENCE_PRICE > NEW_BASE_PRICE);

static u32 index_bits(u32 len)
{
	return fls(max(len, 4096U) - 1) - 2;
}

/*
 * Price a word as @difference from a base: by its digits, by its magnitude, and
 * by whether the word above had another base. The result is packed so that
 * min() picks the cheapest:
 *
 *	bits 31-18: price   17-16: base   15-0: reference
 */
static __always_inline u32 pack_candidate(u64 difference, u32 base, u32 price,
					  u32 reference, u32 base_above,
					  u32 width)
{
	u64 nonzero = zd_flag_nonzero(zd_digits_of(difference, width));
	s64 signed_difference = width == 8 ? (s64)difference : (s32)difference;
	u64 size = signed_difference ^ signed_difference >> 63;

	price += DIGIT_PRICE * zd_count_flags(nonzero) +
		 (63 ^ __builtin_clzll(size | 1)) +
		 NEW_BASE_PRICE * (base_above != ZD_WORD_DIGITS + base);
	return price << 18 | base << 16 | reference;
}

/*
 * The candidate whose base is in a hash table's @entry. An empty entry gives
 * the base 0 at a higher price than ZD_BASE_ZERO has, so it never wins.
 */
static __always_inline u32 novel_candidate(const u8 *plain,
					   const s16 *novel_pos, u32 novel,
					   u32 entry, u64 word, u32 base_above,
					   u32 width)
{
	u32 reference = novel - entry;

	return pack_candidate(
		word - zd_word(plain, (novel_pos - 1)[entry], width),
		ZD_BASE_NOVEL,
		REFERENCE_PRICE +
			REFERENCE_BIT_PRICE * zd_highest_bit(2 * reference + 1),
		reference, base_above, width);
}

/* Parse the @listed words in @missed. */
static __always_inline void find_bases(struct zd_words *words, const u8 *plain,
				       const u16 *missed, u32 listed,
				       u16 *index, u32 bits, u32 width)
{
	const struct zd_words w = *words;
	const u32 reciprocal = zd_stride_reciprocal(w.stride);
	u8 column_mask[ZD_MAX_STRIDE];
	u16 *references = w.references;
	u8 *masks = w.masks;
	long distance = 1;
	u32 novel = 0;
	u64 step = 0;

	memset(column_mask, ZD_FIRST_MASK, sizeof(column_mask));
	for (; listed; listed--) {
		long i = *missed++;
		u64 word = zd_word(plain, i, width);
		u64 above = zd_word_or_zero(plain, i - w.stride, width);
		u64 followed = zd_word(plain, i - distance, width);
		u64 follow_step = zd_word(plain, i - 1, width) + followed -
				  zd_word(plain, i - distance - 1, width);
		/* A bit each for ZD_WORD_FOLLOW and the two kinds after it. */
		u32 hits = (word == followed) |
			   (word == zd_word_wrap(above + step, width)) << 1 |
			   (word == zd_word_wrap(follow_step, width)) << 2;
		u16 *all, *page, *region, *low;
		u32 kind;

		step = word - above;
		if (hits) {
			w.kinds[i] = ZD_WORD_FOLLOW + zd_lowest_bit(hits);
			continue;
		}

		all = index + INDEXES * zd_hash64(word, bits) + BY_ALL;
		page = index + INDEXES * zd_hash64(word >> PAGE_BITS, bits) +
		       BY_PAGE;
		region = index +
			 INDEXES * zd_hash64(word >> REGION_BITS, bits) +
			 BY_REGION;
		low = index +
		      INDEXES * zd_hash64(word << (64 - LOW_BITS) >>
						  (64 - LOW_BITS),
					  bits) +
		      BY_LOW_BITS;

		if (word == zd_word(plain, (w.novel_pos - 1)[*all], width)) {
			kind = ZD_WORD_REPEAT;
			*references++ = novel - *all;
			distance = i - (w.novel_pos - 1)[*all];
		} else {
			u32 base_above = w.kinds[i - w.stride] &
					 ~ZD_WORD_OLD_MASK;
			u8 *old_mask = column_mask +
				       zd_word_column(i, w.stride, reciprocal);
			u32 best, base, mask;
			long source;
			u64 digits;

			best = pack_candidate(word, ZD_BASE_ZERO, 0, 0,
					      base_above, width);
			best = min(best,
				   pack_candidate(word - above, ZD_BASE_ABOVE,
						  ABOVE_PRICE, 0, base_above,
						  width));
			best = min(best,
				   pack_candidate(word - followed,
						  ZD_BASE_FOLLOW, FOLLOW_PRICE,
						  0, base_above, width));
			best = min(best, novel_candidate(plain, w.novel_pos,
							 novel, *page, word,
							 base_above, width));
			best = min(best, novel_candidate(plain, w.novel_pos,
							 novel, *region, word,
							 base_above, width));
			best = min(best, novel_candidate(plain, w.novel_pos,
							 novel, *low, word,
							 base_above, width));

			/*
			 * A reference is stored in any case, and kept if the
			 * base needs it. It also sets the distance, so a novel
			 * base is the followed word by the time it is
			 * subtracted.
			 */
			base = best >> 16 & (ZD_WORD_BASES - 1);
			*references = best;
			references += base == ZD_BASE_NOVEL;
			source = (w.novel_pos - 1)[novel - (u16)best];
			distance += zd_only_if(base == ZD_BASE_NOVEL,
					       i - source - distance);
			digits = zd_digits_of(
				word - zd_only_if(base == ZD_BASE_ABOVE, above) -
					zd_only_if(base >= ZD_BASE_FOLLOW,
						   zd_word(plain, i - distance,
							   width)),
				width);
			/*
			 * The mask is likewise kept only if it is new. It is
			 * never 0.
			 */
			mask = zd_gather_flags(zd_flag_nonzero(digits));
			mask += !mask;
			zd_set_word(w.digits, i, width, digits);
			*masks = mask;
			masks += mask != *old_mask;
			kind = ZD_WORD_DIGITS + base +
			       ZD_WORD_OLD_MASK * (mask == *old_mask);
			*old_mask = mask;
		}
		w.kinds[i] = kind;
		w.novel_pos[novel++] = i;
		*all = novel;
		*page = novel;
		*region = novel;
		*low = novel;
	}
	words->novel_count = novel;
	words->reference_count = references - w.references;
}

static __always_inline void parse_words_template(struct zd_words *words,
						 const u8 *plain,
						 const u16 *missed, u32 count,
						 u16 *index)
{
	u32 bits = index_bits(words->count * words->width);

	memset(index, 0, sizeof(*index) * INDEXES << bits);
	if (words->width == 8)
		find_bases(words, plain, missed, count, index, bits, 8);
	else
		find_bases(words, plain, missed, count, index, bits, 4);
}

#endif /* ZD_WORDS_PARSE_TEMPLATE_H */
