// SPDX-License-Identifier: GPL-2.0-only
/* Writes any bytes so that each reader takes them as text and nothing else. */
#include <zdense_shim.h>

#include "quote.h"

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

/* Return: the length of the UTF-8 character at @text, or 0 if it is none. */
static size_t character_len(const u8 *text)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t len = 8 - fls((u8) ~*text), i;
	u32 code = *text & 0x7f >> len;

	if (!len)
		return 1;
	if (len == 1 || len > 4)
		return 0;
	for (i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}
	/* Overlong forms, surrogates, and the two that XML forbids. */
	if (code < least[len] || code > 0x10ffff || code >> 11 == 0x1b ||
	    code >> 1 == 0x7fff)
		return 0;
	return len;
}

/* Write @text as valid UTF-8, with each ASCII byte through @put_ascii. */
static void put_text(FILE *stream, const char *text,
		     void (*put_ascii)(FILE *stream, char ascii))
{
	while (*text) {
		size_t len = character_len((const u8 *)text);

		if (len == 1)
			put_ascii(stream, *text);
		else if (len)
			fwrite(text, len, 1, stream);
		else
			fputs(REPLACEMENT_CHARACTER, stream);
		text += len ?: 1;
	}
}

static void put_csv(FILE *stream, char ascii)
{
	if (ascii == '"')
		fputc('"', stream);
	fputc(ascii, stream);
}

void quote_csv(FILE *stream, const char *text)
{
	char first = text[strspn(text, " \t\r\n")];

	fputc('"', stream);
	/* A spreadsheet runs a cell that starts like a formula, even in quotes. */
	if (first && strchr("=+-@", first))
		fputc('\'', stream);
	put_text(stream, text, put_csv);
	fputc('"', stream);
}

static void put_json(FILE *stream, char ascii)
{
	if (ascii < ' ' || ascii == '"' || ascii == '\\' || ascii == 0x7f)
		fprintf(stream, "\\u%04x", ascii);
	else
		fputc(ascii, stream);
}

void quote_json(FILE *stream, const char *text)
{
	fputc('"', stream);
	put_text(stream, text, put_json);
	fputc('"', stream);
}

/*
 * gnuplot looks for commands and macros in a line before it parses strings, and
 * the two steps differ on where a string ends. An octal escape passes both.
 */
static void put_gnuplot(FILE *stream, char ascii)
{
	if (ascii < ' ' || ascii == 0x7f)
		fputs(REPLACEMENT_CHARACTER, stream);
	else if (strchr("\"'\\`@#;", ascii))
		fprintf(stream, "\\%03o", ascii);
	else
		fputc(ascii, stream);
}

void quote_gnuplot(FILE *stream, const char *text)
{
	fputc('"', stream);
	put_text(stream, text, put_gnuplot);
	fputc('"', stream);
}
