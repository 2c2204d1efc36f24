// SPDX-License-Identifier: GPL-2.0-only
/* The payload of methods 7 and 8, from Documentation/format/zdense-fast.rst. */
#include "huffman.h"
#include "tables.h"

static const struct {
	unsigned int symbols, lookup;
} sizes[CODES] = {
	[CHANGES] = { 256, 512 },    [WORDS4] = { 128, 512 },
	[WORDS8] = { 128, 1024 },    [LOW_DIGITS] = { 256, 512 },
	[TOP_DIGITS] = { 256, 512 }, [DISTANCES] = { 60, 256 },
	[OFFSETS] = { 60, 256 },     [FAR] = { 60, 256 },
	[LENGTHS] = { 60, 256 },     [SEQUENCES0] = { 128, 512 },
	[SEQUENCES1] = { 128, 512 }, [LITERALS0] = { 256, 1024 },
	[LITERALS1] = { 256, 1024 }, [LITERALS2] = { 256, 512 },
	[LITERALS3] = { 256, 512 },
};

static struct bit_reader parts[STREAMS + 1];

static const uint16_t *entries_of(enum role code)
{
	const uint16_t *member = zd_huffman_tables;
	enum role before;

	for (before = 0; before < code; before++)
		member += sizes[before].lookup + sizes[before].symbols;
	return member + sizes[code].lookup;
}

/* Return: the symbol that has this entry, or -1. */
static int symbol_of(enum role code, uint16_t entry)
{
	static uint16_t symbol_plus_1[CODES][1 << 16];
	static bool listed[CODES];
	unsigned int s;

	for (s = 0; !listed[code] && s < sizes[code].symbols; s++)
		symbol_plus_1[code][entries_of(code)[s]] = s + 1;
	listed[code] = true;
	return symbol_plus_1[code][entry] - 1;
}

void payload_start(const struct block *block)
{
	const uint8_t *bytes = block->payload;
	size_t left = block->payload_len, len;
	int stream;

	for (stream = STREAMS - 1; stream >= 0; stream--) {
		must(left >= 2);
		len = bytes[--left];
		if (form("long stream", len >= 128))
			len = 256 * (len - 128) + bytes[--left];
		must(len <= left);
		left -= len;
		parts[stream] = (struct bit_reader){ bytes + left, len, 0 };
	}
	parts[RAW_PART] = (struct bit_reader){ bytes, left, 0 };
	if (ref_observer.payload_start)
		ref_observer.payload_start(bytes, block->payload_len);
}

uint32_t payload_field(enum role role, unsigned int width)
{
	uint32_t value;

	if (ref_observer.value) {
		value = ref_observer.value(role) % (1 << width);
		parts[RAW_PART].bit += width;
	} else {
		value = field(&parts[RAW_PART], width);
	}
	if (ref_observer.bits)
		ref_observer.bits(role, value, RAW_PART, value, width);
	return value;
}

void payload_skip_to_byte(void)
{
	payload_field(PADDING_FIELD, -parts[RAW_PART].bit % 8);
}

static uint8_t read_code_word(enum role code, struct bit_reader *stream)
{
	unsigned int word = 0, len = 0;
	int symbol;

	do {
		assert(len < 10);
		word |= field(stream, 1) << len++;
		symbol = symbol_of(code, 64 * word + len);
	} while (symbol < 0);
	return symbol;
}

/* The first symbol from @value on, going round, that the code has. */
static uint8_t possible_symbol(enum role code, uint32_t value)
{
	while (!entries_of(code)[value % sizes[code].symbols])
		value++;
	return value % sizes[code].symbols;
}

void payload_array(enum role code, uint8_t *symbols, size_t n)
{
	const uint16_t *entries = entries_of(code);
	uint8_t s;
	size_t j;

	if (n)
		form("code", code);
	for (j = 0; j < n; j++) {
		if (ref_observer.value)
			s = possible_symbol(code, ref_observer.value(code));
		else
			s = read_code_word(code, &parts[j % STREAMS]);
		if (ref_observer.bits)
			ref_observer.bits(code, s, j % STREAMS, entries[s] / 64,
					  entries[s] % 64);
		symbols[n - 1 - j] = s;
	}
}

void payload_numbers(enum role code, uint32_t *numbers, size_t n)
{
	static uint8_t symbols[MAX_BLOCK];
	size_t i;

	payload_array(code, symbols, n);
	for (i = 0; i < n; i++) {
		unsigned int s = symbols[i], b = s < 8 ? 0 : s / 4 - 1;

		form("raw bits", b);
		numbers[i] =
			((s - 4 * b) << b) + payload_field(NUMBER_FIELD, b);
	}
}

void payload_end(void)
{
	int i;

	if (ref_observer.payload_end)
		ref_observer.payload_end();
	must((parts[RAW_PART].bit + 7) / 8 == parts[RAW_PART].len);
	for (i = 0; i < STREAMS; i++)
		must((parts[i].bit + 7) / 8 == parts[i].len);
}
