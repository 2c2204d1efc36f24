// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads INI text in the dialect of zram-generator, which is not systemd's.
 * A colon does for "=", quotes and backslashes are taken off, a comment must
 * start in the first column, and a key runs on over the ends of lines.
 */
#include <string.h>

#include "../common/system.h"
#include "../common/utf8.h"
#include "ini.h"

#define NO_BREAK_SPACE "\xc2\xa0"

static void note_line(struct ini *ini)
{
	ini->line = line_number(ini->text, ini->text + ini->at);
}

static bool reject(struct ini *ini, const char *error)
{
	ini->error = error;
	return false;
}

/* Return: what the escape after a backslash stands for, or 0 for nothing. */
static char take_escape(struct ini *ini)
{
	static const char letters[] = "abnrt\n", meanings[] = "\a\b\n\r\t";
	char letter = ini->text[ini->at];
	unsigned int code;
	int len = 0;

	if (!letter)
		return reject(ini, "a backslash at the end");
	ini->at++;
	if (strchr(letters, letter))
		return meanings[strchr(letters, letter) - letters];
	if (letter != 'x')
		return letter;
	if (sscanf(ini->text + ini->at, "%4x%n", &code, &len) != 1 || len != 4)
		return reject(ini, "\\x without four hexadecimal digits");
	ini->at += len;
	return code < 0x80 ? code : '?';
}

/* Return: the text up to one of @stops or the end, without escapes. */
static char *take_until(struct ini *ini, const char *stops)
{
	char *taken = xzalloc(strlen(ini->text + ini->at) + 1), *end = taken;
	char *result;

	while (!strchr(stops, ini->text[ini->at])) {
		*end = ini->text[ini->at++];
		if (*end == '\\')
			*end = take_escape(ini);
		end += !!*end;
	}
	result = system_string("%s", taken);
	free(taken);
	return result;
}

static bool take_value(struct ini *ini)
{
	const char *quoted = "";
	char quote[2] = {};

	ini->at += strspn(ini->text + ini->at, " \t");
	*quote = ini->text[ini->at];
	if (*quote == '"' || *quote == '\'') {
		ini->at++;
		quoted = take_until(ini, quote);
		if (!ini->text[ini->at])
			return reject(ini, "a quotation that is not closed");
		ini->at++;
	}
	ini->value =
		trim(system_string("%s%s", quoted, take_until(ini, "\r\n")));
	return !ini->error;
}

static bool start(struct ini *ini)
{
	char *space;

	ini->text = skip_byte_order_mark(ini->text);
	ini->at = utf8_span(ini->text);
	if (ini->text[ini->at]) {
		note_line(ini);
		return reject(ini, "a character that is not in UTF-8");
	}
	ini->at = 0;
	while ((space = strstr(ini->text, NO_BREAK_SPACE)))
		memset(space, ' ', strlen(NO_BREAK_SPACE));
	return true;
}

static bool skip_comments(struct ini *ini)
{
	const char *text = ini->text;

	for (;;) {
		ini->at += strspn(text + ini->at, " \t\r\n\f\v");
		if (text[ini->at] != '#' && text[ini->at] != ';')
			break;
		if (ini->at && text[ini->at - 1] != '\n') {
			reject(ini,
			       "a comment that does not start in the first column");
			break;
		}
		ini->at += strcspn(text + ini->at, "\n");
	}
	note_line(ini);
	return !ini->error && text[ini->at];
}

/**
 * ini_next() - read a section's heading or a setting
 * @ini: the reader
 *
 * Return: false at the end, or after setting @ini->error.
 */
bool ini_next(struct ini *ini)
{
	if ((!ini->line && !start(ini)) || !skip_comments(ini))
		return false;
	ini->key = NULL;
	if (ini->text[ini->at] == '[') {
		ini->at++;
		ini->section = trim(take_until(ini, "]"));
		if (!ini->text[ini->at++])
			return reject(ini, "a heading without its ']'");
		return !ini->error;
	}
	ini->key = trim(take_until(ini, "=:"));
	if (!ini->text[ini->at++])
		return reject(ini, "a line without '='");
	if (!*ini->key)
		return reject(ini, "a setting without a key");
	return take_value(ini);
}
