// SPDX-License-Identifier: GPL-2.0-only
/*
 * Methods 3, 4, 9 and 10, from Documentation/format/zdense.rst, and the pages of
 * method 12, from packs.rst.
 */
#include "models.h"
#include "packs.h"
#include "rans_arrays.h"
#include "tables.h"

#define OWN_TABLE 8
#define NUMBER_SYMBOLS 112

enum {
	OWN_REFERENCES = 1,
	OWN_TOKENS = 2,
	OWN_OFFSETS = 4,
	RAW_LITERALS = 8
};

static struct rans rans;
static unsigned int flags;

/* All symbols come first. The numbers wait here for their raw bits. */
static uint8_t numbers[2 * MAX_BLOCK / 4];
static size_t number_count, numbers_taken;
static struct bit_reader raw;

static uint8_t tokens[MAX_BLOCK / 3], literals[MAX_BLOCK];
static size_t token_count, literal_count;

/* By the own table with these @starts, if there is one. */
static void read_number(unsigned int map, unsigned int context,
			const uint16_t *starts)
{
	numbers[number_count++] = starts ? rans_symbol(&rans, starts) :
					   rans_byte(&rans, map, context);
}

/* Return: the own table that comes now, if @present, or else NULL. */
static const uint16_t *own_table_if(bool present, unsigned int alphabet)
{
	static uint16_t starts[257];

	if (!present)
		return NULL;
	rans_own_table(&rans, starts, alphabet);
	return starts;
}

static unsigned int raw_bits_of(uint8_t s)
{
	return s < 16 ? 0 : s / 8 - 1;
}

static size_t take_number(void)
{
	uint8_t s = numbers[numbers_taken++];
	unsigned int b = form("raw bits", raw_bits_of(s));

	return ((size_t)(s - 8 * b) << b) + field(&raw, b);
}

static void start_symbols(const struct block *block)
{
	unsigned int i;

	rans_start(&rans, 4, block->payload, block->payload_len);
	number_count = 0;
	numbers_taken = 0;
	literal_count = 0;
	flags = block->method >= 9 ? rans_field(&rans, 4) : 0;
	for (i = 0; i < 4; i++)
		form("flag", 2 * i + (flags >> i & 1));
}

