// SPDX-License-Identifier: GPL-2.0-only
/*
 * CSN words in a bit stream. A word of k digits is below T^k, and is stored in
 * no more bits than that takes.
 *
 * The paper decodes by dividing by T for each digit. Here a word is turned into
 * the fraction word / T^k, and each multiplication of that by T carries the
 * next digit out of the top.
 */
#include "../common/bits.h"
#include "csn.h"

static_assert(ZD_CSN_SLACK >= ZD_CSN_MAX_DIGITS + 3);

static void measure(struct zd_csn_bounds *bounds, const u32 *values, u32 count,
		    u32 origin)
{
	struct zd_csn_bounds found = *bounds;
	u32 i;

	for (i = 0; i < count; i++) {
		u32 difference = values[i] - origin;

		found.least = min_t(s32, found.least, difference);
		found.most = max_t(s32, found.most, difference);
		found.varying |= difference ^ found.sample;
	}
	*bounds = found;
}

void zd_csn_measure(struct zd_csn_bounds *bounds, const u32 *values, u32 count,
		    u32 origin, bool vector)
{
	u32 first = values[0] - origin;

	*bounds = (struct zd_csn_bounds){ first, first, 0, first };
	ZD_DISPATCH(vector && count >= 8, measure, bounds, values, count,
		    origin);
}

/**
 * struct layout - how a list is cut into words
 * @digits: the digits of a full word
 * @words: the number of full words
 * @in_words: the digits in all of those
 * @bits: the size of each
 * @limit: T^@digits
 * @rest: the digits of the short word at the end, which may be none
 * @rest_bits: its size
 * @rest_scale: T^(@digits - @rest), which makes a full word of it
 */
struct layout {
	u32 digits;
	u32 words;
	u32 in_words;
	u32 bits;
	u64 limit;
	u32 rest;
	u32 rest_bits;
	u64 rest_scale;
};

/* The bits for a number below @limit, which is known to fit a bit field. */
static __always_inline u32 bits_below(u64 limit)
{
	return min(fls64(limit - 1), ZD_MAX_BIT_FIELD);
}

/* Return: the size of all the words, in bits. */
static __always_inline u32 lay_out(struct layout *layout,
				   const struct zd_csn_range *range, u32 count)
{
	u64 powers[ZD_CSN_MAX_DIGITS + 1], power = 1;
	u32 digits = zd_csn_word_digits(range), i;

	/*@ split digits; */
	/*@ loop unroll ZD_CSN_MAX_DIGITS + 1; */
	for (i = 0; i <= digits; i++, power *= zd_csn_radix(range))
		powers[i] = power;
	layout->digits = digits;
	layout->words = count / digits;
	layout->in_words = layout->words * digits;
	layout->limit = powers[digits];
	layout->rest = count % digits;
	layout->rest_bits = bits_below(powers[layout->rest]);
	layout->rest_scale = powers[digits - layout->rest];
	/*@ merge digits; */

	/* A lone digit is stored less one, so that any value fits 32 bits. */
	layout->bits = digits > 1 ? max(bits_below(layout->limit), 1U) :
				    fls(range->span);
	return layout->words * layout->bits + layout->rest_bits;
}

static __always_inline void put_words(struct zd_bit_writer *writer,
				      const struct layout *layout,
				      struct zd_csn_range range,
				      const u32 *values)
{
	u32 digits = layout->digits, left;
	struct zd_bit_writer out = *writer;

	for (left = layout->words; left; left--, values += digits)
		zd_put_bits(&out,
			    zd_csn_number(&range, values, digits) -
				    (digits == 1),
			    layout->bits);
	zd_put_bits(&out, zd_csn_number(&range, values, layout->rest),
		    layout->rest_bits);
	*writer = out;
}

