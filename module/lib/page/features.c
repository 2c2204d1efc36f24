// SPDX-License-Identifier: GPL-2.0-only
#include "features.h"
#include "model/text.h"

/* At most this many rows of 32 bytes are read, so that counts fit a byte. */
#define ROWS 128
#define ROW_WORDS 4

static noinline void count_rows(struct zd_byte_counts *counts, const u8 *plain,
				u32 rows, u32 step)
{
	u32 word, i;

	for (word = 0; word < ROW_WORDS; word++) {
		u64 zero = 0, high = 0, as4 = 0, as8 = 0, texts = 0, others = 0;
		const u8 *p = plain + 8 * word;

		for (i = 0; i < rows; i++, p += step) {
			u64 x = get_unaligned_le64(p);
			bool text = zd_is_text_word(x, ZD_FEATURE_PRINTABLE);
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
		zd_set_word(counts->traits[ZD_TRAIT_ZERO], word, 8, zero);
		zd_set_word(counts->traits[ZD_TRAIT_HIGH], word, 8, high);
		zd_set_word(counts->traits[ZD_TRAIT_AS_4_BEFORE], word, 8, as4);
		zd_set_word(counts->traits[ZD_TRAIT_AS_8_BEFORE], word, 8, as8);
		zd_set_word(counts->text, word, 8, ZD_EACH_BYTE(texts));
		zd_set_word(counts->binary, word, 8, others);
	}
}

/* The sum of the four columns that are this @byte of a word. */
static u32 count_in_words(const u8 *counts, u32 byte)
{
	return counts[byte] + counts[byte + 8] + counts[byte + 16] +
	       counts[byte + 24];
}

static u32 distance(u32 a, u32 b)
{
	return max(a, b) - min(a, b);
}

/*
 * Fill in a trait's five features. @scale is a 16.16 factor that takes the
 * number of binary words to half of ZD_FEATURE_MAX. The longer shifts allow for
 * sums over several bytes of each word.
 */
static void describe_trait(u16 *features, const u8 *counts, u32 scale)
{
	u32 in_half[4], all = 0, halves = 0, spread = 0, i;

	for (i = 0; i < 4; i++) {
		u32 low = count_in_words(counts, i),
		    high = count_in_words(counts, i + 4);

		in_half[i] = low + high;
		all += low + high;
		halves += distance(low, high);
	}
	for (i = 0; i < 4; i++)
		spread += distance(4 * in_half[i], all);
	features[0] = all * scale >> 19;
	features[1] = halves * scale >> 18;
	features[2] = spread * scale >> 20;
	features[3] = count_in_words(counts, 7) * scale >> 16;
	features[4] = count_in_words(counts, 0) * scale >> 16;
}

void zd_extract_features(u16 *features, const u8 *plain, u32 len, bool vector)
{
	u32 all_rows = DIV_ROUND_UP(len, 32), rows = min_t(u32, all_rows, ROWS);
	u32 words = ROW_WORDS * rows, text, binary, i;
	struct zd_byte_counts counts;

	ZD_DISPATCH(vector, count_rows, &counts, plain, rows,
		    all_rows / rows * 32);
	text = count_in_words(counts.text, 0);
	binary = count_in_words(counts.binary, 0);

	*features++ = ZD_FEATURE_MAX / 2;
	*features++ = text * (ZD_FEATURE_MAX / 2) / words;
	*features++ = (words - text - binary) * (ZD_FEATURE_MAX / 2) / words;
	*features++ = binary * (ZD_FEATURE_MAX / 2) / words;
	for (i = 0; i < ZD_TRAITS; i++)
		describe_trait(features + i * ZD_TRAIT_FEATURES,
			       counts.traits[i],
			       (ZD_FEATURE_MAX / 2 << 16) / (binary + 1));
}
