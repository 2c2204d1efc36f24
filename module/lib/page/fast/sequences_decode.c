// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the arrays of sequences, and joins them. */
#include "sequences_join_template.h"

/* Fewer symbols than this miss fewer lines than a preload would fetch. */
#define PRELOAD_FROM 24

static_assert(ZD_CODE_LITERALS0 + ZD_RAW_LITERALS == ZD_CODES);

static noinline bool join_sequences(const struct zd_sequences *sequences)
{
	return join_sequences_template(sequences);
}

/* Count the numbers that the tokens need, eight tokens at a time. */
static void count_numbers(struct zd_sequences *s)
{
	const u64 ones = ZD_EACH_BYTE(1);
	u32 lengths = 0, offsets = 0, i;

	put_unaligned_le64(0, s->tokens + s->count);
	for (i = 0; i < s->count; i += 8) {
		u64 tokens = get_unaligned_le64(s->tokens + i);
		u64 is_long = tokens & (tokens >> 1) & (tokens >> 2);

		lengths += zd_sum_small_bytes(
			(is_long & ones) + (is_long >> ZD_LENGTH_SHIFT & ones));
		offsets += zd_sum_small_bytes(tokens >> ZD_NEW_OFFSET_SHIFT &
					      ones);
	}
	s->length_count = lengths;
	s->offset_count = min(offsets, s->count);
}

static bool take_raw_literals(struct zd_huffman_reader *reader, u8 *literals,
			      size_t count)
{
	size_t start = DIV_ROUND_UP(reader->raw, 8), raw_len = reader->raw_len;

	if (start + count > raw_len)
		return false;
	/*@ split count & ~31; */
	memcpy(literals, reader->payload + start, count);
	/*@ merge count & ~31; */
	reader->raw = 8 * (start + count);
	return true;
}

/* See "Clearing" in fast_decode.c. The numbers' symbols are the last array. */
static void clear_arrays(const struct zd_sequences *s)
{
	u8 *end = s->memory + s->room / ZD_MIN_SEQUENCE + 4;

	memset(s->tokens, 0, end - s->tokens);
}

bool zd_sequences_take(struct zd_huffman_reader *reader, struct zd_sequences *s)
{
	u32 choice = zd_huffman_take_field(reader, ZD_CHOICE_BITS);
	u32 literal_code = choice / ZD_SEQUENCE_CODES;

	s->count = zd_huffman_take_field(reader, fls(s->len / ZD_MIN_SEQUENCE));
	s->literal_count = zd_huffman_take_field(reader, fls(s->len));
	if (literal_code > ZD_RAW_LITERALS ||
	    s->count > s->len / ZD_MIN_SEQUENCE || s->literal_count > s->len)
		return false;

	if (!reader->vector)
		clear_arrays(s);

	/* Raw literals have no code; their bit is the one after the last code's. */
	if (s->literal_count >= PRELOAD_FROM)
		zd_preload_codes(
			(BIT(ZD_CODE_SEQUENCES0 + choice % ZD_SEQUENCE_CODES) |
			 BIT(ZD_CODE_LENGTHS) |
			 BIT(zd_reach_code(ZD_CODE_OFFSETS, s->len)) |
			 BIT(ZD_CODE_LITERALS0 + literal_code)) %
			BIT(ZD_CODES));
	zd_huffman_take(reader, ZD_CODE_SEQUENCES0 + choice % ZD_SEQUENCE_CODES,
			s->tokens, s->count);
	count_numbers(s);
	if (s->length_count > zd_max_lengths(s->len))
		return false;
	zd_huffman_take_numbers(reader, ZD_CODE_LENGTHS, s->lengths,
				s->length_count, s->memory);
	zd_huffman_take_numbers(reader, zd_reach_code(ZD_CODE_OFFSETS, s->len),
				s->offsets, s->offset_count, s->memory);
	s->offsets[-1] = ZD_FIRST_OFFSET - 1;

	if (literal_code != ZD_RAW_LITERALS)
		zd_huffman_take(reader, ZD_CODE_LITERALS0 + literal_code,
				s->literals, s->literal_count);
	else if (!take_raw_literals(reader, s->literals, s->literal_count))
		return false;
	return ZD_DISPATCH(reader->vector, join_sequences, s);
}
