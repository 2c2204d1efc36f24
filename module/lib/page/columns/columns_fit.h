/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder's choices for method 11. No decoder depends on how they are made. */
#ifndef ZD_COLUMNS_FIT_H
#define ZD_COLUMNS_FIT_H

#include "columns.h"

#define ZD_MIN_RECORDS 8
#define ZD_MAX_SAMPLED_ROWS 255

/**
 * struct zd_verdict - how a predictor does on a column
 * @price: of a residual, on average
 * @predictor: the predictor
 */
struct zd_verdict {
	u8 price;
	u8 predictor;
};

/**
 * struct zd_column_verdicts - the best predictors for a column
 * @alone: among those that need no other column
 * @with_neighbour: among all, for each direction
 */
struct zd_column_verdicts {
	struct zd_verdict alone;
	struct zd_verdict with_neighbour[2];
};

/**
 * struct zd_column_fitter - memory for zd_fit_columns()
 * @rows: the size of a column's sample
 * @sample: its residuals
 * @counts: how often each value is among those
 * @gains: for each count, what one more adds to count * log2(count)
 * @verdicts: for each column, counting from the block's first byte
 */
struct zd_column_fitter {
	u32 rows;
	u8 sample[ZD_MAX_SAMPLED_ROWS];
	u8 counts[256];
	u32 gains[ZD_MAX_SAMPLED_ROWS];
	struct zd_column_verdicts verdicts[ZD_MAX_RECORD];
};

/**
 * zd_fit_columns() - choose the direction, and how each column is coded
 * @fitter: memory to work in
 * @columns: has the record's length, and gets the rest
 * @block: the block
 * @residuals: room for as many bytes as it has
 * @rival: the length to beat
 *
 * Return: false, with @columns unfinished, if that looks out of reach.
 */
bool zd_fit_columns(struct zd_column_fitter *fitter, struct zd_columns *columns,
		    const struct zd_block *block, u8 *residuals, u32 rival);

#endif /* ZD_COLUMNS_FIT_H */
