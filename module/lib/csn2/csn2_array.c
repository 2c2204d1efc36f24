// SPDX-License-Identifier: GPL-2.0-only
/* A piece that is an array of integers: a trend, and its errors in segments. */
#include "../options.h"
#include "csn2_piece.h"
#include "trend.h"

#define SIZE_BITS 2
#define FILTER_BITS 4
#define SAMPLES 32

/* An array's fields, and the header of one segment. */
#define HEADER_BYTES 6

static __always_inline u64 element(const u8 *piece, size_t index, u32 size)
{
	const u8 *p = piece + index * size;

	return size == 1 ? *p :
	       size == 2 ? get_unaligned_le16(p) :
	       size == 4 ? get_unaligned_le32(p) :
			   get_unaligned_le64(p);
}

static __always_inline void set_element(u8 *piece, size_t index, u32 size,
					u32 value)
{
	if (size == 1)
		piece[index] = value;
	else if (size == 2)
		put_unaligned_le16(value, piece + 2 * index);
	else
		put_unaligned_le32(value, piece + 4 * index);
}

static __always_inline s64 sign_extended(u64 value, u32 size)
{
	return (s64)(value << (64 - 8 * size)) >> (64 - 8 * size);
}

/*
 * Irregular steps of 40503 / 2^16, the golden ratio, so that no record length
 * hides its other fields.
 */
static __always_inline u32 sample_position(u32 sample, u32 positions)
{
	return (u16)(sample * 40503) * positions >> 16;
}

struct extremes {
	s64 least;
	s64 most;
};

static __always_inline void include(struct extremes *extremes, u64 difference,
				    u32 size)
{
	extremes->least = min(extremes->least, sign_extended(difference, size));
	extremes->most = max(extremes->most, sign_extended(difference, size));
}

static u32 digit_cost(struct extremes extremes)
{
	u64 span = (u64)extremes.most - (u64)extremes.least;
	u32 excess = fls(span >> 32);

	return 64 * excess + zd_csn_digit_cost(span >> excess);
}

static __always_inline void estimate_size(struct zd_csn2_sample *sample,
					  const u8 *piece, u32 len, u32 size)
{
	u64 first = element(piece, 0, size);
	u64 first_step = element(piece, 1, size) - first;
	struct extremes values = {}, steps = {}, bends = {};
	u32 count = len / size, cost, bytes, i;

	if (count < 8)
		return;
	for (i = 0; i < SAMPLES; i++) {
		u32 pos = sample_position(i, count - 2);
		u64 a = element(piece, pos, size);
		u64 b = element(piece, pos + 1, size);
		u64 c = element(piece, pos + 2, size);

		include(&values, c - first, size);
		include(&steps, b - a - first_step, size);
		if (size == 2)
			include(&bends, a - 2 * b + c, size);
	}
	cost = min(digit_cost(values), digit_cost(steps));
	if (size == 2)
		cost = min(cost, digit_cost(bends));
	bytes = HEADER_BYTES + size + count * cost / (8 * 64);
	if (bytes < sample->bytes) {
		sample->bytes = bytes;
		sample->element_size = size;
	}
}

/* Sampled words that equal one just before them, or an earlier sample. */
static noinline u32 count_repeats(const u8 *piece, u32 len)
{
	u16 seen[128] = {};
	u32 repeats = 0, i;

	for (i = 0; i < SAMPLES; i++) {
		const u8 *p = piece + 8 * sample_position(i, len / 8);
		u64 word = get_unaligned_le64(p);
		u64 last = get_unaligned_le64(p - 8);
		u64 last_but_one = get_unaligned_le64(p - 16);
		u32 hash = zd_hash64(word ^ word >> 29, 7 + 16);

		repeats += (word == last) | (word == last_but_one) |
			   (seen[hash >> 16] == (u16)hash);
		seen[hash >> 16] = hash;
	}
	return repeats;
}

void zd_csn2_sample(struct zd_csn2_sample *sample, const u8 *piece, u32 len)
{
	u32 repeats = count_repeats(piece, len);

	*sample = (struct zd_csn2_sample){ 1, len + HEADER_BYTES, repeats };
	estimate_size(sample, piece, len, 1);
	estimate_size(sample, piece, len, 2);
	estimate_size(sample, piece, len, 4);
	estimate_size(sample, piece, len, 8);
}

/*
 * Read short elements as signed, unless a sample of them is narrower unsigned.
 * The decoder drops the upper bits, so it need not know.
 */
static __always_inline void widen(u32 *values, const u8 *piece, u32 count,
				  u32 size)
{
	struct extremes as_signed = { S32_MAX, S32_MIN },
			as_unsigned = as_signed;
	u32 sign = BIT_ULL(8 * size - 1) & U32_MAX, i;

	for (i = 0; size < 4 && i < SAMPLES; i++) {
		u32 value = element(piece, sample_position(i, count), size);

		include(&as_signed, value, size);
		include(&as_unsigned, value, 4);
	}
	if (size >= 4 || digit_cost(as_unsigned) <= digit_cost(as_signed))
		sign = 0;
	for (i = 0; i < count; i++)
		values[i] = ((u32)element(piece, i, size) ^ sign) - sign;
}

