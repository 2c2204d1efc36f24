/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The table trainer. A model is a function that fits the library's arrays to
 * the corpus, and a table file that prints them, with a row in main.c. The
 * result must depend on the corpus alone, and hold statistics only, never
 * captured bytes.
 */
#ifndef TRAIN_H
#define TRAIN_H

#include "../../../module/core/sample.h"
#include "../../../module/lib/arch/arch.h"

#define TRAIN_PAGE_SIZE 4096

/**
 * struct program - the pages of one *.pages file
 * @bytes: the pages, one after another
 * @pages: their number, at least 1
 */
struct program {
	u8 *bytes;
	size_t pages;
};

/**
 * struct corpus - the training set
 * @programs: those of each directory in turn, sorted by the files' names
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

/* released.c: fill in the rANS tables and their classifier as module/lib has them. */
void load_released_tables(void);

/* The models. */
void train_bwt_rans(const struct corpus *corpus);
void train_page_rans(const struct corpus *corpus);
void train_page_classifier(const struct corpus *corpus);
void train_page_fast(const struct corpus *corpus);
void train_fast_classifier(const struct corpus *corpus);
void train_page_mixer(const struct corpus *corpus);
void train_pack_blender(const struct corpus *corpus);

#endif /* TRAIN_H */
