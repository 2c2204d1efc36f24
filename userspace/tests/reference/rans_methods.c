// SPDX-License-Identifier: GPL-2.0-only
/* Methods 3 and 4, from Documentation/format/zdense.rst. */
#include "models.h"
#include "tables.h"

#define OWN_TABLE 8

static struct rans rans;

/* All symbols come first. The numbers wait here for their raw bits. */
static uint8_t numbers[2 * MAX_BLOCK / 4];
static size_t number_count, numbers_taken;
static struct bit_reader raw;

static uint8_t tokens[MAX_BLOCK / 3], literals[MAX_BLOCK];
static size_t token_count, literal_count;

static size_t rans_field(unsigned int b)
{
	size_t low = rans_raw_bits(&rans, b < 8 ? b : 8);

	return low + 256 * rans_raw_bits(&rans, b < 8 ? 0 : b - 8);
}

static uint8_t read_byte(unsigned int map, unsigned int context)
{
	const struct byte_table *table =
		&zd_byte_tables[zd_table_of[map][context]];
	uint32_t slot = rans_slot(&rans);
	unsigned int byte = 0;

	while (slot - table->slots[byte].start >= table->slots[byte].count)
		byte++;
	rans_take(&rans, table->slots[byte].start, table->slots[byte].count);
	return byte;
}

/* With @starts, that one table serves all contexts. */
static void read_chain(uint8_t *bytes, size_t n, unsigned int map,
		       const uint16_t *starts)
{
	size_t q = n / 4, turn, at;

	for (turn = 0; turn < n; turn++) {
		at = turn < 4 * q ? turn % 4 * q + turn / 4 : turn;
		if (starts)
			bytes[at] = rans_symbol(&rans, starts);
		else
			bytes[at] = read_byte(
				map, turn < (q ? 4 : 1) ? 0 : bytes[at - 1]);
	}
}

static void read_number(unsigned int map, unsigned int context)
{
	numbers[number_count++] = read_byte(map, context);
}

static unsigned int raw_bits_of(uint8_t s)
{
	return s < 16 ? 0 : s / 8 - 1;
}

static size_t take_number(void)
{
	uint8_t s = numbers[numbers_taken++];
	unsigned int b = raw_bits_of(s);

	return ((size_t)(s - 8 * b) << b) + field(&raw, b);
}

static void start_symbols(const struct block *block)
{
	rans_start(&rans, 4, block->payload, block->payload_len);
	number_count = 0;
	numbers_taken = 0;
}

static void end_symbols(void)
{
	static uint8_t bytes[8 + MAX_BLOCK];
	size_t bit_count = 0, rest, i;

	for (i = 0; i < number_count; i++)
		bit_count += raw_bits_of(numbers[i]);
	rest = bit_count > 64 ? (bit_count + 7) / 8 - 8 : 0;
	form("raw bytes in the payload", rest > 0);
	store_le(bytes, 8, rans_tail(&rans, rest));
	memcpy(bytes + 8, rans.in.bytes + rans.in.len - rest, rest);
	raw = (struct bit_reader){ bytes, 8 + rest, 0 };
}

static unsigned int kind_of(uint8_t token)
{
	return token % 32 < 16 ? token >> 3 & 1 : 2;
}

static unsigned int most_extra(uint8_t token)
{
	return kind_of(token) == 2 ? 15 : 7;
}

static unsigned int extra_of(uint8_t token)
{
	return token & most_extra(token);
}

static void read_token_numbers(size_t len, unsigned int map)
{
	size_t count = 0, i;

	for (i = 0; i < token_count; i++) {
		size_t part = i * (len / token_count) / 256;
		bool has_run = tokens[i] / 32 == 7,
		     is_new = kind_of(tokens[i]) == 2;
		bool has_extra = extra_of(tokens[i]) == most_extra(tokens[i]);

		count += has_run + is_new + has_extra;
		must(count <= len / 4);
		if (has_run)
			read_number(map, 0);
		if (is_new)
			read_number(map, 3 + (part < 16 ? part : 16));
		if (has_extra)
			read_number(map, 1 + is_new);
	}
}

static void read_own_table(uint16_t *starts)
{
	uint64_t p[257] = { 0 }, c[257] = { 0 }, scale;
	uint8_t roots[256];
	int s;

	read_chain(roots, 256, 30, NULL);
	for (s = 0; s < 256; s++) {
		p[s + 1] = p[s] + (roots[s] != 0);
		c[s + 1] = c[s] + roots[s] * (2 * roots[s] - 1);
	}
	must(p[256] > 0);
	scale = (((1024 - p[256]) << 22) - 1) / c[256] + 1;
	for (s = 0; s <= 256; s++)
		starts[s] = 4 * (p[s] + (c[s] * scale >> 22));
	assert(starts[256] == 4096);
}

