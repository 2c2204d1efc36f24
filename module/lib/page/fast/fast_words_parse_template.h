/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds a base for each word that the first pass missed, and lists the tokens
 * that change. A port may replace zero_digits() and changed_tokens().
 */
#include "../../common/bit_list.h"
#include "fast_words.h"

/* Earlier words are found by all their bits, or by those from these up. */
#define PAGE_BITS 12
#define REGION_BITS 26

/* A reference costs about a byte, so it must leave a difference that much less. */
#define REFERENCE_FACTOR (256 * ZD_WORD_BASES)

#ifndef zero_digits
/* A bit for each byte of @digits that is 0. */
static __always_inline u8 zero_digits(u64 digits)
{
	return zd_gather_flags(zd_flag_nonzero(digits) ^ ZD_EACH_BYTE(0x80));
}
#endif

#ifndef changed_tokens
/* A bit for each of 32 tokens that differs from the one @stride before. */
static __always_inline u32 changed_tokens(const u8 *tokens, long stride)
{
	u32 bits = 0, i;

#pragma GCC unroll 4
	for (i = 0; i < 32; i += 8) {
		u64 unlike = get_unaligned_le64(tokens + i) ^
			     get_unaligned_le64(tokens + i - stride);

		bits |= zd_gather_flags((unlike + ZD_EACH_BYTE(0x7f)) &
					ZD_EACH_BYTE(0x80))
			<< i;
	}
	return bits;
}
#endif

/* Return: the entry of a hash table, and put @next in its place. */
static __always_inline size_t exchange(u16 *entry, size_t next)
{
	size_t last = *entry;

	*entry = next;
	return last;
}

/*
 * For each missed word, find the last one that is equal to it, or else in its
 * page, or else perhaps in its region. A source is that word's position plus 1,
 * so an empty entry stands for the zero before the block.
 */
static __always_inline void find_sources(u16 *sources, const u8 *plain,
					 const u16 *missed, size_t count,
					 struct zd_word_tables *t, u32 width)
{
	const u8 *before = plain - width;
	size_t j;

	for (j = 0; j < count; j++) {
		size_t next = missed[j] + 1UL, source;
		u64 word = zd_word(before, next, width);
		size_t same = exchange(zd_same_word_entry(t, word), next);
		size_t in_page = exchange(
			&t->by_page[(word >> PAGE_BITS) % ZD_WORD_TABLE_SIZE],
			next);
		size_t in_region =
			exchange(&t->by_region[(word >> REGION_BITS) %
					       ZD_WORD_TABLE_SIZE],
				 next);

		source = zd_pick((word ^ zd_word(before, in_page, width)) <
					 BIT(PAGE_BITS),
				 in_page, in_region);
		sources[j] = zd_pick(word == zd_word(before, same, width), same,
				     source);
	}
}

/*
 * Pick each missed word's base, and deal out its digits. The base that shares
 * the most high bits with the word wins. The distances overwrite the sources.
 *
 * The middle digits go into the payload unchecked: they take at most 3/4 of it.
 */
static __always_inline void pick_bases(struct zd_fast_words *w, const u8 *plain,
				       const u16 *missed, size_t count,
				       u32 width)
{
	u8 *tokens = w->tokens, *lows = w->lows, *tops = w->tops,
	   *middles = w->middles;
	const u8 *before = plain - width;
	u16 *distances = w->distances;
	size_t distance = 0, references = 0, j;
	const long stride = w->stride;
	u64 bases[ZD_WORD_BASES] = {};

	for (j = 0; j < count; j++) {
		size_t i = missed[j], source = distances[j], refers, base,
		       index;
		u64 word = zd_word(plain, i, width), best, digits;
		const struct zd_fast_mask *mask;

		bases[ZD_BASE_ABOVE] =
			zd_word_or_zero(plain, i - stride, width);
		bases[ZD_BASE_FOLLOW] = zd_word(before, i - distance, width);
		bases[ZD_BASE_NOVEL] = zd_word(before, source, width);
		/* The bits that differ, with the base's number below them. */
		best = min(4 * word + ZD_BASE_ZERO,
			   4 * (word ^ bases[ZD_BASE_ABOVE]) + ZD_BASE_ABOVE);
		best = min(best,
			   4 * (word ^ bases[ZD_BASE_FOLLOW]) + ZD_BASE_FOLLOW);
		/* Rounded up, so an equal source beats any base but an equal one. */
		refers = -(size_t)((word ^ bases[ZD_BASE_NOVEL]) <
				   (best + REFERENCE_FACTOR - ZD_WORD_BASES) /
					   REFERENCE_FACTOR);
		base = (best | refers) % ZD_WORD_BASES;

		distance = zd_pick(refers, i - source, distance);
		distances[references] = distance;
		references -= refers;

		digits = zd_digits_of(word - bases[base], width);
		index = zd_covering_mask[zero_digits(digits)];
		mask = &zd_fast_masks[index];
		tokens[i] = ZD_WORD_BASES * index + base;
		*lows = digits;
		lows += mask->lows;
		*tops = digits >> mask->top_shift;
		tops += mask->tops;
		put_unaligned_le64(digits >> mask->middle_shift, middles);
		middles += mask->middles;
	}
	w->low_count = lows - w->lows;
	w->top_count = tops - w->tops;
	w->distance_count = references;
	w->middles = middles;
}

static __always_inline void list_changes_template(struct zd_fast_words *w,
						  u16 *list)
{
	u8 *tokens = w->tokens, *changed = w->changed;
	size_t count = w->count, first, i;
	u16 *end = list;

	memset(tokens - ZD_MAX_STRIDE, 0, ZD_MAX_STRIDE);
	memset(tokens + count, 0, 32);
	for (first = 0; first < count; first += 32) {
		u32 bits = changed_tokens(tokens + first, w->stride);

		if (count - first < 32)
			bits &= BIT(count - first) - 1;
		put_unaligned_le32(bits, w->changes + first / 8);
		end = zd_list_bits(end, bits, first);
	}
	count = end - list;
#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		changed[i] = tokens[list[i]];
	w->change_count = count;
}

static __always_inline void
parse_fast_words_template(struct zd_fast_words *w, const u8 *plain, u16 *missed,
			  u32 count, struct zd_word_tables *tables)
{
	memset(tables, 0, sizeof(*tables));
	if (w->width == 8) {
		find_sources(w->distances, plain, missed, count, tables, 8);
		pick_bases(w, plain, missed, count, 8);
	} else {
		find_sources(w->distances, plain, missed, count, tables, 4);
		pick_bases(w, plain, missed, count, 4);
	}
}
