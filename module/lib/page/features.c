// SPDX-License-Identifier: GPL-2.0-only
#include "../arch/x86/avx2.h"
#include "features.h"

/* The survey reads this many rows of 32 bytes at most, so counts fit a byte. */
#define ROWS 128
#define ROW_WORDS 4

/* For the survey, 8 bytes are text if this many are printable. */
#define SURVEY_PRINTABLE 6

/**
 * struct tally - counts over the rows, for each of their bytes
 * @traits: how often it had each trait in a binary word
 * @text: how often it was in text
 * @binary: how often it was in a word that is neither text nor zero
 */
struct tally {
	u8 traits[ZD_TRAITS][32];
	u8 text[32];
	u8 binary[32];
};

static __always_inline bool is_text_word(u64 x, u32 printable)
{
	u64 from_space = (x & ZD_EACH_BYTE(0x7f)) + ZD_EACH_BYTE(0x80 - ' ');

	return zd_count_flags(from_space & ~x & ZD_EACH_BYTE(0x80)) >=
	       printable;
}

/* Return: a bit for each of the @count words at @p that is text. */
static __always_inline u64 text_bits(const u8 *p, u32 count, u32 printable)
{
	u64 bits = 0;

	while (count--)
		bits = 2 * bits + is_text_word(zd_word(p, count, 8), printable);
	return bits;
}

static noinline void count_rows(struct tally *tally, const u8 *plain, u32 rows,
				u32 step)
{
	u32 word, i;

	for (word = 0; word < ROW_WORDS; word++) {
		u64 zero = 0, high = 0, as4 = 0, as8 = 0, texts = 0, others = 0;
		const u8 *p = plain + 8 * word;

		for (i = 0; i < rows; i++, p += step) {
			u64 x = get_unaligned_le64(p);
			bool text = is_text_word(x, SURVEY_PRINTABLE);
			u64 binary = zd_only_if((x != 0) & (text ^ 1),
						ZD_EACH_BYTE(0x80));
			u64 set = zd_flag_nonzero(x) & binary;

			texts += text;
			others += binary >> 7;
			zero += (binary ^ set) >> 7;
			high += (binary & x) >> 7;
			as4 += (set & ~zd_flag_nonzero(
					      x ^ get_unaligned_le64(p - 4))) >>
			       7;
			as8 += (set & ~zd_flag_nonzero(
					      x ^ get_unaligned_le64(p - 8))) >>
			       7;
		}
		zd_set_word(tally->traits[ZD_TRAIT_ZERO], word, 8, zero);
		zd_set_word(tally->traits[ZD_TRAIT_HIGH], word, 8, high);
		zd_set_word(tally->traits[ZD_TRAIT_AS_4_BEFORE], word, 8, as4);
		zd_set_word(tally->traits[ZD_TRAIT_AS_8_BEFORE], word, 8, as8);
		zd_set_word(tally->text, word, 8, ZD_EACH_BYTE(texts));
		zd_set_word(tally->binary, word, 8, others);
	}
}

#ifdef ZD_HAVE_AVX2
static __always_inline __zd_avx2 zd_s64x4 text_lanes(zd_s8x32 bytes,
						     u32 printable)
{
	zd_charx32 flags = (zd_charx32)(bytes >= ' ') & 1;

	return (zd_s64x4)__builtin_ia32_psadbw256(flags, (zd_charx32){}) >
	       (s64)printable - 1;
}

static __zd_avx2 u64 text_bits_avx2(const u8 *p, u32 count, u32 printable)
{
	u64 bits = 0;
	u32 i;

	/* Words past the last lie in the padding, and are not text. */
	for (i = 0; i < count; i += ROW_WORDS)
		bits |= (u64)zd_wide_lane_mask(text_lanes(
				*(const zd_s8x32 *)(p + 8 * i), printable))
			<< i;
	return bits;
}