static __always_inline void narrow(u8 *piece, const u32 *values, u32 count,
				   u32 size)
{
	size_t i;

	/* Four at a time, from the list's slack and into the block's padding. */
	for (i = 0; i < count; i += 4) {
		set_element(piece, i, size, values[i]);
		set_element(piece, i + 1, size, values[i + 1]);
		set_element(piece, i + 2, size, values[i + 2]);
		set_element(piece, i + 3, size, values[i + 3]);
	}
}

static bool put_series(struct zd_csn2_output *out, u32 *values, u32 count)
{
	const struct zd_block *block = out->block;
	struct zd_trend trend;

	zd_trace(block, "elements", (s32 *)values, count);
	zd_trend_choose(&trend, values, count, block->vector);
	zd_trend_remove(&trend, values, count);
	zd_put_bits(&out->bits, trend.filter, FILTER_BITS);
	if (trend.filter != ZD_TREND_NONE) {
		zd_trace_number(block, "filter", trend.filter);
		zd_trace(block, "errors", (s32 *)values, count);
		zd_csn2_put_signed(out, trend.level);
		zd_csn2_put_signed(out, trend.slope);
	}
	return zd_csn2_put_cut(out, values, count);
}

static bool take_series(struct zd_csn2_input *in, u32 *values, u32 count)
{
	struct zd_trend trend = { .filter =
					  zd_csn2_take_bits(in, FILTER_BITS) };

	if (trend.filter != ZD_TREND_NONE) {
		trend.level = zd_csn2_take_signed(in);
		trend.slope = zd_csn2_take_signed(in);
	}
	if (trend.filter >= ZD_TREND_FILTERS ||
	    !zd_csn2_take_cut(in, values, count))
		return false;
	zd_trend_restore(&trend, values, count);
	return true;
}

/*
 * Of 8-byte elements the series has the lower halves. Their signed step is most
 * often the step of the whole; what it lacks of that is the excess, times 2^32.
 */
static u64 lower_step(u32 from, u32 to)
{
	return (s32)(to - from);
}

static bool put_upper_halves(struct zd_csn2_output *out, const u8 *piece,
			     u32 count, u32 *excess)
{
	u32 i;

	for (i = 1; i < count; i++) {
		u64 from = element(piece, i - 1, 8), to = element(piece, i, 8);

		excess[i] = (to - from - lower_step(from, to)) >> 32;
	}
	zd_trace(out->block, "excess of upper halves", (s32 *)excess + 1,
		 count - 1);
	zd_csn2_put_signed(out, element(piece, 1, 4));
	return zd_csn2_put_cut(out, excess + 1, count - 1);
}

static bool take_upper_halves(struct zd_csn2_input *in, u8 *piece, u32 *values,
			      u32 count)
{
	u32 *excess = values + count, from = values[0];
	u64 value = from;
	size_t i;

	excess[0] = zd_csn2_take_signed(in);
	if (!zd_csn2_take_cut(in, excess + 1, count - 1))
		return false;
	for (i = 0; i < count; i++) {
		value += lower_step(from, values[i]) + ((u64)excess[i] << 32);
		from = values[i];
		put_unaligned_le64(value, piece + 8 * i);
	}
	return true;
}

bool zd_csn2_put_elements(struct zd_csn2_output *out, const u8 *elements,
			  u32 count, u32 size, u32 *values)
{
	if (size == 1)
		widen(values, elements, count, 1);
	else if (size == 2)
		widen(values, elements, count, 2);
	else if (size == 4)
		widen(values, elements, count, 4);
	else
		widen(values, elements, count, 8);
	return put_series(out, values, count) &&
	       (size < 8 || put_upper_halves(out, elements, count, values));
}

bool zd_csn2_take_elements(struct zd_csn2_input *in, u8 *elements, u32 count,
			   u32 size, u32 *values)
{
	if (!count || !take_series(in, values, count))
		return false;
	if (size == 1)
		narrow(elements, values, count, 1);
	else if (size == 2)
		narrow(elements, values, count, 2);
	else if (size == 4)
		narrow(elements, values, count, 4);
	else
		return take_upper_halves(in, elements, values, count);
	return true;
}

bool zd_csn2_put_array(struct zd_csn2_output *out, const u8 *piece, u32 len,
		       u32 size, u32 *values)
{
	u32 tail = len % size;

	zd_trace_number(out->block, "element size", size);
	zd_put_bits(&out->bits, __ffs(size), SIZE_BITS);
	return zd_csn2_put_elements(out, piece, len / size, size, values) &&
	       zd_csn2_put_bytes(out, piece + len - tail, tail);
}

bool zd_csn2_take_array(struct zd_csn2_input *in, u8 *piece, u32 len,
			u32 *values)
{
	u32 size = 1U << zd_csn2_take_bits(in, SIZE_BITS), tail = len % size;

	/*@ split size; */
	return zd_csn2_take_elements(in, piece, len / size, size, values) &&
	       zd_csn2_take_bytes(in, piece + len - tail, tail);
}
