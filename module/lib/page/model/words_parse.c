// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "probes.h"
#include "words_parse_template.h"

/* Fewer references than this cost too little to look for a better way. */
#define FEW_REFERENCES 16

static noinline void parse_words(struct zd_words *words, const u8 *plain,
				 const u16 *missed, u32 count,
				 const struct zd_word_index *index)
{
	parse_words_template(words, plain, missed, count, index);
}

struct novel_index {
	const struct zd_word_index *index;
	const s16 *positions;
};

static __always_inline long find_novel(const void *parser, u64 word)
{
	const struct novel_index *novel = parser;
	const struct zd_word_index *index = novel->index;

	return novel->positions
		[index->entries[ZD_WORD_INDEXES * zd_hash64(word, index->bits) +
				BY_ALL]];
}

void zd_words_parse(struct zd_words *words, const u8 *plain, u32 printable,
		    const struct zd_word_index *index, u16 *missed, bool vector)
{
	struct novel_index novel = { index, positions_by_entry(words) };
	struct zd_prediction first = {
		.width = words->width,
		.stride = words->stride,
		.first = words->first,
		.count = words->count,
		.printable = printable,
		.text_room = (words->count - words->first) * words->width,
		.kinds = words->kinds,
		.missed = missed,
		.text = words->text,
	};

	zd_predict_words(&first, plain, vector);
	words->text_len = first.text_len;
	ZD_DISPATCH(vector, parse_words, words, plain, missed,
		    first.missed_count, index);
	words->repetitive =
		first.missed_count &&
		zd_repeats_unaligned(plain, missed, first.missed_count,
				     words->width, find_novel, &novel);
	if (words->reference_count >
	    FEW_REFERENCES + words->novel_count / 4 * 3)
		words->repetitive |=
			!!zd_find_row(plain + words->first * words->width,
				      first.text_room, 4);
}

void zd_words_forget(const struct zd_words *words, const u8 *plain,
		     const struct zd_word_index *index)
{
	u32 bits = index->bits, i;

	for (i = 0; i < words->novel_count; i++) {
		u64 word = zd_word(plain, words->novel_pos[i], words->width);

		exchange(index->entries, bits, BY_ALL, word, 0);
		exchange(index->entries, bits, BY_PAGE, word >> PAGE_BITS, 0);
		exchange(index->entries, bits, BY_REGION, word >> REGION_BITS,
			 0);
		exchange(index->entries, bits, BY_LOW_BITS,
			 word % BIT(LOW_BITS), 0);
	}
}
