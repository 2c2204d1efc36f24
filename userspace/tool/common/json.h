/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes JSON that is valid whatever bytes its strings hold. */
#ifndef TOOL_JSON_H
#define TOOL_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/**
 * struct json - a document being written; the caller sets only @stream
 * @stream: where it goes
 * @depth: how many objects and arrays are open
 * @has_member: the innermost of them is not empty
 */
struct json {
	FILE *stream;
	unsigned int depth;
	bool has_member;
};

/*
 * @key names a member of an object. It is NULL for an element of an array, and
 * for the outermost value. A NULL string, an infinity and a NAN come out null.
 */
void json_begin_object(struct json *json, const char *key);
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *key);
void json_end_array(struct json *json);
void json_string(struct json *json, const char *key, const char *text);
void json_integer(struct json *json, const char *key, uint64_t value);
void json_number(struct json *json, const char *key, int decimals,
		 double value);
void json_bool(struct json *json, const char *key, bool value);
void json_null(struct json *json, const char *key);

/* One string, for those who lay out a document themselves. */
void quote_json(FILE *stream, const char *text);

#endif /* TOOL_JSON_H */
