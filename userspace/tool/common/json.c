// SPDX-License-Identifier: GPL-2.0-only
/* Writes JSON that is valid whatever bytes its strings hold. */
#include <inttypes.h>
#include <math.h>

#include "json.h"
#include "utf8.h"

#define INDENT 2

static void put_escaped(FILE *stream, char ascii)
{
	if (ascii < ' ' || ascii == '"' || ascii == '\\' || ascii == 0x7f)
		fprintf(stream, "\\u%04x", ascii);
	else
		fputc(ascii, stream);
}

void quote_json(FILE *stream, const char *text)
{
	fputc('"', stream);
	put_utf8(stream, text, put_escaped);
	fputc('"', stream);
}

static void new_line(const struct json *json)
{
	fprintf(json->stream, "\n%*s", INDENT * json->depth, "");
}

static void begin_value(struct json *json, const char *key)
{
	if (json->has_member)
		fputc(',', json->stream);
	if (json->depth)
		new_line(json);
	if (key) {
		quote_json(json->stream, key);
		fputs(": ", json->stream);
	}
	json->has_member = true;
}

static void begin_container(struct json *json, const char *key, char bracket)
{
	begin_value(json, key);
	fputc(bracket, json->stream);
	json->depth++;
	json->has_member = false;
}

static void end_container(struct json *json, char bracket)
{
	json->depth--;
	if (json->has_member)
		new_line(json);
	fputc(bracket, json->stream);
	json->has_member = true;
	if (!json->depth)
		fputc('\n', json->stream);
}

void json_begin_object(struct json *json, const char *key)
{
	begin_container(json, key, '{');
}

void json_end_object(struct json *json)
{
	end_container(json, '}');
}

void json_begin_array(struct json *json, const char *key)
{
	begin_container(json, key, '[');
}

void json_end_array(struct json *json)
{
	end_container(json, ']');
}

void json_null(struct json *json, const char *key)
{
	begin_value(json, key);
	fputs("null", json->stream);
}

void json_string(struct json *json, const char *key, const char *text)
{
	begin_value(json, key);
	if (text)
		quote_json(json->stream, text);
	else
		fputs("null", json->stream);
}

void json_integer(struct json *json, const char *key, uint64_t value)
{
	begin_value(json, key);
	fprintf(json->stream, "%" PRIu64, value);
}

void json_number(struct json *json, const char *key, int decimals, double value)
{
	begin_value(json, key);
	if (isfinite(value))
		fprintf(json->stream, "%.*f", decimals, value);
	else
		fputs("null", json->stream);
}

void json_bool(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	fputs(value ? "true" : "false", json->stream);
}
