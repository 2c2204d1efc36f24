/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes any bytes so that each reader takes them as text and nothing else. */
#ifndef TOOL_QUOTE_H
#define TOOL_QUOTE_H

#include <stdio.h>

void quote_csv(FILE *stream, const char *text);
void quote_gnuplot(FILE *stream, const char *text);

#endif /* TOOL_QUOTE_H */
