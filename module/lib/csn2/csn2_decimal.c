// SPDX-License-Identifier: GPL-2.0-only
/* A piece of integers written as decimal text: shapes, and an array. */
#include "../options.h"
#include "csn2_piece.h"

#define EDGE_BITS 5
#define SHAPE_COUNT_BITS 6
#define COUNT_BITS 11

/* Every memory page pays for this test, and most fail it at the first word. */
bool zd_csn2_seems_decimal(const u8 *piece, u32 len)
{
	u32 digits = 0, i;

	if (len < 8)
		return false;
	for (i = 1; i <= 8; i++) {
		u64 word = get_unaligned_le64(piece + (len - 8) * i / 8);

		/* A zero byte marks binary data. */
		if ((word - ZD_EACH_BYTE(1)) & ~word & ZD_EACH_BYTE(0x80))
			return false;
		digits += (zd_digit_marks(word) >> 7) * ZD_EACH_BYTE(1) >> 56;
		if (digits + 4 < 2 * i)
			return false;
	}
	return digits >= 16;
}

/*
 * A full piece may begin and end within an integer, whose cut-off part would
 * widen a segment's range. So its edges are kept as they are.
 */
static void find_edges(const u8 *piece, u32 len, u32 *head, u32 *tail)
{
	u32 limit = len == ZD_CSN2_PIECE ? BIT(EDGE_BITS) - 1 : 0;

	*head = 0;
	while (*head < limit && zd_is_digit(piece[*head]))
		++*head;
	*tail = 0;
	while (*tail < limit && zd_is_digit(piece[len - 1 - *tail]))
		++*tail;
	while (*tail < limit && !zd_is_digit(piece[len - 1 - *tail]))
		++*tail;
}

static bool put_shapes(struct zd_csn2_output *out,
		       const struct zd_decimal *list, u32 *values)
{
	u32 i;

	zd_put_bits(&out->bits, list->shape_count - 1, SHAPE_COUNT_BITS);
	for (i = 0; i < list->shape_count; i++) {
		if (!zd_csn2_output_fits(out))
			return false;
		zd_put_bits(&out->bits, list->shapes[i],
			    8 + 8 * zd_shape_prefix_len(list->shapes[i]));
	}
	for (i = 0; i < list->token_count; i++)
		values[i] = list->token_shapes[i];
	zd_trace(out->block, "shape of each token", values, list->token_count);
	zd_put_bits(&out->bits, list->token_count - 1, COUNT_BITS);
	return zd_csn2_put_cut(out, values, list->token_count);
}

static bool take_shapes(struct zd_csn2_input *in, struct zd_decimal *list,
			u32 *values)
{
	u32 i;

	list->shape_count = zd_csn2_take_bits(in, SHAPE_COUNT_BITS) + 1;
	for (i = 0; i < list->shape_count; i++) {
		u32 prefix_len = zd_shape_prefix_len(zd_clamped_bits(
			in->bits.start, in->len, in->bits.position));

		if (prefix_len > ZD_SHAPE_MAX_PREFIX || !zd_csn2_input_fits(in))
			return false;
		list->shapes[i] = zd_csn2_take_bits(in, 8 + 8 * prefix_len);
	}
	list->token_count = zd_csn2_take_bits(in, COUNT_BITS) + 1;
	return zd_csn2_take_cut(in, values, list->token_count);
}

bool zd_csn2_put_decimal(struct zd_csn2_output *out, const u8 *piece, u32 len,
			 struct zd_decimal *list, u32 *values)
{
	u32 head, tail;

	find_edges(piece, len, &head, &tail);
	if (!zd_decimal_parse(list, piece + head, len - head - tail, values) ||
	    !list->number_count)
		return false;

	zd_put_bits(&out->bits, head | tail << EDGE_BITS, 2 * EDGE_BITS);
	zd_put_bits(&out->bits, list->number_count - 1, COUNT_BITS);
	return zd_csn2_put_elements(out, list->numbers, list->number_count, 8,
				    values) &&
	       put_shapes(out, list, values) &&
	       zd_csn2_put_bytes(out, piece, head) &&
	       zd_csn2_put_bytes(out, piece + len - tail, tail);
}

bool zd_csn2_take_decimal(struct zd_csn2_input *in, u8 *piece, u32 len,
			  struct zd_decimal *list, u32 *values)
{
	u32 head = zd_csn2_take_bits(in, EDGE_BITS);
	u32 tail = zd_csn2_take_bits(in, EDGE_BITS);

	/*@ split head & ~15; */
	list->number_count = zd_csn2_take_bits(in, COUNT_BITS) + 1;
	return head + tail < len &&
	       zd_csn2_take_elements(in, list->numbers, list->number_count, 8,
				     values) &&
	       take_shapes(in, list, values) &&
	       zd_decimal_print(list, values, piece + head,
				len - head - tail) &&
	       zd_csn2_take_bytes(in, piece, head) &&
	       zd_csn2_take_bytes(in, piece + len - tail, tail);
}
