/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The CSN numbers of Te et al.: a list of values as the digits of one number,
 *
 *	a = T * a + digit,
 *
 * with no digit 0. In CSN-2 a value b has the digit b - M + 1, where M is the
 * least value and T = max - M + 2. CSN-1 is the case M = 1. A list that is too
 * long for one 64-bit word goes on in the next.
 */
#ifndef ZD_CSN_H
#define ZD_CSN_H

#include "../common/bit_stream.h"

/* Reached when T is 3 or 4. A T of 2 has one possible digit, so needs none. */
#define ZD_CSN_MAX_DIGITS (ZD_MAX_BIT_FIELD / 2)

/* How many values past the end of a list zd_csn_take() may overwrite. */
#define ZD_CSN_SLACK 32

/**
 * struct zd_csn_range - what a list of values lies in, modulo 2^32
 * @low: M
 * @span: T - 2; the values are @low + (n << @shift) for n from 0 to @span
 * @shift: the number of low bits that all values share with @low, below 32
 */
struct zd_csn_range {
	u32 low;
	u32 span;
	u32 shift;
};

static inline u64 zd_csn_radix(const struct zd_csn_range *range)
{
	return range->span + 2ULL;
}

static inline u64 zd_csn_digit(const struct zd_csn_range *range, u32 value)
{
	return ((value - range->low) >> range->shift) + 1ULL;
}

/* So many digits make a word: T to that power fits a bit field. */
static inline u32 zd_csn_word_digits(const struct zd_csn_range *range)
{
	return ZD_MAX_BIT_FIELD / fls64(zd_csn_radix(range) - 1);
}

/* The number of @count values, which is at most zd_csn_word_digits(). */
static __always_inline u64 zd_csn_number(const struct zd_csn_range *range,
					 const u32 *values, u32 count)
{
	u64 number = 0;
	u32 i;

	for (i = 0; i < count; i++)
		number = number * zd_csn_radix(range) +
			 zd_csn_digit(range, values[i]);
	return number;
}

/**
 * struct zd_csn_bounds - a range in a form that merges with others
 * @least: the least difference from an origin that the caller keeps
 * @most: the greatest
 * @varying: the bits in which some values differ
 * @sample: one of the differences
 *
 * Measuring from one of the values serves signed and unsigned ones alike.
 */
struct zd_csn_bounds {
	s32 least;
	s32 most;
	u32 varying;
	u32 sample;
};

/* Bound the differences between @count values, at least one, and @origin. */
void zd_csn_measure(struct zd_csn_bounds *bounds, const u32 *values, u32 count,
		    u32 origin, bool vector);

static inline struct zd_csn_bounds zd_csn_merge(const struct zd_csn_bounds *a,
						const struct zd_csn_bounds *b)
{
	return (struct zd_csn_bounds){
		min(a->least, b->least), max(a->most, b->most),
		a->varying | b->varying | (a->sample ^ b->sample), a->sample
	};
}

static inline struct zd_csn_range
zd_csn2_range(const struct zd_csn_bounds *bounds, u32 origin)
{
	u32 shift = bounds->varying ? __ffs(bounds->varying) : 0;

	return (struct zd_csn_range){
		origin + bounds->least,
		((u32)bounds->most - (u32)bounds->least) >> shift, shift
	};
}

/* About log2(T), the size of a digit, in 64ths of a bit; 0 if T is 2. */
static inline u32 zd_csn_digit_cost(u32 span)
{
	u64 radix = span + 2ULL;
	u32 whole = fls64(radix) - 1, part = (radix << 6 >> whole) - 64;

	return span ? 64 * whole + part + part * (64 - part) / 186 : 0;
}

/**
 * zd_csn_put() - write values as CSN words
 * @writer: the end of the stream so far
 * @end: where the stream has to end at the latest
 * @range: a range that holds all the values
 * @values: the list to write
 * @count: their number
 *
 * Return: false, with nothing written, if the words do not fit.
 */
bool zd_csn_put(struct zd_bit_writer *writer, const u8 *end,
		const struct zd_csn_range *range, const u32 *values, u32 count);

/**
 * zd_csn_take() - read values from CSN words
 * @reader: the stream; any bits are safe
 * @len: the stream's length in bytes
 * @range: the range with which they were written
 * @values: room for @count + %ZD_CSN_SLACK values
 * @count: their number
 *
 * Return: false if the stream ends too soon.
 */
bool zd_csn_take(struct zd_bit_reader *reader, u32 len,
		 const struct zd_csn_range *range, u32 *values, u32 count);

#endif /* ZD_CSN_H */
