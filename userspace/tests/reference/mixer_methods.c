// SPDX-License-Identifier: GPL-2.0-only
/* Methods 5 and 6, from Documentation/format/zdense.rst. */
#include "mixer.h"
#include "models.h"

static struct rans rans;

static uint8_t read_literal(const struct matches *matches, bool first)
{
	unsigned int y1 = matches_back(matches, 1);
	unsigned int e = matches_back(matches, matches->last);
	unsigned int classes = 1024 * mixer_class(y1) +
			       32 * mixer_class(matches_back(matches, 2)) +
			       mixer_class(matches_back(matches, 3));

	if (first)
		return mixer_byte(
			mixer_value(7, 1145 + mixer_class(e), 44, y1, e), 1689);
	return mixer_byte(mixer_value(8, 889 + y1, 27, y1, classes),
			  1177 + 16 * mixer_class(y1));
}

static size_t read_offset(const struct matches *matches)
{
	unsigned int n = form("offset nibbles", matches->made >= 4096 ? 3 : 2);
	struct value value =
		mixer_value(9, 1705 + 16 * (n - 2) + (matches->made >> 4 * n),
			    61 + n, 0, matches_back(matches, 1));
	size_t v = mixer_nibble(value);

	while (n--) {
		value.prior = 1737 + (n == 2 ? 4 : 2 * n + (v == 0));
		value.direct = 61 + n;
		v = 16 * v + mixer_later_nibble(&value, 4 * v + n + 1);
	}
	return v;
}

/* The first two bytes that a match will make. */
static unsigned int start_of(const struct matches *matches, size_t offset)
{
	return matches_back(matches, offset) +
	       256 * matches_back(matches, offset > 1 ? offset - 1 : 1);
}

static void read_matches(uint8_t *out, size_t len)
{
	struct matches matches = matches_start(out, len);
	unsigned int t = 0, last_match = 0;

	mixer_clear_direct();
	while (matches.made < len) {
		unsigned int y1 = matches_back(&matches, 1);
		unsigned int token = mixer_nibble(
			mixer_value(5, 862 + t, t, last_match, y1));
		size_t run = token / 3, offset, extra, length, i;
		unsigned int kind = token % 3;

		must(token < 15);
		if (run == 4)
			run += mixer_number(
				mixer_value(6, 878, 16, last_match, y1));
		for (i = 0; i < run; i++)
			matches_literal(&matches,
					read_literal(&matches, i == 0));
		if (matches.made == len)
			break;

		offset = matches_offset(&matches, kind,
					kind == 2 ? read_offset(&matches) : 0);
		extra = mixer_number(mixer_value(
			10, 1742 + 11 * (2 * kind + (run != 0)), 65 + 11 * kind,
			2 * start_of(&matches, offset) + (kind == 2),
			16 * last_match + token));
		length = matches_copy(&matches, kind, offset, extra);
		t = token;
		last_match = 16 * (length < 255 ? length : 255) + t;
	}
}

void ref_mixer_matches(const struct block *block)
{
	rans_start(&rans, 2, block->payload, block->payload_len);
	mixer_start(&rans, block->len);
	read_matches(block->out, block->len);
	must(rans_tail(&rans, 0) == 0);
}

static unsigned int two_before(const struct words *words, long i)
{
	return 16 * words_kind(words, i - 2) + words_kind(words, i - 1);
}

static unsigned int read_kind(const struct words *words, long i)
{
	unsigned int near = 16 * words_kind(words, i - words->stride) +
			    words_kind(words, i - 1);

	return mixer_nibble(mixer_value(
		0, 256 * (words->width == 8) + near, near,
		256 * words_kind(words, i - 3) + two_before(words, i),
		i % words->stride));
}

static size_t read_reference(const struct words *words, long i)
{
	unsigned int k = words->at[i].kind, g = k != 7;

	return mixer_number(mixer_value(1, 512 + 11 * g, 11 * g,
					16 * two_before(words, i) + k,
					2 * (i % words->stride) + g));
}

static unsigned int read_mask(const struct words *words, long i,
			      unsigned int recent)
{
	unsigned int b = words->at[i].kind % 4;
	unsigned int old = words->column_masks[i % words->stride];
	struct value value =
		mixer_value(2, 534 + 17 * b, 22 + 17 * b, 4 * old + b,
			    4 * (256 * recent + two_before(words, i)) + b);

	if (words->width == 8)
		return mixer_byte(value, value.prior + 1);
	value.prior = 602 + b;
	return mixer_nibble(value);
}

static void read_digits(struct word *word, bool x, unsigned int column)
{
	unsigned int above = 16 * word->mask + word->kind, top = 1, p = 8;
	bool has_base = word->kind % 4 > 0;

	while (p--) {
		unsigned int id = 2 * (8 * has_base + p) + top;
		unsigned int group = 2 * (2 * has_base + (p == 0)) + top;
		bool last = word->mask % (1 << p) == 0;

		if (!(word->mask >> p & 1))
			continue;
		above = mixer_byte(
			mixer_value(3 + top, 606 + 2 * (32 * x + id) + last,
				    90 + 17 * group, 32 * column + id,
				    32 * above + id),
			734 + 16 * group);
		add_digit(word, p, above);
		top = 0;
	}
}

void ref_mixer_words(const struct block *block)
{
	unsigned int recent = 0;
	struct words *words;
	long i;

	rans_start(&rans, 2, block->payload, block->payload_len);
	words = words_start(rans_raw_bits(&rans, 7), 0, block->len);
	mixer_start(&rans, block->len);
	for (i = 0; i < words->count; i++)
		words->at[i].kind = read_kind(words, i);

	mixer_clear_direct();
	for (i = 0; i < words->count; i++) {
		unsigned int column = i % words->stride;
		struct word *word = &words->at[i];

		if (has_reference(word))
			word->reference = read_reference(words, i);
		if (has_new_mask(word))
			words->column_masks[column] =
				read_mask(words, i, recent);
		if (word->kind < 8)
			continue;
		word->mask = words->column_masks[column];
		recent = word->mask;
		read_digits(word, words->width == 8, column);
	}
	read_matches(words->text, words_text_len(words));
	must(rans_tail(&rans, 0) == 0);
	words_make(words, block);
}
