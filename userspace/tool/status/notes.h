/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints warnings, and numbered notes on obstacles. */
#ifndef TOOL_NOTES_H
#define TOOL_NOTES_H

#include <stddef.h>

#include "availability.h"

/* The obstacles met so far, each once; the report refers to them by number. */
struct notes {
	struct obstacle *list;
	size_t count;
};

void print_line(const char *text);
void print_wrapped(const char *lead, const char *text);
void print_obstacle(const char *lead, struct obstacle obstacle);
size_t note_number(struct notes *notes, struct obstacle obstacle);
void print_notes(const struct notes *notes);

#endif /* TOOL_NOTES_H */