bool zd_csn_put(struct zd_bit_writer *writer, const u8 *end,
		const struct zd_csn_range *range, const u32 *values, u32 count)
{
	struct layout layout;
	u32 bits = range->span ? lay_out(&layout, range, count) : 0;

	if (writer->next + DIV_ROUND_UP(writer->count + bits, 8) > end)
		return false;
	if (bits)
		put_words(writer, &layout, *range, values);
	return true;
}

/*
 * About 2^(63 + @bits) / @limit, where @bits is fls64(@limit - 1). The division
 * is short by at most 1.5 * 2^-31 of the result, and a step of Newton's method
 * squares that. With rounding, the error is under 16.
 */
static u64 reciprocal(u64 limit, u32 bits)
{
	u64 divisor = (limit << (64 - bits)) - 1;
	u64 guess = div64_u64(U64_MAX, (divisor >> 32) + 1) << 31;
	u64 error = BIT_ULL(63) - 1 - mul_u64_u64_shr(guess, divisor, 64);

	return guess + mul_u64_u64_shr(guess, 2 * error, 64);
}

/*
 * (@word + 1/2) / T^k in units of 2^-64. It has the word's digits as long as it
 * is off by under 2^63 / T^k >= 128; the reciprocal's error, doubled, is less.
 */
static __always_inline u64 to_fraction(u64 word, u32 bits, u64 inverse)
{
	return 2 * mul_u64_u64_shr((2 * word + 1) << (63 - bits), inverse, 64);
}

static __always_inline u32 next_digit(u64 *fraction, u64 radix)
{
	return zd_mul_carry(fraction, radix);
}

/* Four digits at a time, so up to three more than @count are written. */
static __always_inline void split(u64 fraction, u64 radix, u32 base, u32 shift,
				  u32 *values, u32 count)
{
	size_t i = 0;

	/*@ loop unroll ZD_CSN_MAX_DIGITS / 4; */
	do {
		values[i] = base + (next_digit(&fraction, radix) << shift);
		values[i + 1] = base + (next_digit(&fraction, radix) << shift);
		values[i + 2] = base + (next_digit(&fraction, radix) << shift);
		values[i + 3] = base + (next_digit(&fraction, radix) << shift);
		i += 4;
	} while (i < count);
}

static __always_inline void take_words(struct zd_bit_reader in, u32 len,
				       const struct layout *layout, u64 radix,
				       u32 low, u32 shift, u32 *values)
{
	u32 bits = layout->bits, digits = layout->digits;
	u32 *last = values + layout->in_words;
	u64 inverse = reciprocal(layout->limit, bits), word;
	u32 base = low - (1U << shift);

	for (; values < last; values += digits) {
		word = zd_clamped_bits(in.start, len, in.position);
		split(to_fraction(word, bits, inverse), radix, base, shift,
		      values, digits);
		in.position += bits;
	}
	word = zd_take_clamped_bits(&in, len, layout->rest_bits) *
	       layout->rest_scale;
	split(to_fraction(word, bits, inverse), radix, base, shift, last,
	      digits);
}

bool zd_csn_take(struct zd_bit_reader *reader, u32 len,
		 const struct zd_csn_range *range, u32 *values, u32 count)
{
	u32 low = range->low, shift = range->shift, i;
	struct zd_bit_reader in = *reader;
	struct layout layout;

	if (!range->span) {
		const u32 four[] = { low, low, low, low };

		for (i = 0; i < count; i += ARRAY_SIZE(four))
			memcpy(values + i, four, sizeof(four));
		return in.position <= 8 * len;
	}

	reader->position += lay_out(&layout, range, count);
	if (reader->position > 8 * len)
		return false;
	if (layout.digits == 1)
		for (i = 0; i < count; i++)
			values[i] = low +
				    (zd_take_clamped_bits(&in, len, layout.bits)
				     << shift);
	else if (shift)
		take_words(in, len, &layout, zd_csn_radix(range), low, shift,
			   values);
	else
		take_words(in, len, &layout, zd_csn_radix(range), low, 0,
			   values);
	return true;
}
