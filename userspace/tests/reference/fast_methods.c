// SPDX-License-Identifier: GPL-2.0-only
/*
 * Methods 7 and 8, from Documentation/format/zdense-fast.rst.
 *
 * All is read before the rules on counts are checked. So a forged payload that
 * breaks one of them is whole, and a decoder must refuse it for that very rule.
 */
#include "huffman.h"

#define MAX_WORDS (MAX_BLOCK / 4)
#define RAW_LITERALS 4

/* As long as the widths of the fields let them be. */
static struct {
	uint8_t tokens[MAX_BLOCK / 2], literals[2 * MAX_BLOCK];
	uint32_t lengths[MAX_BLOCK], offsets[MAX_BLOCK / 2];
	size_t token_count, literal_count, length_count;
} sequences;

static void read_literals(unsigned int u)
{
	size_t i;

	if (form("literals", u) != RAW_LITERALS) {
		payload_array(LITERALS0 + u, sequences.literals,
			      sequences.literal_count);
		return;
	}
	payload_skip_to_byte();
	for (i = 0; i < sequences.literal_count; i++)
		sequences.literals[i] = payload_field(BYTE_FIELD, 8);
}

static void read_sequences(size_t len)
{
	unsigned int codes = payload_field(HEADER_FIELD, 4);
	size_t offset_count = 0, i;

	must(codes < 10);
	sequences.token_count = payload_field(HEADER_FIELD, bits(len / 4));
	sequences.literal_count = payload_field(HEADER_FIELD, bits(len));
	payload_array(SEQUENCES0 + codes % 2, sequences.tokens,
		      sequences.token_count);

	sequences.length_count = 0;
	for (i = 0; i < sequences.token_count; i++) {
		uint8_t t = sequences.tokens[i];

		sequences.length_count += (t % 8 == 7) + (t / 8 % 8 == 7);
		offset_count += t / 64;
	}
	payload_numbers(LENGTHS, sequences.lengths, sequences.length_count);
	payload_numbers(len > 4096 ? FAR : OFFSETS, sequences.offsets,
			offset_count);
	read_literals(codes / 2);
}

static void make_sequences(uint8_t *out, size_t len)
{
	const uint32_t *lengths = sequences.lengths;
	const uint32_t *offsets = sequences.offsets;
	size_t made = 0, used = 0, offset = 1, i;

	must(sequences.token_count <= len / 4);
	must(sequences.literal_count <= len);
	must(sequences.length_count <= len / 7);
	for (i = 0; i < sequences.token_count; i++) {
		uint8_t t = sequences.tokens[i];
		size_t run = t % 8, extra = t / 8 % 8, end;

		form("sequence", (run == 7) + 2 * (extra == 7) + t / 64 * 4);
		run += run == 7 ? *lengths++ : 0;
		extra += extra == 7 ? *lengths++ : 0;
		offset = t / 64 ? 1 + *offsets++ : offset;

		must(run <= sequences.literal_count - used);
		end = made + run + 4 + extra;
		must(end <= len);
		while (run--)
			out[made++] = sequences.literals[used++];
		must(offset <= made);
		for (; made < end; made++)
			out[made] = out[made - offset];
	}
	must(made + sequences.literal_count - used == len);
	memcpy(out + made, sequences.literals + used, len - made);
}

void ref_fast_sequences(const struct block *block)
{
	payload_start(block);
	read_sequences(block->len);
	payload_end();
	make_sequences(block->out, block->len);
}

static struct {
	long width, stride, count;
	uint8_t changes[MAX_WORDS / 8], tokens[MAX_WORDS];
	uint64_t differences[MAX_WORDS];
	uint32_t distances[MAX_WORDS];
	/* Bits above the width never reach those below, so they may stay. */
	uint64_t values[MAX_WORDS];
} words;

static bool has_own_token(long i)
{
	return words.changes[i / 8] >> i % 8 & 1;
}

static void read_tokens(void)
{
	static uint8_t own[MAX_WORDS];
	size_t n = 0;
	long i;

	payload_array(CHANGES, words.changes, (words.count + 7) / 8);
	for (i = 0; i < (words.count + 7) / 8 * 8; i++)
		n += has_own_token(i);
	payload_array(words.width == 8 ? WORDS8 : WORDS4, own, n);
	for (i = 0, n = 0; i < words.count; i++) {
		if (has_own_token(i))
			words.tokens[i] = own[n++];
		else if (i >= words.stride)
			words.tokens[i] = words.tokens[i - words.stride];
		else
			words.tokens[i] = 0;
	}
}

