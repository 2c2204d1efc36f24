// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random values that recur, such as hashes and keys drawn from a small set. Matches
 * spend bits on the low end of each offset, and on each length. A reference to a word
 * does not. But the usual parser chases likenesses that here are mere luck, and loses
 * some repeats to collisions in its index. So these words have a parser of their own.
 */
#include "recurring.h"

/* With fewer matches than this, their cost hardly counts. */
#define FEW_MATCHES 32

/* The matches that are judged. Most must follow straight on another. */
#define SAMPLES 8

u32 zd_recurring_size(const struct zd_matches *matches)
{
	u32 size = 0, adjacent = 0, covered = 0, i;

	if (matches->count < FEW_MATCHES)
		return 0;

	/* By the second half, most values have been seen. */
	for (i = SAMPLES; i < 2 * SAMPLES; i++) {
		const struct zd_match *match =
			&matches->list[i * matches->count / (2 * SAMPLES)];
		u32 offset = match->offset;

		/* The lazy parser often leaves one literal, to get a longer match. */
		adjacent += match[-1].pos + match[-1].len + 1 >= match->pos;
		covered += match->len;

		/* Euclid's greatest common divisor. */
		while (offset) {
			size %= offset;
			swap(size, offset);
		}
	}
	if (size % 4 || size > 4 * ZD_MAX_STRIDE)
		return 0;

	/* A page holds fewer long values, so more of them are still new. */
	if (adjacent < (size > 8 ? SAMPLES / 2 : SAMPLES - 1))
		return 0;

	/* Matches that are much longer or shorter do not copy one value each. */
	return covered >= SAMPLES * size / 4 * 3 &&
			       covered <= SAMPLES * (2 * size + 8) ?
		       size :
		       0;
}

/* Return: the entry that has @word, or the empty one that is to get it. */
static u16 *find_entry(const struct zd_words *words, const u8 *plain,
		       const struct zd_word_index *index, u64 word)
{
	u32 bits = index->bits + zd_highest_bit(ZD_WORD_INDEXES);
	u32 slot = zd_hash64(word, bits);
	u32 probes;

	/* The limit bounds the time, whatever the words are. */
	for (probes = 0; probes < 4 && index->entries[slot]; probes++) {
		long pos = words->novel_pos[index->entries[slot] - 1];

		if (zd_word(plain, pos, words->width) == word)
			break;
		slot = (slot + 1) % BIT(bits);
	}
	return &index->entries[slot];
}

void zd_recurring_parse(struct zd_words *words, const u8 *plain,
			const struct zd_word_index *index)
{
	u32 width = words->width, novel = 0, references = 0, masks = 0;
	u64 masked_columns = 0;
	long distance = 1, i;

	for (i = 0; i < words->count; i++) {
		u64 word = zd_word(plain, i, width), column;
		u16 *entry;
		long last;

		if (!word || word == zd_word(plain, i - distance, width)) {
			words->kinds[i] = word ? ZD_WORD_FOLLOW : ZD_WORD_ZERO;
			continue;
		}
		entry = find_entry(words, plain, index, word);
		last = words->novel_pos[*entry - 1];
		if (word == zd_word(plain, last, width)) {
			words->kinds[i] = ZD_WORD_REPEAT;
			words->references[references++] = novel - *entry;
			distance = i - last;
		} else {
			/* Every digit is coded, so each column needs just one mask. */
			column = BIT_ULL((u32)i % words->stride);
			words->kinds[i] = ZD_WORD_DIGITS + ZD_BASE_ZERO;
			if (masked_columns & column)
				words->kinds[i] += ZD_WORD_OLD_MASK;
			else
				words->masks[masks++] = BIT(width) - 1;
			masked_columns |= column;
			zd_set_word(words->digits, i, width,
				    zd_digits_of(word, width));
		}
		words->novel_pos[novel++] = i;
		*entry = novel;
	}
	words->novel_count = novel;
	words->reference_count = references;
}
