// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instance of the template, and the choice of instance. */
#include "words_parse_template.h"

size_t zd_words_parse_size(u32 len)
{
	return sizeof(u16) * ((INDEXES << index_bits(len)) + len / 4 + CHUNK);
}

static noinline void parse_words(struct zd_words *words, const u8 *plain,
				 const u64 *is_text, u16 *index)
{
	parse_words_template(words, plain, is_text, index);
}

void zd_words_parse(struct zd_words *words, const u8 *plain, const u64 *is_text,
		    void *memory, bool vector)
{
	ZD_DISPATCH(vector, parse_words, words, plain, is_text, memory);
}