static void read_matches(size_t len)
{
	unsigned int sets = rans_field(7), t = sets % 8, u = sets / 8;
	uint16_t starts[257];

	must(sets < 72);
	form("token set", t);
	form("literal set", u);
	literal_count = rans_field(bits(len));
	must(literal_count <= len);
	token_count = rans_field(bits((len - literal_count) / 3));
	must(token_count <= (len - literal_count) / 3);

	read_chain(tokens, token_count, 6 + t, NULL);
	read_token_numbers(len, 14 + t);
	if (u == OWN_TABLE)
		read_own_table(starts);
	read_chain(literals, literal_count, 22 + u,
		   u == OWN_TABLE ? starts : NULL);
}

static void make_matches(uint8_t *out, size_t len)
{
	struct matches matches = matches_start(out, len);
	size_t used = 0, i;

	for (i = 0; i < token_count; i++) {
		size_t run = tokens[i] / 32, extra = extra_of(tokens[i]),
		       offset;
		unsigned int kind = kind_of(tokens[i]);

		run += run == 7 ? take_number() : 0;
		must(run <= literal_count - used);
		while (run--)
			matches_literal(&matches, literals[used++]);
		offset = matches_offset(&matches, kind,
					kind == 2 ? take_number() + 1 : 0);
		extra += extra == most_extra(tokens[i]) ? take_number() : 0;
		matches_copy(&matches, kind, offset, extra);
	}
	must(matches.made + literal_count - used == len);
	while (used < literal_count)
		matches_literal(&matches, literals[used++]);
}

void ref_rans_matches(const struct block *block)
{
	start_symbols(block);
	read_matches(block->len);
	end_symbols();
	make_matches(block->out, block->len);
}

static void read_kinds(struct words *words, bool x)
{
	static uint16_t rows[256][16];
	int j, k;
	long turn;

	memcpy(rows, zd_kind_starts[x], sizeof(rows));
	for (turn = 0; turn < words->count; turn++) {
		long in_half = turn / 2,
		     i = in_half + turn % 2 * ((words->count + 1) / 2);
		int above = in_half < words->stride ?
				    0 :
				    words_kind(words, i - words->stride);
		uint16_t *t = rows[16 * above +
				   (in_half ? words_kind(words, i - 1) : 0)];
		uint16_t starts[17] = { [16] = 4096 };

		for (j = 0; j < 16; j++)
			starts[j] = t[j] / 8;
		k = rans_symbol(&rans, starts);
		words->at[i].kind = k;
		/* t + floor((target - t) / 16), with nothing negative. */
		for (j = 0; j < 16; j++)
			t[j] = (15 * t[j] + 8 * j + 32640 * (j > k)) / 16;
	}
}

static unsigned int last_two_kinds(const struct words *words, long i)
{
	return 16 * words_kind(words, i - 1) + words_kind(words, i);
}

static void read_masks(struct words *words, bool x)
{
	long i;

	for (i = 0; i < words->count; i++) {
		unsigned int *mask = &words->column_masks[i % words->stride];

		if (has_new_mask(&words->at[i])) {
			*mask = read_byte(2 + x, last_two_kinds(words, i));
			must(*mask >= 1 && *mask < 1U << words->width);
		}
		if (words->at[i].kind >= 8)
			words->at[i].mask = *mask;
	}
}

static void read_digits(struct word *word, bool x)
{
	unsigned int p;

	for (p = 0; p < 8; p++) {
		bool first = word->mask % (1 << p) == 0;
		bool last = word->mask >> p == 1;

		if (word->mask >> p & 1)
			add_digit(word, p,
				  read_byte(4 + x,
					    p + 8 * first + 16 * last +
						    32 * (word->kind - 8)));
	}
}

void ref_rans_words(const struct block *block)
{
	struct words *words;
	size_t text_len;
	bool x;
	long i;

	start_symbols(block);
	words = words_start(rans_field(7), block->len);
	x = words->width == 8;
	read_kinds(words, x);
	for (i = 0; i < words->count; i++)
		if (has_reference(&words->at[i]))
			read_number(x, last_two_kinds(words, i));
	read_masks(words, x);
	for (i = 0; i < words->count; i++)
		read_digits(&words->at[i], x);
	text_len = words_text_len(words);
	if (text_len)
		read_matches(text_len);
	end_symbols();

	for (i = 0; i < words->count; i++)
		if (has_reference(&words->at[i]))
			words->at[i].reference = take_number();
	if (text_len)
		make_matches(words->text, text_len);
	words_make(words, block);
}
