/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns any bytes into valid UTF-8. */
#ifndef TOOL_UTF8_H
#define TOOL_UTF8_H

#include <stdio.h>

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

void put_utf8(FILE *stream, const char *text,
	      void (*put_ascii)(FILE *stream, char ascii));

#endif /* TOOL_UTF8_H */
