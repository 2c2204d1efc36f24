// SPDX-License-Identifier: GPL-2.0-only
/* Writes any bytes so that each reader takes them as text and nothing else. */
#include <zdense_shim.h>

#include "../common/utf8.h"
#include "quote.h"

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
	put_utf8(stream, text, put_csv);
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
	put_utf8(stream, text, put_gnuplot);
	fputc('"', stream);
}
