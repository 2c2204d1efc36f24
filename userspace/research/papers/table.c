// SPDX-License-Identifier: GPL-2.0-only
/* Tables in reStructuredText's simple form. */
#include <stdarg.h>

#include "papers.h"

#define MAX_COLUMNS 12
#define MAX_ROW 512

static char (*rows)[MAX_ROW];
static size_t row_count;
static int widths[MAX_COLUMNS];

/* Return: the next cell, or NULL after the row's last. */
static const char *next_cell(const char *cell, int *len)
{
	*len = strcspn(cell, "\t");
	return cell[*len] ? cell + *len + 1 : NULL;
}

void table_row(const char *format, ...)
{
	const char *cell;
	va_list args;
	int len, i;

	rows = xreallocarray(rows, row_count + 1, sizeof(*rows));
	va_start(args, format);
	vsnprintf(rows[row_count], sizeof(*rows), format, args);
	va_end(args);

	cell = rows[row_count++];
	for (i = 0; cell && i < MAX_COLUMNS; i++) {
		cell = next_cell(cell, &len);
		widths[i] = max(widths[i], len);
	}
}

static void print_rule(void)
{
	int i, left;

	fputs("  ", stdout);
	for (i = 0; i < MAX_COLUMNS && widths[i]; i++) {
		fputs(i ? "  " : " ", stdout);
		for (left = widths[i]; left; left--)
			putchar('=');
	}
	putchar('\n');
}

/* The first column has names, and the others numbers. */
static void print_row(const char *cell)
{
	const char *next;
	int len, i;

	for (i = 0; cell && i < MAX_COLUMNS; i++, cell = next) {
		next = next_cell(cell, &len);
		printf(i ? "  %*.*s" : "   %-*.*s", widths[i], len, cell);
	}
	putchar('\n');
}

void table_print(const char *title)
{
	size_t i;

	printf(".. table:: %s\n\n", title);
	for (i = 0; i < row_count; i++) {
		if (i < 2)
			print_rule();
		print_row(rows[i]);
	}
	print_rule();
	putchar('\n');
	row_count = 0;
	memset(widths, 0, sizeof(widths));
}
