/* SPDX-License-Identifier: GPL-2.0-only */
/* A run's figures, and the forms that they are printed in. */
#ifndef TOOL_FIGURES_H
#define TOOL_FIGURES_H

#include "bench.h"

/* Microseconds a block; all NAN if no block was timed. */
struct spread {
	double mean;
	double p50;
	double p99;
	double worst;
};

/**
 * struct figures - one algorithm on one range of blocks
 * @plain_bytes: their length
 * @coded_bytes: their coded length, with raw blocks at their plain length
 * @raw_blocks: how many would be stored raw
 * @bytes_per_block: @coded_bytes for each block size of @plain_bytes
 * @us: the times
 */
struct figures {
	u64 plain_bytes;
	u64 coded_bytes;
	u64 raw_blocks;
	double bytes_per_block;
	struct spread us[CACHE_STATES][DIRECTIONS];
};

static inline double to_us(double ns)
{
	return ns / 1000;
}

/* figures.c */
struct spread spread_of(const u32 *ns, const struct block_range *range);
u32 stored_len(const struct bench *bench, const struct contender *contender,
	       size_t index);
struct figures figures_of(const struct bench *bench,
			  const struct contender *contender,
			  const struct block_range *range);
const char *processor_name(void);

/* print_table.c, print_data.c and chart.c */
void print_table(const struct bench *bench);
void print_csv(const struct bench *bench);
void print_json(const struct bench *bench);
void check_chart_path(const char *path);
void draw_chart(const struct bench *bench, const char *path);

#endif /* TOOL_FIGURES_H */
