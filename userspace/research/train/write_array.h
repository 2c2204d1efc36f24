/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints arrays of integers as C, with a label on each row. */
#ifndef WRITE_ARRAY_H
#define WRITE_ARRAY_H

#include <stdio.h>

#include "../../../module/lib/platform.h"

/**
 * struct part - rows that the library has a name for
 * @first: the index of the first
 * @name: the expression for that index
 */
struct part {
	size_t first;
	const char *name;
};

/* clang-format off */
#define PART(first) { first, #first }

/* clang-format on */

/**
 * struct axis - a dimension of an array
 * @len: its length; 0 ends a list of axes
 * @name: what an index means; the last axis needs none
 * @parts: in place of @name, its parts in rising order, and then an empty one
 */
struct axis {
	size_t len;
	const char *name;
	const struct part *parts;
};

enum element_type {
	ELEMENT_U8,
	ELEMENT_U16,
	ELEMENT_S16
};

/* Print @count elements, in lines that are @depth tabs in. */
void write_elements(FILE *out, const void *values, enum element_type type,
		    size_t count, int depth);

/* Print the rows of an array that has at least two @axes, @depth tabs in. */
void write_rows(FILE *out, const void *values, enum element_type type,
		const struct axis *axes, int depth);

#define WRITE_ROWS(out, array, type, depth, ...)                               \
	write_rows(out, array, type, (const struct axis[]){ __VA_ARGS__, {} }, \
		   depth)

/**
 * write_array() - print the definition of a constant array
 * @out: the table file
 * @declarator: what stands between the elements' type and the equals sign
 * @values: the elements
 * @type: their type
 * @axes: at least two, the outermost first
 */
void write_array(FILE *out, const char *declarator, const void *values,
		 enum element_type type, const struct axis *axes);

/* WRITE_ARRAY(out, zd_x, "[3][16]", ELEMENT_U8, { 3, "set" }, { 16 }) */
#define WRITE_ARRAY(out, array, bounds, type, ...)   \
	write_array(out, #array bounds, array, type, \
		    (const struct axis[]){ __VA_ARGS__, {} })

#endif /* WRITE_ARRAY_H */
