/* SPDX-License-Identifier: GPL-2.0-only */
/* The Huffman coder's loops, which gain from a port's shifts and bit counts. */
#include "huffman.h"

/*
 * A stream's length takes one byte below this, and else two, which hold up to
 * 32767. A block has little more than a symbol for each byte, so even with the
 * longest code words a stream stays below half of that.
 */
#define LONG_STREAM 128

/* Four numbers' raw bits are written or read at once. */
#define NUMBER_GROUP 4
#define MAX_RAW_BITS 13

static_assert(NUMBER_GROUP * MAX_RAW_BITS <= ZD_MAX_BIT_FIELD);

/*
 * Add a code word, without writing it out. Adding the whole entry to the count
 * saves a mask, but leaves only its low 6 bits valid until flush().
 */
static __always_inline void add_code_word(struct zd_bit_writer *out, u32 entry)
{
	out->pending |= (u64)(entry >> ZD_CODE_WORD_SHIFT) << out->count % 64;
	out->count += entry;
}

static __always_inline void flush(struct zd_bit_writer *out)
{
	out->count %= 64;
	zd_put_bits(out, 0, 0);
}

/*
 * The limit is checked once for each round. What is written between two checks
 * stays within the block's padding.
 */
static __always_inline u8 *
write_streams_template(const struct zd_huffman_writer *writer)
{
	const struct zd_huffman_array *array,
		*end = writer->arrays + writer->count;
	u8 *start = zd_bits_end(&writer->raw), *limit = writer->limit;
	size_t stream, len, i;

	for (stream = 0; stream < ZD_STREAMS; stream++) {
		struct zd_bit_writer out = { .next = start };

		for (array = writer->arrays; array < end; array++) {
			const u16 *words = zd_code_words(array->code);
			const u8 *symbol =
				array->symbols + array->count - 1 - stream;
			size_t left = (array->count + ZD_STREAMS - 1 - stream) /
				      ZD_STREAMS;

			for (; left >= ZD_ROUND && out.next < limit;
			     left -= ZD_ROUND) {
#pragma GCC unroll 8
				for (i = 0; i < ZD_ROUND;
				     i++, symbol -= ZD_STREAMS)
					add_code_word(&out, words[*symbol]);
				flush(&out);
			}
			if (out.next >= limit)
				return NULL;
			for (; left; left--, symbol -= ZD_STREAMS)
				add_code_word(&out, words[*symbol]);
			flush(&out);
		}
		len = zd_bits_end(&out) - start;
		start += len;
		start[0] = len;
		start += len >= LONG_STREAM;
		*start++ = len < LONG_STREAM ? len : LONG_STREAM + len / 256;
	}
	return start < limit ? start : NULL;
}

static __always_inline void
split_numbers_template(struct zd_huffman_writer *writer, const u16 *numbers,
		       u32 count, u8 *symbols)
{
	struct zd_bit_writer raw = writer->raw;
	const u8 *limit = writer->limit;
	size_t first, i;

	for (first = 0; first < count && raw.next < limit;
	     first += NUMBER_GROUP) {
#pragma GCC unroll 4
		for (i = 0; i < NUMBER_GROUP; i++) {
			u64 number = numbers[first + i], bits;

			OPTIMIZER_HIDE_VAR(number);
			/* All but the top three bits are raw. */
			bits = 61 - __builtin_clzll(number | 4);
			symbols[first + i] = 4 * bits + (number >> bits);
			raw.pending |= zd_low_bits(number, bits) << raw.count;
			raw.count += bits;
		}
		zd_put_bits(&raw, 0, 0);
	}
	writer->raw = raw;
}

/* The length of a code word. The proof tries every entry of the look-up. */
static __always_inline u32 code_word_bits(const u16 *lookup, size_t index)
{
	u32 bits;

	/*@ split index; */
	bits = lookup[index] % 64;
	/*@ merge index; */
	return bits;
}

/*
 * Decode a symbol from each stream, downwards from @end. Each entry is stored
 * whole: its symbol lands in place, and its length where the next symbol will.
 * Only the first @wanted streams move on; the others' symbols are to be ignored.
 */
static __always_inline void take_step(u64 *bits, const u16 *lookup,
				      u64 index_bits, u8 *end, size_t wanted)
{
	size_t i;

#pragma GCC unroll 8
	for (i = 0; i < ZD_STREAMS; i++) {
		size_t index = zd_low_bits(bits[i], index_bits);
		u32 len = code_word_bits(lookup, index);

		put_unaligned_le16(lookup[index], end - 2 - i);
		bits[i] >>= wanted == ZD_STREAMS ? len :
						   len & (i - wanted) >> 8;
	}
}

/*
 * Above a stream's bits goes a 1. How far it has moved down after a round tells
 * how many were taken, which saves adding up the lengths. The steps are not
 * unrolled, as a swap-in has to fetch all the code that it runs. The last step
 * takes the @count % ZD_STREAMS symbols that are left, and stores the rest of its
 * entries in the headroom.
 */
static __always_inline void
take_symbols_template(struct zd_huffman_reader *reader, enum zd_code code,
		      u8 *symbols, size_t count)
{
	const u16 *lookup = zd_code_lookup(code);
	const u64 index_bits = zd_code_layouts[code].bits;
	size_t odd = count % ZD_STREAMS, left = count / ZD_STREAMS, steps, i;
	u8 *end = symbols + count;

	/*@ loop invariant symbols <= end; */
	do {
		u64 bits[ZD_STREAMS];
		bool last = left < ZD_ROUND;

#pragma GCC unroll 8
		for (i = 0; i < ZD_STREAMS; i++)
			bits[i] = zd_clamped_bits(reader->payload, reader->len,
						  reader->positions[i]) |
				  BIT_ULL(63);
		steps = min_t(size_t, left, ZD_ROUND);
		/*@ loop unroll ZD_ROUND; */
		for (; steps; steps--, end -= ZD_STREAMS)
			take_step(bits, lookup, index_bits, end, ZD_STREAMS);
		left -= ZD_ROUND;
		if (unlikely(last)) {
			take_step(bits, lookup, index_bits, end, odd);
			end = symbols;
		}
#pragma GCC unroll 8
		for (i = 0; i < ZD_STREAMS; i++)
			reader->positions[i] += __builtin_clzll(bits[i]);
	} while (end > symbols);
}

static_assert(ZD_STREAMS < ZD_SYMBOL_HEADROOM);

static __always_inline void
join_numbers_template(struct zd_huffman_reader *reader, u16 *numbers, u32 count,
		      const u8 *symbols)
{
	const u8 *payload = reader->payload;
	size_t position = reader->raw, first, i;
	u32 len = reader->len;

	for (first = 0; first < count; first += NUMBER_GROUP) {
		u64 raw = zd_clamped_bits(payload, len, position);

#pragma GCC unroll 4
		for (i = 0; i < NUMBER_GROUP; i++) {
			const struct zd_number_class *class =
				&zd_number_classes[symbols[first + i] % 64];
			size_t bits = class->bits;

			numbers[first + i] =
				class->least + zd_low_bits(raw, bits);
			raw >>= bits;
			position += bits;
		}
	}
	reader->raw = position;
}
