/* SPDX-License-Identifier: GPL-2.0-only */
/* The library's table files, printed from the arrays as they stand. */
#ifndef TABLE_FILE_H
#define TABLE_FILE_H

#include <stdbool.h>
#include <stdio.h>

/**
 * struct table_file - one generated file
 * @name: its name in the tree
 * @header: declares its arrays, and lies beside it
 * @frozen: decoders read it, so it is part of the format
 * @write_arrays: prints them
 */
struct table_file {
	const char *name;
	const char *header;
	bool frozen;
	void (*write_arrays)(FILE *out);
};

extern const struct table_file rank_tables, rans_tables, classifier_tables,
	mixer_tables, step_tables, huffman_tables, fast_classifier_tables;

/* Write @file into @directory, or exit with a message. */
void write_table_file(const struct table_file *file, const char *directory);

#endif /* TABLE_FILE_H */
