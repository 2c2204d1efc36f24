/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text as the integers that it spells, and back, exactly.
 *
 * The text is cut into tokens: an integer and the bytes before it. All but
 * the integer's value is the token's shape, and a list has few different ones.
 */
#ifndef ZD_DECIMAL_H
#define ZD_DECIMAL_H

#include "../common/bits.h"

#define ZD_DECIMAL_MAX_TOKENS 2048
#define ZD_DECIMAL_MAX_SHAPES 64

/*
 * A shape, from its lowest bit: the least number of digits, reached with leading
 * zeros, or 0 for a token without an integer; the prefix's length; its bytes.
 */
#define ZD_SHAPE_WIDTH_BITS 5
#define ZD_SHAPE_MAX_PREFIX 6

static inline u32 zd_shape_width(u64 shape)
{
	return shape & (BIT(ZD_SHAPE_WIDTH_BITS) - 1);
}

static inline u32 zd_shape_prefix_len(u64 shape)
{
	return (u8)shape >> ZD_SHAPE_WIDTH_BITS;
}

/**
 * struct zd_decimal - a text, cut into tokens
 * @numbers: the integers, signed and little-endian, 8 bytes each
 * @shapes: the different shapes
 * @token_shapes: each token's index in @shapes
 * @slots: working space: a hash table of indices in @shapes, plus one
 * @number_count: the number of @numbers
 * @shape_count: the number of @shapes
 * @token_count: the number of tokens
 */
struct zd_decimal {
	u8 numbers[8 * ZD_DECIMAL_MAX_TOKENS];
	u64 shapes[ZD_DECIMAL_MAX_SHAPES];
	u8 token_shapes[ZD_DECIMAL_MAX_TOKENS];
	u8 slots[256];
	u32 number_count;
	u32 shape_count;
	u32 token_count;
};

static inline bool zd_is_digit(u8 byte)
{
	return byte - (u32)'0' < 10;
}

/* Return: 0x80 for each byte of @word that is a digit, and 0 for the others. */
static inline u64 zd_digit_marks(u64 word)
{
	u64 value = word ^ ZD_EACH_BYTE('0');
	u64 above_nine = (value & ZD_EACH_BYTE(0x7f)) + ZD_EACH_BYTE(0x80 - 10);

	return ~(above_nine | value) & ZD_EACH_BYTE(0x80);
}

/*
 * Also reads one byte before the text and eight after it. @edges is working
 * space for @len + 1 entries.
 * Return: false if the text has too many tokens or shapes.
 */
bool zd_decimal_parse(struct zd_decimal *list, const u8 *text, u32 len,
		      u32 *edges);

/*
 * Write the tokens. Their shapes' indices are in @token_shapes rather than in
 * the list, and may be anything. Up to 48 bytes after the @len are overwritten.
 * Return: false unless they make exactly @len bytes from all the numbers.
 */
bool zd_decimal_print(const struct zd_decimal *list, const u32 *token_shapes,
		      u8 *text, u32 len);

#endif /* ZD_DECIMAL_H */
