// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "probes.h"
#include "words_parse_template.h"

size_t zd_words_parse_size(u32 len)
{
	return sizeof(u16) * ((INDEXES << index_bits(len)) + len / 4 + 4);
}

static noinline void parse_words(struct zd_words *words, const u8 *plain,
				 const u16 *missed, u32 count, u16 *index)
{
	parse_words_template(words, plain, missed, count, index);
}

struct novel_index {
	const u16 *entries;
	const s16 *novel_pos;
	u32 bits;
};

static __always_inline long find_novel(const void *parser, u64 word)
{
	const struct novel_index *index = parser;

	return (index->novel_pos -
		1)[index->entries[INDEXES * zd_hash64(word, index->bits) +
				  BY_ALL]];
}

void zd_words_parse(struct zd_words *words, const u8 *plain, u32 printable,
		    void *memory, bool vector)
{
	u32 len = words->count * words->width;
	u16 *index = memory;
	struct zd_prediction first = {
		.width = words->width,
		.stride = words->stride,
		.count = words->count,
		.printable = printable,
		.text_room = len,
		.kinds = words->kinds,
		.missed = index + (INDEXES << index_bits(len)),
		.text = words->text,
	};

	zd_predict_words(&first, plain, vector);
	words->text_len = first.text_len;
	ZD_DISPATCH(vector, parse_words, words, plain, first.missed,
		    first.missed_count, index);
	words->repetitive =
		first.missed_count &&
		zd_repeats_unaligned(plain, first.missed, first.missed_count,
				     words->width, find_novel,
				     &(struct novel_index){ index,
							    words->novel_pos,
							    index_bits(len) });
}
