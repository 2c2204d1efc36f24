// SPDX-License-Identifier: GPL-2.0-only
/* zdense bench: sizes and times of our algorithms beside their peers. */
#include <sched.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "../common/message.h"
#include "figures.h"

#define DEFAULT_FILE_BYTES (64 << 20)
#define MAX_BLOCKS (1 << 20)
/* A branch predictor can learn less input than this by heart. */
#define LEARNABLE_BYTES (256 << 10)

static const char help[] =
	"Usage: zdense bench [OPTION]... FILE...\n"
	"Compress each block of each FILE alone, verify it, and report sizes and times.\n"
	"Same-filled blocks are left out, as zram keeps them without compressing.\n\n"
	"  -a, --algorithm LIST   comma-separated algorithms (default: all built in);\n"
	"                         scalar:NAME runs one of ours without vector code,\n"
	"                         kernel:NAME any of the running kernel's\n"
	"  -r, --baseline NAME    give ratios to this one (default: zstd, else the first)\n" SETTINGS_HELP
	"  -b, --block-size SIZE  a power of two from 4K to 64K (default: 4K)\n"
	"  -n, --blocks N         take at most N blocks of a file, evenly spread\n"
	"                         (default: 64 MiB of them)\n"
	"      --passes N         keep each block's least time of N (default: 3)\n"
	"      --cold N           time N blocks of a file with cold caches (default: 50)\n"
	"  -T, --threads N        measure throughput with up to N threads, or not if 0\n"
	"                         (default: one for each processor)\n"
	"      --raw-from SIZE    count a block as stored raw from this coded size up\n"
	"                         (default: if it does not shrink)\n"
	"      --dictionary FILE  for zstd-dict; 'zstd --train' makes one\n"
	"      --format FORMAT    table, csv or json\n"
	"      --chart FILE       draw size against time with gnuplot, as .svg or .png\n"
	"  -h, --help             show this help\n\n"
	"Peers in this build (zstd and zstd-dict are level 3, deflate level 6):";

enum {
	OPTION_PASSES = 256,
	OPTION_COLD,
	OPTION_RAW_FROM,
	OPTION_DICTIONARY,
	OPTION_FORMAT,
	OPTION_CHART
};

static const struct option options[] = {
	{ "algorithm", required_argument, NULL, 'a' },
	{ "baseline", required_argument, NULL, 'r' },
	{ "block-size", required_argument, NULL, 'b' },
	{ "blocks", required_argument, NULL, 'n' },
	{ "parameter", required_argument, NULL, 'p' },
	{ "passes", required_argument, NULL, OPTION_PASSES },
	{ "cold", required_argument, NULL, OPTION_COLD },
	{ "threads", required_argument, NULL, 'T' },
	{ "raw-from", required_argument, NULL, OPTION_RAW_FROM },
	{ "dictionary", required_argument, NULL, OPTION_DICTIONARY },
	{ "format", required_argument, NULL, OPTION_FORMAT },
	{ "chart", required_argument, NULL, OPTION_CHART },
	{ "help", no_argument, NULL, 'h' },
	{},
};

typedef void printer(const struct bench *bench);

/* What the options ask for, beside the settings in struct bench. */
struct request {
	char **lists;
	size_t list_count;
	const char *baseline;
	const char *dictionary;
	const char *chart;
	printer *print;
	bool help;
};

static void print_help(void)
{
	size_t i, built_in = 0;

	fputs(help, stdout);
	for (i = 0; peer_name_at(i); i++)
		if (peer_is_built_in(peer_name_at(i)))
			built_in += printf(" %s", peer_name_at(i));
	puts(built_in ? "" : " none");
}

static printer *parse_format(const char *text)
{
	if (!strcmp(text, "table"))
		return print_table;
	if (!strcmp(text, "csv"))
		return print_csv;
	if (!strcmp(text, "json"))
		return print_json;
	die_usage("--format: '%s' is not table, csv or json", text);
}

static size_t parse_block_size(const char *text)
{
	size_t size = parse_size("--block-size", text, ZDENSE_MIN_BLOCK,
				 ZDENSE_MAX_BLOCK);

	if (size & (size - 1))
		die_usage("--block-size: '%s' is not a power of two", text);
	return size;
}

