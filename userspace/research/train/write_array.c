// SPDX-License-Identifier: GPL-2.0-only
/* Prints arrays as C. */
#include "train.h"

#define LINE_WIDTH 80
#define TABS "\t\t\t\t\t\t"

size_t shape_volume(const size_t *shape)
{
	size_t volume = 1;

	while (*shape)
		volume *= *shape++;
	return volume;
}

static u32 element(const void *values, size_t element_size, size_t index)
{
	if (element_size == 1)
		return ((const u8 *)values)[index];
	if (element_size == 2)
		return ((const u16 *)values)[index];
	return ((const u32 *)values)[index];
}

void write_elements(FILE *out, const void *values, size_t element_size,
		    size_t count, int depth)
{
	int column = 0;
	size_t i;

	for (i = 0; i < count; i++) {
		char text[16];
		int width = sprintf(text, element_size == 4 ? "0x%08x," : "%u,",
				    element(values, element_size, i));

		if (column && column + 1 + width <= LINE_WIDTH) {
			column += fprintf(out, " %s", text);
			continue;
		}
		fprintf(out, "%s%.*s%s", i ? "\n" : "", depth, TABS, text);
		column = 8 * depth + width;
	}
	fputc('\n', out);
}

static void write_rows(FILE *out, const u8 *values, size_t element_size,
		       const size_t *shape, int depth)
{
	size_t row_size = element_size * shape_volume(shape + 1), i;

	if (!shape[1]) {
		write_elements(out, values, element_size, shape[0], depth);
		return;
	}
	for (i = 0; i < shape[0]; i++) {
		fprintf(out, "%.*s{\n", depth, TABS);
		write_rows(out, values + i * row_size, element_size, shape + 1,
			   depth + 1);
		fprintf(out, "%.*s},\n", depth, TABS);
	}
}

void write_array(FILE *out, const char *declaration, const void *values,
		 size_t element_size, const size_t *shape)
{
	assert(element_size == 1 || element_size == 2 || element_size == 4);
	fprintf(out, "\n%s = {\n", declaration);
	write_rows(out, values, element_size, shape, 1);
	fputs("};\n", out);
}
