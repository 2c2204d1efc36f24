// SPDX-License-Identifier: GPL-2.0-only
/* Prints arrays as C. */
#include "write_array.h"

#define LINE_WIDTH 80
#define TABS "\t\t\t\t\t\t"

/* A row of up to this many elements shares a line with its label. */
#define SHORT_ROW 8

static const struct {
	const char *name;
	size_t size;
} types[] = {
	[ELEMENT_U8] = { "u8", sizeof(u8) },
	[ELEMENT_U16] = { "u16", sizeof(u16) },
	[ELEMENT_S16] = { "s16", sizeof(s16) },
};

static int element(const void *values, enum element_type type, size_t index)
{
	if (type == ELEMENT_U8)
		return ((const u8 *)values)[index];
	if (type == ELEMENT_U16)
		return ((const u16 *)values)[index];
	return ((const s16 *)values)[index];
}

void write_elements(FILE *out, const void *values, enum element_type type,
		    size_t count, int depth)
{
	int column = 0;
	size_t i;

	for (i = 0; i < count; i++) {
		char text[16];
		int width = sprintf(text, "%d,", element(values, type, i));

		if (column && column + 1 + width <= LINE_WIDTH) {
			column += fprintf(out, " %s", text);
			continue;
		}
		fprintf(out, "%s%.*s%s", i ? "\n" : "", depth, TABS, text);
		column = 8 * depth + width;
	}
	fputc('\n', out);
}

static void write_label(FILE *out, const struct axis *axis, size_t index)
{
	const struct part *part = axis->parts;

	if (!part) {
		fprintf(out, " /* %s %zu */\n", axis->name, index);
		return;
	}
	while (part[1].name && part[1].first <= index)
		part++;
	fprintf(out, " /* %s + %zu */\n", part->name, index - part->first);
}

void write_rows(FILE *out, const void *values, enum element_type type,
		const struct axis *axis, int depth)
{
	size_t row_size = types[type].size, row, i;

	if (!axis[1].len) {
		write_elements(out, values, type, axis->len, depth);
		return;
	}
	for (i = 1; axis[i].len; i++)
		row_size *= axis[i].len;
	for (row = 0; row < axis->len; row++, values += row_size) {
		fprintf(out, "%.*s{", depth, TABS);
		if (!axis[2].len && axis[1].len <= SHORT_ROW) {
			for (i = 0; i < axis[1].len; i++)
				fprintf(out, " %d,", element(values, type, i));
			fputs(" },", out);
			write_label(out, axis, row);
		} else {
			write_label(out, axis, row);
			write_rows(out, values, type, axis + 1, depth + 1);
			fprintf(out, "%.*s},\n", depth, TABS);
		}
	}
}

void write_array(FILE *out, const char *declarator, const void *values,
		 enum element_type type, const struct axis *axes)
{
	fprintf(out, "const %s %s = {\n", types[type].name, declarator);
	write_rows(out, values, type, axes, 1);
	fputs("};\n", out);
}
