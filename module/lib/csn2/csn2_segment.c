// SPDX-License-Identifier: GPL-2.0-only
/* Segments and their headers: see Documentation/format/csn2.rst. */
#include "../options.h"
#include "csn2_segment.h"

#define WIDTH_BITS 5
#define SHIFT_BITS 5

/* What a cut has to save: a short header, and a little for the decoder's time. */
#define CUT_COST (22 * 64)

bool zd_csn2_put_bytes(struct zd_csn2_output *out, const u8 *bytes, u32 count)
{
	while (count-- && zd_csn2_output_fits(out))
		zd_put_bits(&out->bits, *bytes++, 8);
	return zd_csn2_output_fits(out);
}

bool zd_csn2_take_bytes(struct zd_csn2_input *in, u8 *bytes, u32 count)
{
	u32 i;

	for (i = 0; i < count; i++)
		bytes[i] = zd_csn2_take_bits(in, 8);
	return zd_csn2_input_fits(in);
}

static u32 zigzag(u32 number)
{
	return number << 1 ^ -(number >> 31);
}

static u32 unzigzag(u32 number)
{
	return number >> 1 ^ -(number & 1);
}

static void put_unsigned(struct zd_bit_writer *bits, u32 number)
{
	u32 width = fls(number | 1);

	zd_put_bits(bits, (u64)number << WIDTH_BITS | (width - 1),
		    WIDTH_BITS + width);
}

static u32 take_unsigned(struct zd_csn2_input *in)
{
	return zd_csn2_take_bits(in, zd_csn2_take_bits(in, WIDTH_BITS) + 1);
}

void zd_csn2_put_signed(struct zd_csn2_output *out, u32 number)
{
	put_unsigned(&out->bits, zigzag(number));
}

u32 zd_csn2_take_signed(struct zd_csn2_input *in)
{
	return unzigzag(take_unsigned(in));
}

static void put_range(struct zd_csn2_output *out,
		      const struct zd_csn_range *range)
{
	zd_csn2_put_signed(out, range->low);
	put_unsigned(&out->bits, range->span);
	zd_put_bits(&out->bits, 2 * range->shift + !!range->shift,
		    range->shift ? 1 + SHIFT_BITS : 1);
}

static void take_range(struct zd_csn2_input *in, struct zd_csn_range *range)
{
	range->low = zd_csn2_take_signed(in);
	range->span = take_unsigned(in);
	range->shift =
		zd_csn2_take_bits(in, zd_csn2_take_bits(in, 1) * SHIFT_BITS);
}

/* A range that is much like the @last is sent as the two differences. */
static void put_next_range(struct zd_csn2_output *out,
			   const struct zd_csn_range *range,
			   const struct zd_csn_range *last)
{
	u32 low = zigzag(range->low - last->low);
	u32 span = zigzag(range->span - last->span);
	u32 width = fls(last->span);
	bool alike = range->shift == last->shift && fls(low | span) <= width;

	zd_put_bits(&out->bits, alike, 1);
	if (alike) {
		zd_put_bits(&out->bits, low, width);
		zd_put_bits(&out->bits, span, width);
	} else {
		put_range(out, range);
	}
}

static void take_next_range(struct zd_csn2_input *in,
			    struct zd_csn_range *range)
{
	u32 width = fls(range->span);

	if (zd_csn2_take_bits(in, 1)) {
		range->low += unzigzag(zd_csn2_take_bits(in, width));
		range->span += unzigzag(zd_csn2_take_bits(in, width));
	} else {
		take_range(in, range);
	}
}

static noinline void trace_segment(const struct zd_block *block,
				   const struct zd_csn_range *range,
				   const u32 *values, u32 count)
{
	u64 digits[ZD_CSN_MAX_DIGITS];
	u32 pos, taken, i;

	zd_trace(block, "M", (const s32 *)&range->low, 1);
	zd_trace_number(block, "T", zd_csn_radix(range));
	if (range->shift)
		zd_trace_number(block, "dropped bits", range->shift);
	for (pos = 0; range->span && pos < count; pos += taken) {
		taken = min(count - pos, zd_csn_word_digits(range));
		for (i = 0; i < taken; i++)
			digits[i] = zd_csn_digit(range, values[pos + i]);
		zd_trace(block, "digits", digits, taken);
		zd_trace_number(block, "CSN-2 number",
				zd_csn_number(range, values + pos, taken));
	}
}

