/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Shannon's code for bytes: a value of probability p gets ceil(log2(1 / p))
 * bits. The words are handed out in canonical order, so the table that goes
 * before them holds lengths, not counts.
 */
#ifndef ZD_SHANNON_H
#define ZD_SHANNON_H

#include "../../common/bit_stream.h"

#define ZD_SHANNON_MAX_LEN 16

/**
 * struct zd_shannon - a code
 * @counts: how often each value occurs; the encoder's alone
 * @words: each value's word, first bit lowest; the encoder's alone
 * @lengths: the bits in that word; 0 if the value is absent, or the only one
 * @values: those that occur, by length and then by value
 * @value_count: their number
 * @per_length: how many words have each length
 * @table_bits: the size of the table
 * @word_bits: the size of all the words that follow it
 */
struct zd_shannon {
	u32 counts[256];
	u16 words[256];
	u8 lengths[256];
	u8 values[256];
	u32 value_count;
	u32 per_length[ZD_SHANNON_MAX_LEN + 1];
	u32 table_bits;
	u32 word_bits;
};

/* Make the code for @count bytes, from 1 to 65536. */
void zd_shannon_fit(struct zd_shannon *code, const u8 *bytes, u32 count);

/* Append the table and the words of the bytes that @code was fitted to. */
void zd_shannon_put(struct zd_bit_writer *writer, const struct zd_shannon *code,
		    const u8 *bytes, u32 count);

/**
 * zd_shannon_take() - decode what zd_shannon_put() wrote
 * @reader: the stream, followed by 64 readable bytes
 * @end: the position at which the stream ends
 * @code: room for the code
 * @bytes: gets the bytes
 * @count: their number
 *
 * Return: false if the table or a word is bad, or @end was passed.
 */
bool zd_shannon_take(struct zd_bit_reader *reader, u32 end,
		     struct zd_shannon *code, u8 *bytes, u32 count);

#endif /* ZD_SHANNON_H */
