/* SPDX-License-Identifier: GPL-2.0-only */
/* Fits a few byte tables to many contexts. */
#ifndef POOL_H
#define POOL_H

#include "train.h"

/**
 * struct row - one context
 * @counts: how often it saw each of 256 symbols
 * @table: where the number of its table goes
 */
struct row {
	const double *counts;
	u8 *table;
};

/**
 * struct family - contexts that may share tables
 * @symbols: the size of their alphabet
 * @tables: how many tables they get
 * @rows: the contexts
 * @row_count: their number
 */
struct family {
	u32 symbols;
	u32 tables;
	struct row *rows;
	u32 row_count;
};

/* Cluster the rows, and fill the pool's tables from @first on. */
void fit_family(const struct family *family, u32 first);

#endif /* POOL_H */
