/* SPDX-License-Identifier: GPL-2.0-only */
/* The quick coding of the word model: only the kinds adapt. */
#ifndef ZD_WORDS_FIXED_H
#define ZD_WORDS_FIXED_H

#include "byte_table.h"
#include "cumulative.h"
#include "words.h"

/* A kind's context is the kind above and the kind before. */
#define ZD_KIND_CONTEXTS (ZD_WORD_KINDS * ZD_WORD_KINDS)
#define ZD_KIND_TOTAL 32768

/* Where each sort of context starts in a map. */
enum {
	ZD_BACK_CONTEXTS = 0, /* by whether digits follow */
	ZD_MASK_CONTEXTS = ZD_BACK_CONTEXTS + 2, /* by base */
	ZD_DIGIT_CONTEXTS = ZD_MASK_CONTEXTS + ZD_WORD_BASES,
	ZD_WORD_CONTEXTS = ZD_DIGIT_CONTEXTS + ZD_WORD_BASES * 8 * 4
};

/* All by width / 8. */
extern ZD_TABLE u16 zd_kind_start[2][ZD_KIND_CONTEXTS][ZD_NIBBLES];
extern ZD_TABLE u8 zd_word_table_of[2][ZD_WORD_CONTEXTS];
extern ZD_TABLE u8 zd_word_hot_tables[2][8];

/* The memory that either direction works in. */
struct zd_kind_counts {
	struct zd_cumulative by_context[ZD_KIND_CONTEXTS];
};

/**
 * zd_words_fixed_encode() - list the spans of the kinds and the novel words
 * @words: the parse
 * @counts: memory to work in
 * @list: gets the spans
 * @vector: AVX2 may be used
 */
void zd_words_fixed_encode(const struct zd_words *words,
			   struct zd_kind_counts *counts,
			   struct zd_span_list *list, bool vector);

/**
 * zd_words_fixed_decode() - read the kinds and the novel words
 * @words: has its width, stride, count and arrays; gets all but the text
 * @counts: memory to work in
 * @rans: the stream
 * @vector: AVX2 may be used
 *
 * Return: 0, or -EINVAL.
 */
int zd_words_fixed_decode(struct zd_words *words, struct zd_kind_counts *counts,
			  struct zd_rans_decoder *rans, bool vector);

#endif /* ZD_WORDS_FIXED_H */
