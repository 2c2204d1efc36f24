// SPDX-License-Identifier: GPL-2.0-only
/* Prints warnings, and numbered notes on obstacles. */
#include <string.h>

#include "../common/system.h"
#include "notes.h"

#define LINE_WIDTH 79

size_t note_number(struct notes *notes, struct obstacle obstacle)
{
	size_t i;

	for (i = 0; i < notes->count; i++)
		if (!strcmp(notes->list[i].cause, obstacle.cause))
			return i + 1;
	notes->list = xreallocarray(notes->list, i + 1, sizeof(obstacle));
	notes->list[i] = obstacle;
	return ++notes->count;
}

void print_line(const char *text)
{
	print_visible(stdout, text);
	putchar('\n');
}

/* Print @lead, a blank and @text; further lines are indented by four. */
void print_wrapped(const char *lead, const char *text)
{
	char *words = system_string("%s", text), *word;
	size_t column = printf("%s", lead);

	while ((word = strsep(&words, " "))) {
		if (column + 1 + strlen(word) > LINE_WIDTH)
			column = printf("\n   ") - 1;
		putchar(' ');
		print_visible(stdout, word);
		column += 1 + strlen(word);
	}
	putchar('\n');
}

/* The cause is wrapped, but a command stays on one line, to be copied. */
void print_obstacle(const char *lead, struct obstacle obstacle)
{
	if (obstacle.cause)
		print_wrapped(lead, obstacle.cause);
	if (obstacle.next)
		print_line(system_string("    Next: %s", obstacle.next));
}

void print_notes(const struct notes *notes)
{
	size_t i;

	for (i = 0; i < notes->count; i++) {
		putchar('\n');
		print_obstacle(system_string("[%zu]", i + 1), notes->list[i]);
	}
}
