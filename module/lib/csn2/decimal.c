// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parsing and printing lists of decimal integers. Both work on eight bytes at a
 * time, as a loop over each integer's digits would mispredict its end.
 */
#include "decimal.h"

/* 19 digits are below 2^63 unless the first is a 9. A longer run is cut. */
#define MAX_DIGITS 19

#define EIGHT_DIGITS 100000000

/* List where runs of digits start and end, in turn. Return: the entries. */
static u32 find_runs(u32 *edges, const u8 *text, u32 len)
{
	bool in_run = false;
	size_t count = 0, i;

	for (i = 0; i < len; i++) {
		edges[count] = i;
		count += zd_is_digit(text[i]) != in_run;
		in_run = zd_is_digit(text[i]);
	}
	edges[count] = len;
	return count + in_run;
}

static __always_inline u64 value_of_digits(const u8 *digits, u32 count)
{
	u64 word = get_unaligned_le64(digits) & ZD_EACH_BYTE(0x0f);
	u32 i;

	word <<= 64 - 8 * min(count, 8U);
	word = (10 * word + (word >> 8)) & 0x00ff00ff00ff00ffULL;
	word = (100 * word + (word >> 16)) & 0x0000ffff0000ffffULL;
	word = (u32)(10000 * word + (word >> 32));
	for (i = 8; i < count; i++)
		word = 10 * word + (digits[i] - '0');
	return word;
}

static __always_inline bool add_token(struct zd_decimal *list, const u8 *prefix,
				      u32 prefix_len, u32 width)
{
	u64 bytes = get_unaligned_le64(prefix) & (BIT_ULL(8 * prefix_len) - 1);
	u64 shape = bytes << 8 | prefix_len << ZD_SHAPE_WIDTH_BITS | width;
	u8 slot = zd_hash64(shape, 8);

	while (list->slots[slot] &&
	       list->shapes[list->slots[slot] - 1] != shape)
		slot++;
	if (!list->slots[slot]) {
		if (list->shape_count == ZD_DECIMAL_MAX_SHAPES)
			return false;
		list->shapes[list->shape_count++] = shape;
		list->slots[slot] = list->shape_count;
	}
	if (list->token_count == ZD_DECIMAL_MAX_TOKENS)
		return false;
	list->token_shapes[list->token_count++] = list->slots[slot] - 1;
	return true;
}

/* Add tokens for @len bytes and the integer of @width after them, if not 0. */
static __always_inline bool add_tokens(struct zd_decimal *list, const u8 *bytes,
				       u32 len, u32 width)
{
	for (; len > ZD_SHAPE_MAX_PREFIX; len -= ZD_SHAPE_MAX_PREFIX) {
		if (!add_token(list, bytes, ZD_SHAPE_MAX_PREFIX, 0))
			return false;
		bytes += ZD_SHAPE_MAX_PREFIX;
	}
	return add_token(list, bytes, len, width);
}

bool zd_decimal_parse(struct zd_decimal *list, const u8 *text, u32 len,
		      u32 *edges)
{
	const u32 *end = edges + find_runs(edges, text, len);
	u32 width = 1, numbers = 0, pos = 0;

	memset(list->slots, 0, sizeof(list->slots));
	list->shape_count = 0;
	list->token_count = 0;
	while (edges < end) {
		const u8 *first = text + edges[0];
		u32 digits = edges[1] - edges[0], gap = edges[0] - pos,
		    negative;
		u64 number;

		if (unlikely(digits >= MAX_DIGITS))
			digits = MAX_DIGITS - (*first == '9');
		number = value_of_digits(first, digits);

		/* The minus of -0 could not be printed from the value. */
		negative = (first[-1] == '-') & (gap != 0) & (number != 0);

		/* Keep the width if possible: a padded column has one shape. */
		width = 1 + ((width - 1) & -(width <= digits));
		width += (digits - width) & -(*first == '0');
		if (!add_tokens(list, text + pos, gap - negative, width))
			return false;
		put_unaligned_le64((number ^ -(u64)negative) + negative,
				   list->numbers + 8 * numbers++);

		pos = edges[0] + digits;
		if (likely(pos == edges[1]))
			edges += 2;
		else
			edges[0] = pos;
	}
	list->number_count = numbers;
	return pos == len || add_tokens(list, text + pos, len - pos, 0);
}

