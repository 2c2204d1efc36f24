// SPDX-License-Identifier: GPL-2.0-only
/*
 * The word model's parser. One pass settles the words that are zero, text or
 * foretold by their column, and lists the rest. A second finds those a base.
 */
#include "avx2.h"
#include "words.h"

/* Stands in for the kind of a word that is left for the second pass. */
#define UNSETTLED ZD_WORD_FOLLOW

/* Ways to find an earlier novel word, by the bits that it must share. */
enum {
	BY_ALL,
	BY_PAGE,
	BY_REGION,
	BY_LOW_BITS,
	INDEXES
};

#define PAGE_BITS 12
#define REGION_BITS 28
#define LOW_BITS 24

/* Rough prices in bits. */
#define DIGIT_PRICE 7
#define FOLLOW_PRICE 1
#define REFERENCE_PRICE 4
#define NEW_BASE_PRICE 3

static u32 index_bits(u32 len)
{
	return fls(max(len, 4096U) - 1) - 2;
}

size_t zd_words_parse_size(u32 len)
{
	return sizeof(u16) * ((INDEXES << index_bits(len)) + len / 4 + 64);
}

static __always_inline u32 column_kind(const u8 *plain, long i, long stride,
				       u32 width)
{
	u64 word = zd_word(plain, i, width);
	u64 above = zd_word_or_zero(plain, i - stride, width);
	u64 linear = 2 * above - zd_word_or_zero(plain, i - 2 * stride, width);
	u32 not_above = word != above;
	u32 not_linear = not_above & (word != zd_word_wrap(linear, width));

	return zd_only_if(word, ZD_WORD_ABOVE + not_above + 2 * not_linear);
}

static_assert(ZD_WORD_LINEAR == ZD_WORD_ABOVE + 1 &&
	      UNSETTLED == ZD_WORD_LINEAR + 2);

/* Return: the number of words listed in @unsettled. */
static __always_inline u32 settle_by_column(struct zd_words *words,
					    const u8 *plain, const u8 *is_text,
					    u16 *unsettled, u32 width)
{
	u32 count = words->count, stride = words->stride, listed = 0, i;
	u8 *kinds = words->kinds, *text = words->text;

	for (i = 0; i < count; i++) {
		u32 textual = is_text[i * width / 8];
		u32 kind = zd_only_if(!textual,
				      column_kind(plain, i, stride, width)) |
			   textual * ZD_WORD_TEXT;

		kinds[i] = kind;
		unsettled[listed] = i;
		listed += kind == UNSETTLED;
		zd_set_word(text, 0, width, zd_word(plain, i, width));
		text += textual * width;
	}
	words->text_len = text - words->text;
	return listed;
}

/* A bid is a price, a base and a reference, packed so that the lowest wins. */
static __always_inline u32 bid(u64 difference, u32 base, u32 price, u32 back,
			       u32 base_above, u32 width)
{
	u64 places = zd_flag_nonzero(zd_digits_of(difference, width));

	price += DIGIT_PRICE * zd_count_flags(places) +
		 NEW_BASE_PRICE * (base_above != ZD_WORD_DIGITS + base);
	return price << 18 | base << 16 | back;
}

/* @entry is 1 more than a novel word's index. 0 stands for zero, and loses. */
static __always_inline u32 novel_bid(const u8 *plain, const s16 *at, u32 novel,
				     u32 entry, u64 word, u32 base_above,
				     u32 width)
{
	u32 back = novel - entry;

	return bid(word - zd_word(plain, (at - 1)[entry], width), ZD_BASE_NOVEL,
		   REFERENCE_PRICE + zd_highest_bit(2 * back + 1), back,
		   base_above, width);
}

static_assert(REFERENCE_PRICE > NEW_BASE_PRICE);

