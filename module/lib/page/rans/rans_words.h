/* SPDX-License-Identifier: GPL-2.0-only */
/* The rANS coding of the word model: kinds, references, masks, digits. */
#ifndef ZD_RANS_WORDS_H
#define ZD_RANS_WORDS_H

#include "../../common/arena.h"
#include "../model/words.h"
#include "own_table.h"

/*
 * A digit's context is a byte:
 *
 *	bits 7-5: its word's kind - ZD_WORD_DIGITS
 *	bit 4:    it is the word's last digit
 *	bit 3:    it is the word's first
 *	bits 2-0: its place, which is the byte of the word that it belongs to
 */
#define ZD_DIGIT_PLACE 7
#define ZD_FIRST_DIGIT 8
#define ZD_LAST_DIGIT 16
#define ZD_DIGIT_KIND_SHIFT 5

/**
 * struct zd_word_arrays - the novel words as arrays of symbols
 * @reference_symbols: the references, without their raw bits
 * @reference_contexts: a context for each
 * @mask_contexts: a context for each new mask
 * @mask_count: their number
 * @digits: the digits, the lowest of each word first
 * @digit_contexts: a context for each
 * @digit_count: their number
 * @digit_words: the position of each word that has any
 * @word_masks: the mask of each of those
 * @digit_word_count: their number
 * @own: room for a table of the references
 * @kinds_memory: for coding the kinds; shared with the arrays for digits
 */
struct zd_word_arrays {
	u8 *reference_symbols;
	u8 *reference_contexts;
	u8 *mask_contexts;
	u32 mask_count;
	u8 *digits;
	u8 *digit_contexts;
	u32 digit_count;
	u16 *digit_words;
	u8 *word_masks;
	u32 digit_word_count;
	struct zd_own_table *own;
	void *kinds_memory;
};

/**
 * zd_word_arrays_alloc() - find room for the arrays
 * @arrays: gets its pointers
 * @arena: the memory; the part for digits and kinds is temporary
 * @len: the block's length
 */
void zd_word_arrays_alloc(struct zd_word_arrays *arrays, struct zd_arena *arena,
			  u32 len);

/**
 * zd_words_split() - list the digits, and the contexts of all arrays
 * @words: what zd_words_parse() made
 * @arrays: gets them
 * @vector: vector code may be used
 */
void zd_words_split(const struct zd_words *words, struct zd_word_arrays *arrays,
		    bool vector);

/**
 * zd_words_put() - encode the kinds and the novel words
 * @rans: the stream, which grows towards its start
 * @words: what zd_words_parse() made of the block
 * @arrays: has the references' symbols
 * @own: gets the choice of table for those
 * @vector: vector code may be used
 */
void zd_words_put(struct zd_x4_encoder *rans, const struct zd_words *words,
		  struct zd_word_arrays *arrays, struct zd_own_choice *own,
		  bool vector);

/* The tables for each array of the novel words. */
struct zd_word_maps {
	struct zd_byte_map references;
	struct zd_byte_map masks;
	struct zd_byte_map digits;
};

/**
 * zd_novel_words_take() - decode the novel words
 * @rans: the position in the stream
 * @words: has its kinds; gets all but the text and the references' values
 * @arrays: gets the references' symbols
 * @maps: the tables
 * @vector: vector code may be used
 *
 * Return: false for a bad stream.
 */
bool zd_novel_words_take(struct zd_x4_decoder *rans, struct zd_words *words,
			 struct zd_word_arrays *arrays,
			 const struct zd_word_maps *maps, bool vector);

/**
 * zd_words_take() - decode the kinds and the novel words
 * @rans: the position in the stream
 * @words: has its width, stride, count and arrays; gets all but the text and
 *	the references' values
 * @arrays: gets the references' symbols
 * @own_flags: the arrays that have a table of their own
 * @vector: vector code may be used
 *
 * Return: false for a bad stream.
 */
bool zd_words_take(struct zd_x4_decoder *rans, struct zd_words *words,
		   struct zd_word_arrays *arrays, u32 own_flags, bool vector);

#endif /* ZD_RANS_WORDS_H */