static u32 count_digits(u64 number)
{
	static const u64 powers[] = {
		0,
		10,
		100,
		1000,
		10000,
		100000,
		1000000,
		10000000,
		100000000,
		1000000000,
		10000000000,
		100000000000,
		1000000000000,
		10000000000000,
		100000000000000,
		1000000000000000,
		10000000000000000,
		100000000000000000,
		1000000000000000000,
		10000000000000000000ULL,
	};
	/* 1233 / 4096 is log10(2), so this is the count, or one less. */
	u32 guess = fls64(number | 1) * 1233 >> 12;

	return guess + (number >= powers[guess]);
}

/*
 * The numbers below 10000 in the two halves of @word, as four digits each. The
 * factors divide by 100 below 10000, and by 10 below 100.
 */
static __always_inline u64 digits_of_halves(u64 word)
{
	u64 upper = word * 10486 >> 20 & 0x0000007f0000007fULL;

	word = upper | (word - 100 * upper) << 16;
	upper = word * 103 >> 10 & 0x000f000f000f000fULL;
	return upper | (word - 10 * upper) << 8 | ZD_EACH_BYTE('0');
}

static u64 eight_digits(u32 number)
{
	return digits_of_halves(number / 10000 | (u64)(number % 10000) << 32);
}

static noinline u8 *print_long(u8 *text, u64 number, u32 width)
{
	u64 parts[BIT(ZD_SHAPE_WIDTH_BITS) / 8];
	u32 digits = max(count_digits(number), width), lower;

	/*@ split digits; */
	/*@ loop unroll 3; */
	for (lower = 0; 8 * lower + 8 < digits; lower++) {
		u64 upper = div_u64(number, EIGHT_DIGITS);

		parts[lower] = eight_digits(number - upper * EIGHT_DIGITS);
		number = upper;
	}
	digits -= 8 * lower;
	put_unaligned_le64(eight_digits(number) >> (64 - 8 * digits), text);
	/*@ loop unroll 3; */
	for (text += digits; lower--; text += 8)
		put_unaligned_le64(parts[lower], text);
	return text;
}

static __always_inline u8 *print_number(u8 *text, s64 number, u32 width)
{
	u64 sign = number >> 63, magnitude = (number ^ sign) - sign;
	u32 four, digits;

	*text = '-';
	text += sign & 1;
	if (magnitude <= 9 && width == 1) {
		*text = '0' + magnitude;
		return text + 1;
	}
	if (magnitude > 9999 || width > 4)
		return print_long(text, magnitude, width);

	/* Skip leading zeros, as far as the width allows. */
	four = digits_of_halves(magnitude);
	digits = 4 - __ffs((four & 0x0f0f0f0f) | 1U << (32 - 8 * width)) / 8;
	put_unaligned_le32(four >> (32 - 8 * digits), text);
	return text + digits;
}

bool zd_decimal_print(const struct zd_decimal *list, const u32 *token_shapes,
		      u8 *text, u32 len)
{
	const u8 *end = text + len, *number = list->numbers;
	const u8 *numbers_end = number + 8 * list->number_count;
	const u32 *tokens_end = token_shapes + list->token_count;

	while (token_shapes < tokens_end) {
		u32 index = *token_shapes++, width;
		u64 shape;

		if (text >= end || index >= list->shape_count)
			return false;
		shape = list->shapes[index];
		put_unaligned_le64(shape >> 8, text);
		text += zd_shape_prefix_len(shape);
		width = zd_shape_width(shape);
		if (!width)
			continue;
		if (number >= numbers_end)
			return false;
		text = print_number(text, get_unaligned_le64(number), width);
		number += 8;
	}
	return text == end && number == numbers_end;
}