static __zd_avx2 void count_rows_avx2(struct tally *tally, const u8 *p,
				      u32 rows, u32 step)
{
	zd_s8x32 zero = {}, high = {}, as4 = {}, as8 = {}, texts = {};
	zd_s8x32 others = {};

	/* Counts are unsigned: comparisons give -1, and are subtracted. */
#define COUNT(sum, flags) \
	((sum) = (zd_s8x32)((zd_u8x32)(sum) - (zd_u8x32)(flags)))
	for (; rows; rows--, p += step) {
		zd_s8x32 x = *(const zd_s8x32 *)p;
		zd_s64x4 text = text_lanes(x, SURVEY_PRINTABLE);
		zd_s8x32 binary = (zd_s8x32) ~(text | ((zd_s64x4)x == 0));
		zd_s8x32 set = binary & ~(x == 0);

		COUNT(texts, text);
		COUNT(others, binary);
		COUNT(zero, binary ^ set);
		COUNT(high, binary & (x < 0));
		COUNT(as4, set & (x == *(const zd_s8x32 *)(p - 4)));
		COUNT(as8, set & (x == *(const zd_s8x32 *)(p - 8)));
	}
	*(zd_s8x32 *)tally->traits[ZD_TRAIT_ZERO] = zero;
	*(zd_s8x32 *)tally->traits[ZD_TRAIT_HIGH] = high;
	*(zd_s8x32 *)tally->traits[ZD_TRAIT_AS_4_BEFORE] = as4;
	*(zd_s8x32 *)tally->traits[ZD_TRAIT_AS_8_BEFORE] = as8;
	*(zd_s8x32 *)tally->text = texts;
	*(zd_s8x32 *)tally->binary = others;
}
#endif

void zd_mark_text(u64 *is_text, const u8 *plain, u32 len, u32 printable,
		  bool vector)
{
	u32 words = zd_word_count(len, 8), i;

	for (i = 0; i < words; i += 64)
		*is_text++ = ZD_TWIN(vector, text_bits, plain + 8 * i,
				     min(words - i, 64U), printable);
}

static u32 at_place(const u8 *counts, u32 place)
{
	return counts[place] + counts[place + 8] + counts[place + 16] +
	       counts[place + 24];
}

static u32 distance(u32 a, u32 b)
{
	return max(a, b) - min(a, b);
}

/* @scale, in 16 bits, takes the number of binary words to a full feature. */
static void describe_trait(u16 *features, const u8 *counts, u32 scale)
{
	u32 in_half[4], all = 0, halves = 0, places = 0, i;

	for (i = 0; i < 4; i++) {
		u32 low = at_place(counts, i), high = at_place(counts, i + 4);

		in_half[i] = low + high;
		all += low + high;
		halves += distance(low, high);
	}
	for (i = 0; i < 4; i++)
		places += distance(4 * in_half[i], all);
	features[0] = all * scale >> 19;
	features[1] = halves * scale >> 18;
	features[2] = places * scale >> 20;
	features[3] = at_place(counts, 7) * scale >> 16;
	features[4] = at_place(counts, 0) * scale >> 16;
}

void zd_survey(u16 *features, const u8 *plain, u32 len, bool vector)
{
	u32 all_rows = DIV_ROUND_UP(len, 32), rows = min_t(u32, all_rows, ROWS);
	u32 words = ROW_WORDS * rows, text, binary, i;
	struct tally tally;

	ZD_TWIN(vector, count_rows, &tally, plain, rows, all_rows / rows * 32);
	text = at_place(tally.text, 0);
	binary = at_place(tally.binary, 0);

	*features++ = ZD_FEATURE_MAX / 2;
	*features++ = text * (ZD_FEATURE_MAX / 2) / words;
	*features++ = (words - text - binary) * (ZD_FEATURE_MAX / 2) / words;
	*features++ = binary * (ZD_FEATURE_MAX / 2) / words;
	for (i = 0; i < ZD_TRAITS; i++)
		describe_trait(features + i * ZD_TRAIT_FEATURES,
			       tally.traits[i],
			       (ZD_FEATURE_MAX / 2 << 16) / (binary + 1));
}
