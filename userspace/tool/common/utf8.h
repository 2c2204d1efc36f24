/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks UTF-8, and turns any bytes into it. */
#ifndef TOOL_UTF8_H
#define TOOL_UTF8_H

#include <stdio.h>

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

size_t utf8_span(const char *text);
void put_utf8(FILE *stream, const char *text,
	      void (*put_ascii)(FILE *stream, char ascii));

#endif /* TOOL_UTF8_H */