static __always_inline void find_bases(struct zd_words *words, const u8 *plain,
				       const u16 *unsettled, u32 listed,
				       u16 *index, u32 bits, u32 width)
{
	const struct zd_words w = *words;
	const u32 reciprocal = zd_stride_reciprocal(w.stride);
	u8 column_mask[ZD_MAX_STRIDE] = {};
	long distance = 1;
	u32 novel = 0;
	u64 step = 0;

	for (; listed; listed--) {
		long i = *unsettled++;
		u64 word = zd_word(plain, i, width);
		u64 above = zd_word_or_zero(plain, i - w.stride, width);
		u64 followed = zd_word(plain, i - distance, width);
		u64 follow_step = zd_word(plain, i - 1, width) + followed -
				  zd_word(plain, i - distance - 1, width);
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

		if (word == zd_word(plain, (w.at - 1)[*all], width)) {
			kind = ZD_WORD_REPEAT;
			w.back[novel] = novel - *all;
			distance = i - (w.at - 1)[*all];
		} else {
			u32 base_above = w.kinds[i - w.stride] &
					 ~ZD_WORD_OLD_MASK;
			u8 *old_mask = column_mask +
				       zd_word_column(i, w.stride, reciprocal);
			u32 best, base, mask;
			long source;
			u64 digits;

			best = bid(word, ZD_BASE_ZERO, 0, 0, base_above, width);
			best = min(best, bid(word - above, ZD_BASE_ABOVE, 0, 0,
					     base_above, width));
			best = min(best,
				   bid(word - followed, ZD_BASE_FOLLOW,
				       FOLLOW_PRICE, 0, base_above, width));
			best = min(best, novel_bid(plain, w.at, novel, *page,
						   word, base_above, width));
			best = min(best, novel_bid(plain, w.at, novel, *region,
						   word, base_above, width));
			best = min(best, novel_bid(plain, w.at, novel, *low,
						   word, base_above, width));

			base = best >> 16 & (ZD_WORD_BASES - 1);
			w.back[novel] = best;
			source = (w.at - 1)[novel - (u16)best];
			distance += zd_only_if(base == ZD_BASE_NOVEL,
					       i - source - distance);
			digits = zd_digits_of(
				word - zd_only_if(base == ZD_BASE_ABOVE, above) -
					zd_only_if(base >= ZD_BASE_FOLLOW,
						   zd_word(plain, i - distance,
							   width)),
				width);
			mask = zd_gather_flags(zd_flag_nonzero(digits));
			zd_set_word(w.digits, i, width, digits);
			w.mask[novel] = mask;
			kind = ZD_WORD_DIGITS + base +
			       ZD_WORD_OLD_MASK * (mask == *old_mask);
			*old_mask = mask;
		}
		w.kinds[i] = kind;
		w.at[novel++] = i;
		*all = novel;
		*page = novel;
		*region = novel;
		*low = novel;
	}
	words->novel_count = novel;
}

static __always_inline void parse_width(struct zd_words *words, const u8 *plain,
					const u8 *is_text, u16 *index,
					u32 width)
{
	u32 bits = index_bits(words->count * width), listed;
	u16 *unsettled = index + (INDEXES << bits);

	memset(index, 0, sizeof(*index) * INDEXES << bits);
	listed = settle_by_column(words, plain, is_text, unsettled, width);
	find_bases(words, plain, unsettled, listed, index, bits, width);
}

static noinline void parse(struct zd_words *words, const u8 *plain,
			   const u8 *is_text, u16 *index)
{
	if (words->width == 8)
		parse_width(words, plain, is_text, index, 8);
	else
		parse_width(words, plain, is_text, index, 4);
}

#ifdef ZD_HAVE_AVX2
static __zd_avx2 __zd_flatten void parse_avx2(struct zd_words *words,
					      const u8 *plain,
					      const u8 *is_text, u16 *index)
{
	if (words->width == 8)
		parse_width(words, plain, is_text, index, 8);
	else
		parse_width(words, plain, is_text, index, 4);
}
#endif

void zd_words_parse(struct zd_words *words, const u8 *plain, const u8 *is_text,
		    void *memory, bool vector)
{
	ZD_TWIN(vector, parse, words, plain, is_text, memory);
}
