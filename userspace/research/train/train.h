/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The table trainer. A model is a function that counts symbols in the corpus
 * and prints C arrays, with a row in main.c. Its output must depend on the
 * corpus alone, and hold statistics only, never captured bytes.
 */
#ifndef TRAIN_H
#define TRAIN_H

#include <stdio.h>

#include "../../../module/core/sample.h"
#include "../../../module/lib/arch/arch.h"

#define TRAIN_PAGE_SIZE 4096

/**
 * struct program - the pages of one NAME.pages file
 * @name: NAME
 * @bytes: the pages, one after another
 * @pages: their number, at least 1
 */
struct program {
	char *name;
	u8 *bytes;
	size_t pages;
};

/**
 * struct corpus - the training set
 * @programs: those of each directory in turn, sorted by name
 * @count: their number, at least 1
 */
struct corpus {
	struct program *programs;
	size_t count;
};

/* corpus.c. Like all helpers here, these exit with a message on failure. */
void corpus_load(struct corpus *corpus, char *directories);
void corpus_free(struct corpus *corpus);
void *zeroed_array(size_t count, size_t size);

/* Copy a page as a codec sees it: aligned, amid zeros. Valid until next call. */
u8 *staged_page(const struct program *program, size_t page);

/*
 * counts.c: share @total slots among @symbols symbols so that coding @counts
 * takes the fewest bits. Every symbol gets at least one slot.
 */
void normalise_counts(const u64 *counts, u32 symbols, u32 total, u32 *slots);

/* Shares of @total as running sums. A symbol may get none. */
void counts_to_sums(const double *counts, u32 symbols, u32 total, u16 *sums);

/* Print elements of 1, 2 or 4 bytes, in lines that are @depth tabs in. */
void write_elements(FILE *out, const void *values, size_t element_size,
		    size_t count, int depth);

/**
 * write_array() - print the definition of an array of unsigned integers
 * @out: the table file
 * @declaration: all that precedes the equals sign
 * @values: the elements
 * @element_size: 1, 2 or 4
 * @shape: the length of each dimension, outermost first, and then 0
 */
void write_array(FILE *out, const char *declaration, const void *values,
		 size_t element_size, const size_t *shape);

/* WRITE_ARRAY(out, "const u8 zd_x[3][16]", x, 3, 16), where x is an array. */
#define WRITE_ARRAY(out, declaration, array, ...)                     \
	write_array(out, declaration, array,                          \
		    sizeof(array) / shape_volume(SHAPE(__VA_ARGS__)), \
		    SHAPE(__VA_ARGS__))
#define SHAPE(...) ((const size_t[]){ __VA_ARGS__, 0 })
size_t shape_volume(const size_t *shape);

/* The models. */
void train_bwt_rans(const struct corpus *corpus, FILE *out);
void train_page_rans(const struct corpus *corpus, FILE *out);
void train_page_classifier(const struct corpus *corpus, FILE *out);
void train_page_mixer(const struct corpus *corpus, FILE *out);

#endif /* TRAIN_H */
