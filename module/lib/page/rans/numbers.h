/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A number below 2^16 as a symbol for its top four bits, and the rest as raw
 * bits. A number below 16 is its own symbol. 299, or 1001 01011 in binary, has
 * the 5 raw bits 01011 and the symbol 8 * 5 + 9.
 */
#ifndef ZD_NUMBERS_H
#define ZD_NUMBERS_H

#include "../../common/bit_stream.h"

#define ZD_NUMBER_SYMBOLS 112

/* The arrays of numbers and of their symbols need room for this many more. */
#define ZD_NUMBER_SLACK 4

/**
 * zd_split_numbers() - turn numbers into symbols and raw bits
 * @numbers: any 16-bit values
 * @count: how many
 * @symbols: gets a symbol for each
 * @raw: gets at most 12 bits for each
 */
void zd_split_numbers(u16 *numbers, u32 count, u8 *symbols,
		      struct zd_bit_writer *raw);

/**
 * zd_join_numbers() - turn symbols and raw bits into numbers
 * @numbers: gets the numbers
 * @count: how many
 * @symbols: their symbols, all below %ZD_NUMBER_SYMBOLS
 * @raw: the raw bits, padded
 * @raw_len: their length in bytes
 *
 * Return: false if they run out.
 */
bool zd_join_numbers(u16 *numbers, u32 count, u8 *symbols,
		     struct zd_bit_reader *raw, u32 raw_len);

#endif /* ZD_NUMBERS_H */