static unsigned int mask_of(long i)
{
	static const uint8_t masks[32] = {
		0x00, 0x00, 0x01, 0x03, 0x05, 0x07, 0x0d, 0x0f,
		0x11, 0x13, 0x17, 0x1f, 0x31, 0x3f, 0x7f, 0x83,
		0x87, 0xf1, 0xff, 0x02, 0x04, 0x06, 0x08, 0x0c,
		0x0e, 0x10, 0x30, 0x3c, 0x70, 0xc0, 0xf0, 0xfc,
	};

	return masks[words.tokens[i] / 4];
}

static void add_digit(long i, unsigned int p, uint8_t digit)
{
	words.differences[i] += (uint64_t)(int8_t)digit << 8 * p;
}

static void read_digits(void)
{
	static uint8_t lows[MAX_WORDS], tops[MAX_WORDS];
	size_t low_count = 0, top_count = 0;
	const uint8_t *low = lows, *top = tops;
	unsigned int p;
	long i;

	for (i = 0; i < words.count; i++) {
		low_count += mask_of(i) % 2;
		top_count += mask_of(i) > 1;
	}
	payload_array(LOW_DIGITS, lows, low_count);
	payload_array(TOP_DIGITS, tops, top_count);
	for (i = 0; i < words.count; i++) {
		words.differences[i] = 0;
		for (p = 0; p < 8; p++) {
			if (!(mask_of(i) >> p & 1))
				continue;
			if (p == 0)
				add_digit(i, p, *low++);
			else if (mask_of(i) >> p == 1)
				add_digit(i, p, *top++);
			else
				add_digit(i, p, payload_field(BYTE_FIELD, 8));
		}
	}
}

static uint64_t w(long i)
{
	return i < 0 ? 0 : words.values[i];
}

static void make_words(const uint8_t *text, const struct block *block)
{
	static uint8_t bytes[MAX_BLOCK];
	const uint32_t *distances = words.distances;
	long s = words.stride, d = 1, i;

	for (i = 0; i < words.count; i++) {
		unsigned int t = words.tokens[i];
		uint64_t *value = &words.values[i];

		form("fast token", 64 * words.width + (t < 8 ? t : 8 + t % 4));
		form("fast mask", 64 * words.width + t / 4);
		if (t == 2) {
			*value = 2 * w(i - s) - w(i - 2 * s);
		} else if (t == 3) {
			*value = load_le(text, words.width);
			text += words.width;
		} else {
			d = t % 4 == 3 ? 1 + *distances++ : d;
			*value = t % 4 == 0 ? 0 : w(i - (t % 4 == 1 ? s : d));
			*value += words.differences[i];
		}
		store_le(bytes + i * words.width, words.width, *value);
	}
	memcpy(block->out, bytes, block->len);
}

void ref_fast_words(const struct block *block)
{
	static uint8_t text[MAX_BLOCK];
	size_t distance_count = 0, text_len = 0;
	unsigned int layout;
	long i;

	payload_start(block);
	layout = payload_field(HEADER_FIELD, 8);
	must(layout < 128);
	words.width = layout % 2 ? 8 : 4;
	words.stride = layout / 2 + 1;
	words.count = (block->len + 7) / 8 * 8 / words.width;
	read_tokens();
	read_digits();
	for (i = 0; i < words.count; i++) {
		distance_count += words.tokens[i] > 3 &&
				  words.tokens[i] % 4 == 3;
		text_len += words.tokens[i] == 3 ? words.width : 0;
	}
	payload_numbers(block->len > 4096 ? FAR : DISTANCES, words.distances,
			distance_count);
	if (text_len)
		read_sequences(text_len);
	payload_end();

	for (i = words.count; i % 8; i++)
		must(!has_own_token(i));
	must(text_len <= (block->len + 15) / 16 * 16 / 2);
	if (text_len)
		make_sequences(text, text_len);
	make_words(text, block);
}
