// SPDX-License-Identifier: GPL-2.0-only
/* CSV and JSON. Both have a row for each file and algorithm. */
#include <math.h>

#include "../common/json.h"
#include "figures.h"
#include "quote.h"

static const char *const direction_names[] = { "compress", "decompress" };

enum style {
	CSV_HEADING,
	CSV_ROW,
	JSON_ROW
};

/* What was not measured is NAN, and comes out empty or null. */
static void put_number(enum style style, const char *prefix, const char *name,
		       int decimals, double value)
{
	if (style == CSV_HEADING) {
		printf(",%s%s", prefix, name);
		return;
	}
	putchar(',');
	if (style == JSON_ROW)
		printf(" \"%s%s\": ", prefix, name);
	if (isfinite(value))
		printf("%.*f", decimals, value);
	else if (style == JSON_ROW)
		fputs("null", stdout);
}

static void put_size(enum style style, const char *name, size_t size)
{
	put_number(style, "", name, 0,
		   size == UNKNOWN_SIZE ? NAN : (double)size);
}

static void put_times(enum style style, enum cache_state state,
		      enum direction direction, const struct figures *figures,
		      const struct figures *baseline)
{
	const struct spread *us = &figures->us[state][direction];
	char prefix[32];

	snprintf(prefix, sizeof(prefix), "%s%s_", state == COLD ? "cold_" : "",
		 direction_names[direction]);
	put_number(style, prefix, "mean_us", 3, us->mean);
	put_number(style, prefix, "p50_us", 3, us->p50);
	put_number(style, prefix, "p99_us", 3, us->p99);
	put_number(style, prefix, "worst_us", 3, us->worst);
	put_number(style, prefix, "ratio", 4,
		   us->mean / baseline->us[state][direction].mean);
}

static void put_scaling(enum style style, const struct bench *bench,
			const struct contender *contender, bool measured)
{
	size_t i;

	for (i = 0; i < bench->thread_steps * DIRECTIONS; i++) {
		size_t step = i / DIRECTIONS, direction = i % DIRECTIONS;
		double rate = contender->throughput[step][direction];
		char name[32];

		snprintf(name, sizeof(name), "_mb_s_threads_%u",
			 bench->threads[step]);
		put_number(style, direction_names[direction], name, 1,
			   measured ? rate / 1e6 : NAN);
	}
}

static void put_figures(enum style style, const struct bench *bench,
			const struct contender *contender,
			const struct block_range *range)
{
	struct figures figures = figures_of(bench, contender, range);
	struct figures baseline = figures_of(bench, bench->baseline, range);
	size_t state, direction;

	put_size(style, "block_size", bench->block_size);
	put_size(style, "blocks", range->count);
	put_size(style, "same_filled_blocks", range->same_filled);
	put_size(style, "raw_blocks", figures.raw_blocks);
	put_number(style, "", "plain_bytes", 0, figures.plain_bytes);
	put_number(style, "", "coded_bytes", 0, figures.coded_bytes);
	put_number(style, "", "bytes_per_block", 1, figures.bytes_per_block);
	put_number(style, "", "bytes_ratio", 4,
		   figures.bytes_per_block / baseline.bytes_per_block);
	for (state = 0; state < CACHE_STATES; state++)
		for (direction = 0; direction < DIRECTIONS; direction++)
			put_times(style, state, direction, &figures, &baseline);
	put_size(style, "context_bytes", contender->context_size);
	put_size(style, "table_bytes", contender->table_size);
	put_scaling(style, bench, contender, !range->name);
}

/* Row @row's range: each file in turn, and the total after them. */
static const struct block_range *range_of_row(const struct bench *bench,
					      size_t row)
{
	size_t file = row / bench->contender_count;

	return file < bench->file_count ? &bench->files[file] : &bench->total;
}

static size_t row_count(const struct bench *bench)
{
	return (bench->file_count + 1) * bench->contender_count;
}

void print_csv(const struct bench *bench)
{
	size_t row;

	fputs("file,algorithm,baseline", stdout);
	put_figures(CSV_HEADING, bench, bench->baseline, &bench->total);
	putchar('\n');
	for (row = 0; row < row_count(bench); row++) {
		const struct block_range *range = range_of_row(bench, row);
		const struct contender *contender =
			&bench->contenders[row % bench->contender_count];

		quote_csv(stdout, range->name ?: "");
		putchar(',');
		quote_csv(stdout, contender->name);
		putchar(',');
		quote_csv(stdout, bench->baseline->name);
		put_figures(CSV_ROW, bench, contender, range);
		putchar('\n');
	}
}

/* For each method that the algorithm chose: its blocks, and the baseline's size. */
static void put_methods(const struct bench *bench,
			const struct contender *contender,
			const struct block_range *range)
{
	struct {
		u64 blocks, coded, baseline;
	} sums[U8_MAX + 1] = {};
	const char *separator = "";
	size_t i;

	for (i = range->first; i < range->first + range->count; i++) {
		u8 method = contender->method[i];

		sums[method].blocks++;
		sums[method].coded += stored_len(bench, contender, i);
		sums[method].baseline += stored_len(bench, bench->baseline, i);
	}
	fputs(", \"methods\": [", stdout);
	for (i = 0; i < ARRAY_SIZE(sums); i++) {
		if (!sums[i].blocks)
			continue;
		printf("%s{\"method\": %zu, \"blocks\": %llu, \"coded_bytes\": %llu, \"baseline_bytes\": %llu}",
		       separator, i, sums[i].blocks, sums[i].coded,
		       sums[i].baseline);
		separator = ", ";
	}
	putchar(']');
}

void print_json(const struct bench *bench)
{
	size_t row;

	fputs("{\n\"version\": \"" ZDENSE_VERSION "\",\n\"processor\": ",
	      stdout);
	quote_json(stdout, processor_name());
	printf(",\n\"vector\": %s,\n\"passes\": %u,\n\"baseline\": ",
	       zdense_vector_usable() ? "true" : "false", bench->passes);
	quote_json(stdout, bench->baseline->name);
	fputs(",\n\"parameters\": ", stdout);
	quote_json(stdout, bench->parameters ?: "");
	fputs(",\n\"results\": [", stdout);
	for (row = 0; row < row_count(bench); row++) {
		const struct block_range *range = range_of_row(bench, row);
		const struct contender *contender =
			&bench->contenders[row % bench->contender_count];

		printf("%s\n{\"file\": ", row ? "," : "");
		if (range->name)
			quote_json(stdout, range->name);
		else
			fputs("null", stdout);
		fputs(", \"algorithm\": ", stdout);
		quote_json(stdout, contender->name);
		put_figures(JSON_ROW, bench, contender, range);
		if (contender->method)
			put_methods(bench, contender, range);
		putchar('}');
	}
	puts("\n]\n}");
}
