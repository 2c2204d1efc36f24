// SPDX-License-Identifier: GPL-2.0-only
/* The scalar instances of the template, and all that needs no port. */
#include "huffman_template.h"

/* Symbols that are looked at to pick a code. */
#define SAMPLE 48

const struct zd_code_layout zd_code_layouts[ZD_CODES] = {
#define LAYOUT(name, symbols, bits)                                        \
	{ offsetof(struct zd_huffman_tables, name##_lookup) / sizeof(u16), \
	  bits },
	ZD_HUFFMAN_CODES(LAYOUT)
};

#define RAW_BITS(s) ((s) < ZD_NUMBER_CLASSES ? (s) / 4 - ((s) >= 4) : 0)
#define NUMBER_CLASS(s) { ((s) - 4 * RAW_BITS(s)) << RAW_BITS(s), RAW_BITS(s) }

const struct zd_number_class zd_number_classes[64] = {
	ZD_64_FROM(NUMBER_CLASS, 0),
};

static noinline u8 *write_streams(const struct zd_huffman_writer *writer)
{
	return write_streams_template(writer);
}

static noinline void split_numbers(struct zd_huffman_writer *writer,
				   const u16 *numbers, u32 count, u8 *symbols)
{
	split_numbers_template(writer, numbers, count, symbols);
}

static noinline void take_symbols(struct zd_huffman_reader *reader,
				  enum zd_code code, u8 *symbols, u32 count)
{
	take_symbols_template(reader, code, symbols, count);
}

static noinline void join_numbers(struct zd_huffman_reader *reader,
				  u16 *numbers, u32 count, const u8 *symbols)
{
	join_numbers_template(reader, numbers, count, symbols);
}

void zd_huffman_put_numbers(struct zd_huffman_writer *writer, enum zd_code code,
			    u16 *numbers, u32 count, u8 *symbols)
{
	/* Zeros have no raw bits, so they can fill up the last group. */
	put_unaligned_le64(0, numbers + count);
	ZD_DISPATCH(writer->vector, split_numbers, writer, numbers, count,
		    symbols);
	if (writer->raw.next < writer->limit)
		zd_huffman_put(writer, code, symbols, count);
}

u8 *zd_huffman_end(const struct zd_huffman_writer *writer)
{
	if (writer->raw.next >= writer->limit)
		return NULL;
	return ZD_DISPATCH(writer->vector, write_streams, writer);
}

u32 zd_huffman_cheapest(enum zd_code first, u32 codes, const u8 *symbols,
			u32 count, u32 *bits)
{
	/* An odd step does not keep to one column of a table. */
	u32 step = count / SAMPLE | 1, samples = DIV_ROUND_UP(count, step);
	u32 best = U32_MAX, code, i;

	for (code = 0; code < codes; code++) {
		const u16 *words = zd_code_words(first + code);
		u32 sum = 0;

#pragma GCC unroll 4
		for (i = 0; i < count; i += step)
			sum += words[symbols[i]] % BIT(ZD_CODE_WORD_SHIFT);
		best = min(best, sum << 8 | code);
	}
	*bits = 16 * (best >> 8) / max(samples, 1U);
	return (u8)best;
}

void zd_preload_codes(u32 codes)
{
	for (; codes; codes &= codes - 1) {
		enum zd_code code = zd_lowest_bit(codes);

		/*@ split code; */
		zd_preload(zd_code_lookup(code),
			   sizeof(u16) << zd_code_layouts[code].bits);
	}
}

bool zd_huffman_start(struct zd_huffman_reader *reader, const u8 *payload,
		      u32 len, bool vector)
{
	u32 end = len, stream = ZD_STREAMS;

	while (stream--) {
		u32 last, is_long, size;

		/* Even a short length has a byte of the raw part before it. */
		if (end < 2)
			return false;
		last = payload[end - 1];
		is_long = last / LONG_STREAM;
		size = zd_pick(is_long,
			       256 * (last - LONG_STREAM) + payload[end - 2],
			       last);
		end -= 1 + is_long;
		if (size > end)
			return false;
		reader->ends[stream] = end;
		end -= size;
		reader->positions[stream] = 8 * end;
	}
	reader->payload = payload;
	reader->len = len;
	reader->raw = 0;
	reader->raw_len = end;
	reader->vector = vector;
	return true;
}

void zd_huffman_take(struct zd_huffman_reader *reader, enum zd_code code,
		     u8 *symbols, u32 count)
{
	/*@ split code; */
	ZD_DISPATCH(reader->vector, take_symbols, reader, code, symbols, count);
}

void zd_huffman_take_numbers(struct zd_huffman_reader *reader,
			     enum zd_code code, u16 *numbers, u32 count,
			     u8 *symbols)
{
	zd_huffman_take(reader, code, symbols, count);
	/* Symbol 0 has no raw bits, so it can fill up the last group. */
	put_unaligned_le32(0, symbols + count);
	ZD_DISPATCH(reader->vector, join_numbers, reader, numbers, count,
		    symbols);
	numbers[count] = 0;
}

bool zd_huffman_finished(const struct zd_huffman_reader *reader)
{
	u32 wrong = DIV_ROUND_UP(reader->raw, 8) ^ reader->raw_len, stream;

	for (stream = 0; stream < ZD_STREAMS; stream++)
		wrong |= DIV_ROUND_UP(reader->positions[stream], 8) ^
			 reader->ends[stream];
	return !wrong;
}
