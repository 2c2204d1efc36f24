/* SPDX-License-Identifier: GPL-2.0-only */
/* Fits a few byte tables to many contexts. */
#ifndef POOL_H
#define POOL_H

#include "train.h"

/**
 * struct family - contexts that may share tables
 * @symbols: the size of their alphabet
 * @tables: how many tables they get
 * @counts: a row for each context: how often it saw each symbol
 * @table_of: gets each row's table
 * @row_count: their number
 */
struct family {
	u32 symbols;
	u32 tables;
	const double (*counts)[256];
	u8 *table_of;
	u32 row_count;
};

/* Cluster the rows, and fill the pool's tables from @first on. */
void fit_family(const struct family *family, u32 first);

#endif /* POOL_H */