static void set_threads(struct bench *bench, unsigned int most)
{
	unsigned int threads;

	bench->thread_steps = 0;
	for (threads = 1; threads < 2 * most; threads *= 2)
		bench->threads[bench->thread_steps++] = min(threads, most);
}

static unsigned int usable_processors(void)
{
	cpu_set_t set;

	if (sched_getaffinity(0, sizeof(set), &set))
		return 1;
	return min(CPU_COUNT(&set), MAX_THREADS);
}

static void add_parameters(struct bench *bench, const char *list)
{
	char *old = bench->parameters;

	bench->parameters =
		xasprintf("%s%s%s", old ?: "", old ? "," : "", list);
	free(old);
}

static void apply_option(int option, struct bench *bench,
			 struct request *request)
{
	switch (option) {
	case 'a':
		request->lists[request->list_count++] = optarg;
		break;
	case 'r':
		request->baseline = optarg;
		break;
	case 'b':
		bench->block_size = parse_block_size(optarg);
		break;
	case 'n':
		bench->max_blocks =
			parse_number("--blocks", optarg, 1, MAX_BLOCKS);
		break;
	case 'p':
		add_parameters(bench, optarg);
		break;
	case OPTION_PASSES:
		bench->passes = parse_number("--passes", optarg, 1, 1000);
		break;
	case OPTION_COLD:
		bench->cold_blocks =
			parse_number("--cold", optarg, 0, MAX_BLOCKS);
		break;
	case 'T':
		set_threads(bench,
			    parse_number("--threads", optarg, 0, MAX_THREADS));
		break;
	case OPTION_RAW_FROM:
		bench->raw_from =
			parse_size("--raw-from", optarg, 1, ZDENSE_MAX_BLOCK);
		break;
	case OPTION_DICTIONARY:
		request->dictionary = optarg;
		break;
	case OPTION_FORMAT:
		request->print = parse_format(optarg);
		break;
	case OPTION_CHART:
		request->chart = optarg;
		break;
	default:
		request->help = true;
	}
}

static void choose_contenders(struct bench *bench,
			      const struct request *request)
{
	size_t i;

	for (i = 0; i < request->list_count; i++) {
		char *rest = request->lists[i];

		while (rest)
			add_contender(bench, strsep(&rest, ","));
	}
	if (!bench->contender_count)
		add_default_contenders(bench);

	if (request->baseline) {
		bench->baseline = add_contender(bench, request->baseline);
		return;
	}
	bench->baseline = bench->contenders;
	for (i = 0; i < bench->contender_count; i++)
		if (!strcmp(bench->contenders[i].name, "zstd"))
			bench->baseline = &bench->contenders[i];
}

static void run(struct bench *bench, const struct request *request,
		char **paths)
{
	if (!*paths)
		die_usage("no file to measure");
	if (request->chart)
		check_chart_path(request->chart);
	if (!bench->max_blocks)
		bench->max_blocks = DEFAULT_FILE_BYTES / bench->block_size;
	if (request->dictionary)
		read_dictionary(bench, request->dictionary);
	choose_contenders(bench, request);
	check_parameters_are_taken(bench);
	for (; *paths; paths++)
		add_file(bench, *paths);
	if (bench->total.count < LEARNABLE_BYTES / bench->block_size)
		inform("with so few blocks the times will be too good, as the processor learns them");

	measure_blocks(bench);
	measure_scaling(bench);
	request->print(bench);
	if (request->chart)
		draw_chart(bench, request->chart);
	free_contenders(bench);
	free_files(bench);
}

int bench_command(int argc, char **argv)
{
	struct bench bench = {
		.block_size = ZDENSE_MIN_BLOCK,
		.raw_from = ZDENSE_MAX_BLOCK,
		.cold_blocks = 50,
		.passes = 3,
	};
	struct request request = {
		.lists = xzalloc(argc * sizeof(*request.lists)),
		.print = print_table,
	};
	int option;

	set_threads(&bench, usable_processors());
	while ((option = next_option(argc, argv, "a:r:b:n:p:T:h", options)) >=
	       0)
		apply_option(option, &bench, &request);
	if (request.help)
		print_help();
	else
		run(&bench, &request, argv + optind);
	free(request.lists);
	free(bench.parameters);
	return EXIT_SUCCESS;
}
