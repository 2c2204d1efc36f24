/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the papers' experiments share. An experiment prints tables in
 * reStructuredText, which also go into Documentation/internals/papers.rst.
 */
#ifndef PAPERS_H
#define PAPERS_H

#include <zdense.h>
#include <zdense_shim.h>

#include "../../../module/core/sample.h"
#include "../../tool/common/message.h"

/* From Debian's base-files and libstb-dev. */
#define PROSE_FILE "/usr/share/common-licenses/GPL-3"
#define C_SOURCE_FILE "/usr/include/stb/stb_image.h"

/* Each has a row in main.c. */
void bwt_rle_experiment(void);
void csn_experiment(void);
void dp_flip_experiment(void);
void labels_experiment(void);
void lzmq_experiment(void);

/* Bytes from malloc(); all zero is none. */
struct data {
	u8 *bytes;
	size_t len;
};

void data_append(struct data *data, const void *bytes, size_t len);
__printf(2, 3) void data_printf(struct data *data, const char *format, ...);
struct data data_from_file(const char *path);

/* What a fixed shell @command prints, given @input or, if that is NULL, none. */
struct data data_from_command(const char *command, const struct data *input);

/* The files named on the command line after "--", ending with NULL. */
extern char **further_files;

/* A seeded number from @low to @high. */
static inline int random_between(u64 *seed, int low, int high)
{
	return low + zd_random(seed) % (high - low + 1);
}

/*
 * The size of @data in blocks of 64 KiB, each of which is decoded and compared.
 * @name is one of our algorithms, which takes the @options, or a peer.
 */
size_t coded_size(const char *name, const struct data *data,
		  const struct zdense_options *options);

/* Tabs part a row's cells. The first row is the heading. */
__printf(1, 2) void table_row(const char *format, ...);
void table_print(const char *title);

/* If a claim that the page makes does not hold, say so, and fail at the end. */
void check_claim(bool holds, const char *claim);

#endif /* PAPERS_H */
