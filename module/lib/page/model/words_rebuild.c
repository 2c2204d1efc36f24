// SPDX-License-Identifier: GPL-2.0-only
/*
 * The word model's inverse. The next kind cannot be predicted, so a word of any
 * common kind is its difference plus one other word, whose address is chosen
 * without a branch.
 */
#include "words.h"

/* Further back than any block is long: the word there is 0. */
#define FAR (1 << 20)

/* Kinds that take more than one other word. */
#define COMPUTED                                         \
	(BIT(ZD_WORD_LINEAR) | BIT(ZD_WORD_ABOVE_STEP) | \
	 BIT(ZD_WORD_FOLLOW_STEP))

/**
 * struct source - where a kind finds its other word
 * @fixed: this many words back
 * @follows: all ones if the followed distance adds to that, else 0
 * @refers: 1 if the next reference becomes that distance first, else 0
 * @text: if not 0, the word is this many bytes of the text instead
 */
struct source {
	s32 fixed;
	s8 follows;
	u8 refers;
	u8 text;
};

/* For four flags: the positions of those that are set, and their number. */
static const struct {
	union {
		u16 positions[4];
		u64 quad;
	};
	u32 count;
} flagged[16] = {
	{ .count = 0 },		{ { { 0 } }, 1 },
	{ { { 1 } }, 1 },	{ { { 0, 1 } }, 2 },
	{ { { 2 } }, 1 },	{ { { 0, 2 } }, 2 },
	{ { { 1, 2 } }, 2 },	{ { { 0, 1, 2 } }, 3 },
	{ { { 3 } }, 1 },	{ { { 0, 3 } }, 2 },
	{ { { 1, 3 } }, 2 },	{ { { 0, 1, 3 } }, 3 },
	{ { { 2, 3 } }, 2 },	{ { { 0, 2, 3 } }, 3 },
	{ { { 1, 2, 3 } }, 3 }, { { { 0, 1, 2, 3 } }, 4 },
};

static __always_inline s16 *list_flagged(s16 *novel_pos, u32 flags, u64 first)
{
	u64 positions = flagged[flags].quad + first;

	memcpy(novel_pos, &positions, sizeof(positions));
	return novel_pos + flagged[flags].count;
}

void zd_words_list(struct zd_words *words)
{
	const u8 *kinds = words->kinds, *end = kinds + words->count;
	s16 *novel_pos = words->novel_pos;
	u64 first = 0;
	u32 text = 0;

	memset(words->kinds + words->count, ZD_WORD_ZERO, 8);
	for (; kinds < end; kinds += 8, first += ZD_EACH_LANE(8)) {
		u64 eight = get_unaligned_le64(kinds);
		u32 novel = zd_gather_flags(
			(eight + ZD_EACH_BYTE(0x80 - ZD_WORD_REPEAT)) &
			ZD_EACH_BYTE(0x80));

		novel_pos = list_flagged(novel_pos, novel % 16, first);
		novel_pos = list_flagged(novel_pos, novel / 16,
					 first + ZD_EACH_LANE(4));
		text += 8 - zd_count_flags(zd_flag_nonzero(
				    eight ^ ZD_EACH_BYTE(ZD_WORD_TEXT)));
	}
	words->novel_count = novel_pos - words->novel_pos;
	words->text_len = text * words->width;
}

/* Turn each reference into a distance in words. */
static bool resolve_references(const struct zd_words *words)
{
	const u16 *referrers = words->referrers;
	u32 count = words->reference_count, i;
	const s16 *novel_pos = words->novel_pos;
	u16 *references = words->references;

	for (i = 0; i < count; i++) {
		u32 novel = referrers[i];

		if (references[i] >= novel)
			return false;
		references[i] =
			novel_pos[novel] - novel_pos[novel - 1 - references[i]];
	}
	return true;
}

static __always_inline u64 computed_word(const u8 *kinds, const u8 *plain,
					 long i, long stride, long distance,
					 u32 width)
{
	u64 above = zd_word_or_zero(plain, i - stride, width);
	long last = i - stride;

	if (kinds[i] == ZD_WORD_FOLLOW_STEP)
		return zd_word(plain, i - 1, width) +
		       zd_word(plain, i - distance, width) -
		       zd_word(plain, i - distance - 1, width);

	/*
	 * Find the word that set the step. This word ends the next such search,
	 * so all of them together take linear time.
	 */
	if (kinds[i] == ZD_WORD_ABOVE_STEP)
		for (last = i - 1; last >= 0 && kinds[last] <= ZD_WORD_TEXT;)
			last--;
	return above + zd_word_or_zero(plain, last, width) -
	       zd_word_or_zero(plain, last - stride, width);
}

static __always_inline void rebuild(const struct zd_words *words,
				    const struct source *source_of, u32 width)
{
	const u8 *kinds = words->kinds, *text = words->text;
	long count = words->count, i;
	u16 *distance = words->references - 1;
	u8 *plain = words->digits;

	/*
	 * The distances follow one another in memory, after the first one of 1.
	 */
	*distance = 1;
	for (i = 0; i < count; i++) {
		const struct source *source = &source_of[kinds[i]];
		const u8 *other;
		long from;

		if (unlikely(COMPUTED >> kinds[i] & 1)) {
			zd_set_word(plain, i, width,
				    computed_word(kinds, plain, i,
						  words->stride, *distance,
						  width));
			continue;
		}
		distance += source->refers;
		from = i - source->fixed - (*distance & source->follows);
		other = plain + max(from, -1L) * (long)width;
		OPTIMIZER_HIDE_VAR(other);
		other = source->text ? text : other;
		OPTIMIZER_HIDE_VAR(other);
		text += source->text;
		zd_set_word(plain, i, width,
			    zd_word(plain, i, width) +
				    zd_word(other, 0, width));
	}
}

bool zd_words_rebuild(const struct zd_words *words)
{
	struct source source_of[ZD_WORD_KINDS] = {
		[ZD_WORD_ZERO] = { .fixed = FAR },
		[ZD_WORD_ABOVE] = { .fixed = words->stride },
		[ZD_WORD_TEXT] = { .text = words->width },
		[ZD_WORD_FOLLOW] = { .follows = -1 },
		[ZD_WORD_REPEAT] = { .follows = -1, .refers = 1 },
	};
	struct source *on = source_of + ZD_WORD_DIGITS;

	on[ZD_BASE_ZERO] = source_of[ZD_WORD_ZERO];
	on[ZD_BASE_ABOVE] = source_of[ZD_WORD_ABOVE];
	on[ZD_BASE_FOLLOW] = source_of[ZD_WORD_FOLLOW];
	on[ZD_BASE_NOVEL] = source_of[ZD_WORD_REPEAT];
	memcpy(on + ZD_WORD_OLD_MASK, on, ZD_WORD_BASES * sizeof(*on));

	if (!resolve_references(words))
		return false;
	if (words->width == 8)
		rebuild(words, source_of, 8);
	else
		rebuild(words, source_of, 4);
	return true;
}
