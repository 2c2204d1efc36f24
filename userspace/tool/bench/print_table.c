// SPDX-License-Identifier: GPL-2.0-only
/* The figures as tables for people. */
#include <math.h>

#include "../common/args.h"
#include "../common/message.h"
#include "figures.h"

static int name_width(const struct bench *bench)
{
	size_t width = strlen("algorithm"), i;

	for (i = 0; i < bench->contender_count; i++)
		width = max(width, strlen(bench->contenders[i].name));
	return width;
}

static void put_cell(int width, int decimals, double value)
{
	if (isfinite(value))
		printf(" %*.*f", width, decimals, value);
	else
		printf(" %*s", width, "-");
}

static void put_times(const struct figures *figures,
		      const struct figures *baseline, enum cache_state state)
{
	size_t i;

	for (i = 0; i < DIRECTIONS; i++) {
		const struct spread *us = &figures->us[state][i];
		double times[] = { us->mean, us->p50, us->p99, us->worst };
		size_t cell;

		putchar(' ');
		for (cell = 0; cell < ARRAY_SIZE(times); cell++)
			put_cell(6, times[cell] < 9.995 ? 2 : times[cell] < 999,
				 times[cell]);
		put_cell(6, 2, us->mean / baseline->us[state][i].mean);
	}
	putchar('\n');
}

static void print_figures(const struct bench *bench,
			  const struct block_range *range,
			  enum cache_state state)
{
	static const char times[] = "    mean    p50    p99  worst  ratio";
	const char *sizes = state == WARM ? "    bytes  ratio    raw" : "";
	struct figures baseline = figures_of(bench, bench->baseline, range);
	int width = name_width(bench);
	size_t i;

	printf("%*s    %-36s%s\n", width + (int)strlen(sizes), "",
	       "compress, us", "decompress, us");
	printf("%-*s%s%s%s\n", width, "algorithm", sizes, times, times);
	for (i = 0; i < bench->contender_count; i++) {
		const struct contender *contender = &bench->contenders[i];
		struct figures figures = figures_of(bench, contender, range);

		printf("%-*s", width, contender->name);
		if (state == WARM)
			printf(" %8.1f %6.3f %6llu", figures.bytes_per_block,
			       figures.bytes_per_block /
				       baseline.bytes_per_block,
			       figures.raw_blocks);
		put_times(&figures, &baseline, state);
	}
}

static void print_range(const struct bench *bench,
			const struct block_range *range)
{
	putchar('\n');
	print_visible(stdout, range->name ?: "All files");
	printf(": %zu block%s", range->count, range->count == 1 ? "" : "s");
	if (range->same_filled)
		printf(", and %zu same-filled left out", range->same_filled);
	putchar('\n');
	print_figures(bench, range, WARM);
}

static void put_size(size_t size)
{
	printf(" %10s", size == UNKNOWN_SIZE ? "-" : format_size(size).text);
}

static void print_resources(const struct bench *bench)
{
	int width = name_width(bench);
	size_t i, step;

	printf("\nMemory%s\n%-*s    context     tables",
	       bench->thread_steps ? ", and MB/s to compress and decompress" :
				     "",
	       width, "algorithm");
	for (step = 0; step < bench->thread_steps; step++)
		printf(" %8u thread%c", bench->threads[step], step ? 's' : ' ');
	putchar('\n');
	for (i = 0; i < bench->contender_count; i++) {
		const struct contender *contender = &bench->contenders[i];

		printf("%-*s", width, contender->name);
		put_size(contender->context_size);
		put_size(contender->table_size);
		for (step = 0; step < bench->thread_steps; step++)
			printf(" %8.0f %7.0f",
			       contender->throughput[step][COMPRESS] / 1e6,
			       contender->throughput[step][DECOMPRESS] / 1e6);
		putchar('\n');
	}
}

void print_table(const struct bench *bench)
{
	size_t i;

	printf("%s, %s vector code. Figures are for a block of %s; ratios are to %s.\n",
	       processor_name(), zdense_vector_usable() ? "with" : "without",
	       format_size(bench->block_size).text, bench->baseline->name);
	if (bench->parameters)
		printf("Parameters: %s\n", bench->parameters);
	for (i = 0; i < bench->file_count; i++)
		print_range(bench, &bench->files[i]);
	if (bench->file_count > 1)
		print_range(bench, &bench->total);
	if (bench->cold_blocks) {
		printf("\nWith cold caches: up to %zu blocks of each file\n",
		       bench->cold_blocks);
		print_figures(bench, &bench->total, COLD);
	}
	print_resources(bench);
}
