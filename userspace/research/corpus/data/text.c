// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text in a language that each page makes up. As in a real one, a few letters
 * and a few short words make up much of it.
 */
#include <stdio.h>

#include "kinds.h"
#include "writer.h"

#define WORDS 3000
#define MAX_WORD 12
#define MAX_MEMBERS 12

struct script {
	u32 first;
	u32 letters;
	u32 longest_word;
	bool has_spaces;
};

static const struct script latin = { 'a', 26, MAX_WORD, true };
static const struct script cyrillic = { 0x430, 32, MAX_WORD, true };
static const struct script greek = { 0x3b1, 25, MAX_WORD, true };
static const struct script han = { 0x4e00, 20011, 3, false };

/* Each word ends with a 0. */
static u32 vocabulary[WORDS][MAX_WORD + 1];

/* Zipf's law: the chance of a rank is in inverse proportion to it. */
static u32 draw_rank(u32 count)
{
	return draw_magnitude(2, count + 2) - 2;
}

static void make_up_language(const struct script *script)
{
	/* A prime that divides no alphabet's size, to scatter the common letters. */
	const u32 scatter = 7919;
	u32 shift = draw_below(script->letters);

	for (u32 rank = 0; rank < WORDS; rank++) {
		u32 longest =
			min_t(u32, script->longest_word, 3 + log2(1 + rank));
		u32 len = longest - draw_below(longest * 2 / 3 + 1), i;

		for (i = 0; i < len; i++)
			vocabulary[rank][i] =
				script->first +
				(shift + scatter * draw_rank(script->letters)) %
					script->letters;
		vocabulary[rank][len] = 0;
	}
}

static void put_word(struct writer *writer, u32 rank, int width)
{
	for (const u32 *letter = vocabulary[rank]; *letter; letter++)
		put_integer(writer, *letter, width);
}

static void prose(u8 *page, int width)
{
	static const struct script *const scripts[] = { &latin, &latin,
							&latin, &cyrillic,
							&greek, &han };
	const struct script *script = DRAW_FROM(scripts);
	struct writer writer = { .page = page };

	make_up_language(script);
	while (has_room(&writer)) {
		put_word(&writer, draw_rank(WORDS), width);
		if (one_in(8))
			put_integer(&writer, one_in(2) ? ',' : '.', width);
		if (one_in(60))
			put_integer(&writer, '\n', width);
		else if (script->has_spaces)
			put_integer(&writer, ' ', width);
	}
}

void utf16_text(u8 *page)
{
	prose(page, 2);
}

void utf32_text(u8 *page)
{
	prose(page, 4);
}

enum value_type {
	SERIAL,
	QUANTITY,
	DECIMAL,
	BOOLEAN,
	CHOICE,
	PHRASE,
	TIME,
	IDENTIFIER,
	VALUE_TYPES
};

struct member {
	u32 key;
	enum value_type type;
	unsigned long long last;
};

static void put_phrase(struct writer *writer, u32 words, u32 vocabulary_size)
{
	put_byte(writer, '"');
	while (words--) {
		put_word(writer, draw_rank(vocabulary_size), 1);
		put_byte(writer, words ? ' ' : '"');
	}
}

static void put_value(struct writer *writer, struct member *member)
{
	unsigned long long *last = &member->last;
	char text[40] = "";

	switch (member->type) {
	case SERIAL:
		sprintf(text, "%llu", ++*last);
		break;
	case QUANTITY:
		sprintf(text, "%llu", draw_below(*last));
		break;
	case DECIMAL:
		sprintf(text, "%.*f", (int)(1 + *last % 6),
			100 * draw_gaussian());
		break;
	case BOOLEAN:
		put_string(writer, one_in(4) ? "true" : "false");
		break;
	case CHOICE:
		put_phrase(writer, 1, 6);
		break;
	case PHRASE:
		put_phrase(writer, 1 + draw_below(8), WORDS);
		break;
	case TIME:
		*last += draw_below(300);
		sprintf(text, "\"2024-05-%02lluT%02llu:%02llu:%02lluZ\"",
			1 + *last / 86400 % 28, *last / 3600 % 24,
			*last / 60 % 60, *last % 60);
		break;
	default:
		sprintf(text, "\"%016llx\"", draw_below(U64_MAX));
	}
	put_string(writer, text);
}

/* An array of objects with the same 3 to 12 members, compact or indented. */
void json_records(u8 *page)
{
	struct writer writer = { .page = page,
				 .position = -(long)draw_below(200) };
	u32 count = 3 + draw_below(MAX_MEMBERS - 2), i;
	struct member members[MAX_MEMBERS];
	bool indented = one_in(3);

	make_up_language(&latin);
	for (i = 0; i < count; i++) {
		members[i].key = draw_below(WORDS);
		members[i].type = draw_below(VALUE_TYPES);
		members[i].last = draw_magnitude(10, 1e8);
	}
	while (has_room(&writer)) {
		for (i = 0; i < count; i++) {
			put_byte(&writer, i ? ',' : '{');
			put_string(&writer, indented ? "\n    \"" : "\"");
			put_word(&writer, members[i].key, 1);
			put_string(&writer, indented ? "\": " : "\":");
			put_value(&writer, &members[i]);
		}
		put_string(&writer, indented ? "\n  },\n  " : "},");
	}
}