static bool put_values(struct zd_csn2_output *out,
		       const struct zd_csn_range *range, const u32 *values,
		       u32 count)
{
	if (zd_tracing(out->block))
		trace_segment(out->block, range, values, count);
	return zd_csn_put(&out->bits, out->end, range, values, count);
}

bool zd_csn2_put_whole(struct zd_csn2_output *out, const u32 *values, u32 count)
{
	struct zd_csn_bounds bounds;
	struct zd_csn_range range;

	if (!count)
		return true;
	zd_csn_measure(&bounds, values, count, values[0], out->block->vector);
	range = zd_csn2_range(&bounds, values[0]);
	put_range(out, &range);
	return put_values(out, &range, values, count);
}

bool zd_csn2_take_whole(struct zd_csn2_input *in, u32 *values, u32 count)
{
	struct zd_csn_range range;

	if (!count)
		return true;
	take_range(in, &range);
	return zd_csn_take(&in->bits, in->len, &range, values, count);
}

/* The bits for a segment's number of chunks less one, with @left values to go. */
static u32 length_bits(u32 left)
{
	return fls((left - 1) / ZD_CSN2_CHUNK);
}

static u32 cost(const struct zd_csn_bounds *bounds, u32 count)
{
	return count * zd_csn_digit_cost(zd_csn2_range(bounds, 0).span);
}

/*
 * Add chunks to the first, which @bounds covers, while that is cheaper than a
 * cut. Return: the segment's length, with the chunk after it in @next.
 */
static u32 grow_segment(struct zd_csn_bounds *bounds,
			struct zd_csn_bounds *next, const u32 *values, u32 left,
			u32 origin, bool vector)
{
	u32 len = min_t(u32, left, ZD_CSN2_CHUNK), size = cost(bounds, len);

	while (len < left) {
		u32 more = min_t(u32, left - len, ZD_CSN2_CHUNK), merged_size;
		struct zd_csn_bounds merged;

		zd_csn_measure(next, values + len, more, origin, vector);
		merged = zd_csn_merge(bounds, next);
		merged_size = cost(&merged, len + more);
		if (merged_size > size + cost(next, more) + CUT_COST)
			break;
		*bounds = merged;
		size = merged_size;
		len += more;
	}
	return len;
}

bool zd_csn2_put_cut(struct zd_csn2_output *out, const u32 *values, u32 count)
{
	struct zd_csn_range range, last = {};
	bool vector = out->block->vector;
	struct zd_csn_bounds bounds, next;
	u32 origin, len;

	if (!count)
		return true;
	origin = values[0];
	zd_csn_measure(&next, values, min_t(u32, count, ZD_CSN2_CHUNK), origin,
		       vector);
	for (; count; values += len, count -= len, last = range) {
		bounds = next;
		len = grow_segment(&bounds, &next, values, count, origin,
				   vector);
		range = zd_csn2_range(&bounds, origin);
		zd_put_bits(&out->bits, (len - 1) / ZD_CSN2_CHUNK,
			    length_bits(count));
		put_next_range(out, &range, &last);
		if (!put_values(out, &range, values, len))
			return false;
	}
	return true;
}

bool zd_csn2_take_cut(struct zd_csn2_input *in, u32 *values, u32 count)
{
	struct zd_csn_range range = {};
	u32 pos, len;

	for (pos = 0; pos < count; pos += len) {
		u32 left = count - pos;

		len = ZD_CSN2_CHUNK * zd_csn2_take_bits(in, length_bits(left));
		if (len >= left)
			return false;
		len = min(len + ZD_CSN2_CHUNK, left);
		take_next_range(in, &range);
		if (!zd_csn_take(&in->bits, in->len, &range, values + pos, len))
			return false;
	}
	return true;
}
