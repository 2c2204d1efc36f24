/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The first pass of the word parsers. It finds the words that are text, zero or
 * predicted by their column, which takes no search and suits a vector unit. The
 * rest are "missed", and are left for a parser.
 */
#ifndef ZD_PREDICT_H
#define ZD_PREDICT_H

#include "words.h"

/* The pass takes this many words at a time. */
#define ZD_CHUNK 32

/**
 * struct zd_prediction - the first pass over a block
 * @width: bytes in a word, 4 or 8
 * @stride: words in a record, from 1 to %ZD_MAX_STRIDE
 * @first: the first word to look at, a multiple of %ZD_CHUNK
 * @count: where the words end, from zd_word_count()
 * @printable: 8 bytes are text if this many of them are printable, at least 1
 * @text_room: the room in @text; a chunk whose text does not fit is taken to have
 *	none
 * @text_len: gets the number of bytes in @text
 * @missed_count: gets the number of entries in @missed
 * @kinds: gets the kind of each word that is not missed, at most %ZD_WORD_TEXT;
 *	has room for a whole last chunk
 * @missed: gets the positions of the other words; has room for 4 more
 * @text: gets the text words, joined
 */
struct zd_prediction {
	u32 width;
	u32 stride;
	u32 first;
	u32 count;
	u32 printable;
	u32 text_room;
	u32 text_len;
	u32 missed_count;
	u8 *kinds;
	u16 *missed;
	u8 *text;
};

/**
 * struct zd_chunk_bits - a bit for each word of a chunk
 * @missed: its column does not predict it
 * @text: it looks like text, whether it is predicted or not
 */
struct zd_chunk_bits {
	u32 missed;
	u32 text;
};

/**
 * zd_predict_last_chunk() - the template's step for a chunk that is cut short
 * @prediction: gets its kinds
 * @plain: the block, padded
 * @first: the chunk's first word
 *
 * A page is always whole chunks, so speed does not matter here, and one small
 * scalar function serves all widths and ports.
 *
 * Return: its bits.
 */
struct zd_chunk_bits
zd_predict_last_chunk(const struct zd_prediction *prediction, const u8 *plain,
		      long first);

/**
 * zd_predict_words() - make the first pass
 * @prediction: what to look for, and room for the results
 * @plain: the block, padded
 * @vector: vector code may be used
 */
void zd_predict_words(struct zd_prediction *prediction, const u8 *plain,
		      bool vector);

#endif /* ZD_PREDICT_H */