static void end_symbols(void)
{
	size_t raw_literals = flags & RAW_LITERALS ? literal_count : 0;
	size_t bit_count = 0, i;

	for (i = 0; i < number_count; i++)
		bit_count += raw_bits_of(numbers[i]);
	raw = rans_raw_bytes(&rans, (bit_count + 7) / 8 + raw_literals);
	memcpy(literals, raw.bytes + (bit_count + 7) / 8, raw_literals);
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

static void read_token_numbers(size_t start, size_t len, unsigned int map)
{
	const uint16_t *offsets =
		own_table_if(flags & OWN_OFFSETS, NUMBER_SYMBOLS);
	size_t count = 0, i;

	for (i = 0; i < token_count; i++) {
		size_t part = (start + i * (len / token_count)) / 256;
		bool has_run = tokens[i] / 32 == 7,
		     is_new = kind_of(tokens[i]) == 2;
		bool has_extra = extra_of(tokens[i]) == most_extra(tokens[i]);

		count += has_run + is_new + has_extra;
		must(count <= len / 4);
		if (has_run)
			read_number(map, 0, NULL);
		if (is_new)
			read_number(map, 3 + (part < 16 ? part : 16), offsets);
		if (has_extra)
			read_number(map, 1 + is_new, NULL);
	}
}

/* Read all but the literals, by token set @t, for @len bytes after @start others. */
static void read_tokens(size_t start, size_t len, unsigned int t)
{
	form("token set", t);
	literal_count = rans_field(&rans, bits(len));
	must(literal_count <= len);
	token_count = rans_field(&rans, bits((len - literal_count) / 3));
	must(token_count <= (len - literal_count) / 3);

	rans_chain(&rans, tokens, token_count, 6 + t,
		   own_table_if(flags & OWN_TOKENS, 256));
	read_token_numbers(start, len, 14 + t);
}

static void read_matches(size_t len)
{
	unsigned int sets = rans_field(&rans, 7), t = sets % 8, u = sets / 8;

	must(sets < 72);
	must(sets < 8 || !(flags & RAW_LITERALS));
	form("literal set", u);
	read_tokens(0, len, t);
	if (!(flags & RAW_LITERALS))
		rans_chain(&rans, literals, literal_count, 22 + u,
			   own_table_if(u == OWN_TABLE, 256));
}

/* Make the bytes of @out from @start up to @len. */
static void make_matches(uint8_t *out, size_t start, size_t len)
{
	struct matches matches = matches_start(out, len);
	size_t used = 0, i;

	matches.made = start;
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
	make_matches(block->out, 0, block->len);
}

static uint16_t kind_rows[2][256][16];

static void read_kinds(struct words *words, bool x)
{
	long count = words->count - words->first, turn;
	int j, k;

	for (turn = 0; turn < count; turn++) {
		long in_half = turn / 2,
		     i = words->first + in_half + turn % 2 * ((count + 1) / 2);
		int above = in_half < words->stride ?
				    0 :
				    words_kind(words, i - words->stride);
		uint16_t *t =
			kind_rows[x][16 * above +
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

	for (i = words->first; i < words->count; i++) {
		unsigned int *mask = &words->column_masks[i % words->stride];

		if (has_new_mask(&words->at[i])) {
			*mask = rans_byte(&rans, 2 + x,
					  last_two_kinds(words, i));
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
				  rans_byte(&rans, 4 + x,
					    p + 8 * first + 16 * last +
						    32 * (word->kind - 8)));
	}
}

static void read_words(struct words *words)
{
	bool x = words->width == 8;
	const uint16_t *references;
	long i;

	read_kinds(words, x);
	references = own_table_if(flags & OWN_REFERENCES, NUMBER_SYMBOLS);
	for (i = words->first; i < words->count; i++)
		if (has_reference(&words->at[i]))
			read_number(x, last_two_kinds(words, i), references);
	read_masks(words, x);
	for (i = words->first; i < words->count; i++)
		read_digits(&words->at[i], x);
}

static void take_references(struct words *words)
{
	long i;

	for (i = words->first; i < words->count; i++)
		if (has_reference(&words->at[i]))
			words->at[i].reference = take_number();
}

void ref_rans_words(const struct block *block)
{
	struct words *words;
	size_t text_len;

	start_symbols(block);
	memcpy(kind_rows, zd_kind_starts, sizeof(kind_rows));
	words = words_start(rans_field(&rans, 7), 0, block->len);
	read_words(words);
	text_len = words_text_len(words);
	if (text_len)
		read_matches(text_len);
	end_symbols();

	take_references(words);
	if (text_len)
		make_matches(words->text, 0, text_len);
	words_make(words, block);
}

/* What the pages of method 12 share. */
static uint8_t pack_text[MAX_BLOCK];
static size_t pack_text_len;

void rans_pages_start(void)
{
	memcpy(kind_rows, zd_kind_starts, sizeof(kind_rows));
	words_forget();
	pack_text_len = 0;
}

/* The raw bits of the numbers come before raw literals, but are read after them. */
static void read_raw_literals(struct segment *segment)
{
	size_t i;

	segment->raw = raw;
	for (i = numbers_taken; i < number_count; i++)
		field(&segment->raw, raw_bits_of(numbers[i]));
	memcpy(literals, segment_bytes(segment, literal_count), literal_count);
}

/* Return: the @len bytes that are added to the text. */
static uint8_t *read_pack_text(struct segment *segment, size_t len)
{
	unsigned int sets = rans_field(&rans, 7), u = sets / 8;
	size_t start = pack_text_len;

	must(sets < 80);
	form("literal set", u);
	read_tokens(start, len, sets % 8);
	if (u == OWN_TABLE)
		must(segment_literal_table() != NULL);
	if (u == OWN_TABLE + 1)
		read_raw_literals(segment);
	else
		rans_chain(&rans, literals, literal_count, 22 + u,
			   u == OWN_TABLE ? segment_literal_table() : NULL);
	pack_text_len += len;
	make_matches(pack_text, start, pack_text_len);
	if (u == OWN_TABLE + 1)
		raw = segment->raw;
	return pack_text + start;
}

void rans_page(struct segment *segment, const struct block *block, size_t start,
	       size_t end)
{
	struct words *words;

	if (segment->plan == LONE_PLAN) {
		memcpy(pack_text + pack_text_len, block->out + start,
		       end - start);
		pack_text_len += end - start;
		return;
	}
	rans = segment->rans;
	raw = segment->raw;
	flags = 0;
	number_count = 0;
	numbers_taken = 0;
	if (segment->plan == BYTES_PLAN) {
		memcpy(block->out + start, read_pack_text(segment, end - start),
		       end - start);
	} else {
		words = words_start(segment->plan, start, end);
		read_words(words);
		take_references(words);
		if (words_text_len(words))
			words->text =
				read_pack_text(segment, words_text_len(words));
		words_make(words, block);
	}
	segment->rans = rans;
	segment->raw = raw;
}
