// SPDX-License-Identifier: GPL-2.0-only
/* zdense estimate: the RAM and time that each algorithm would need. */
#include <inttypes.h>
#include <limits.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../engine/peers.h"
#include "../common/args.h"
#include "../common/commands.h"
#include "../common/message.h"
#include "meter.h"
#include "../pages/sampler.h"

#define DEFAULT_PAGES 4096
#define LEAST_PAGES_PER_SOURCE 16
#define REFERENCE "zstd"

static const char help[] =
	"Usage: zdense estimate [OPTION]... [PID | DEVICE | FILE]...\n"
	"Sample the pages of processes, zram devices or files, and show how much RAM\n"
	"each algorithm would need for them in zram, and its time per page. This needs\n"
	"no module, only reads, and saves no page.\n\n"
	"  -a, --algorithm NAME,...  measure these beside zstd and lz4 (default: zdense,\n"
	"                            zdense-max, bwt-rans, csn2 and zdense-fast)\n"
	"  -n, --pages COUNT         sample about so many pages in all (default: 4096)\n"
	"  -p, --pid PID,...         add processes; a bare number means the same\n"
	"  -h, --help                show this help\n\n"
	"Examples: zdense estimate $(pidof firefox-esr)\n"
	"          sudo zdense estimate /dev/zram0\n";

/**
 * struct estimate - the command's state
 * @page_size: the kernel's
 * @wanted: --pages
 * @contenders: the algorithms
 * @contender_count: their number
 * @sources: the sources that could be opened
 * @source_count: their number
 * @data_pages: the estimated number of their pages that are not same-filled
 * @failed: some source has been left out
 */
struct estimate {
	size_t page_size;
	uint64_t wanted;
	struct contender *contenders;
	size_t contender_count;
	struct page_source *sources;
	size_t source_count;
	double data_pages;
	bool failed;
};

static const struct contender *find_contender(const struct estimate *estimate,
					      const char *name)
{
	size_t i;

	for (i = 0; i < estimate->contender_count; i++)
		if (!strcmp(estimate->contenders[i].name, name))
			return &estimate->contenders[i];
	return NULL;
}

static bool add_contender(struct estimate *estimate, const char *name)
{
	size_t count = estimate->contender_count;
	struct coder *coder;

	if (find_contender(estimate, name))
		return true;
	coder = library_coder_open(name, estimate->page_size, NULL) ?:
			peer_coder_open(name, estimate->page_size, NULL);
	if (!coder)
		return false;
	estimate->contenders = xreallocarray(estimate->contenders, count + 1,
					     sizeof(*estimate->contenders));
	estimate->contenders[estimate->contender_count++] =
		(struct contender){ .name = name, .coder = coder };
	return true;
}

static void add_algorithms(struct estimate *estimate, char *list)
{
	const char *name;

	while ((name = strsep(&list, ",")))
		if (!add_contender(estimate, name))
			die("unknown algorithm '%s'; see 'zdense list'", name);
}

static void add_usual_algorithms(struct estimate *estimate)
{
	static char ours[] = "zdense,zdense-max,bwt-rans,csn2,zdense-fast";
	static const char *const peers[] = { REFERENCE, "lz4" };
	size_t i;

	if (!estimate->contender_count)
		add_algorithms(estimate, ours);
	for (i = 0; i < ARRAY_SIZE(peers); i++)
		if (!add_contender(estimate, peers[i]))
			inform("%s is left out: this zdense was built without lib%s-dev",
			       peers[i], peers[i]);
}

static bool is_repeat(const struct estimate *estimate,
		      const struct page_source *source)
{
	size_t i;

	for (i = 0; i < estimate->source_count; i++)
		if (!strcmp(estimate->sources[i].path, source->path))
			return true;
	return false;
}

static void add_source(struct estimate *estimate, struct page_source *source,
		       int open_error)
{
	size_t count = estimate->source_count;

	if (open_error || is_repeat(estimate, source)) {
		estimate->failed |= !!open_error;
		source_free(source);
		return;
	}
	estimate->sources =
		xreallocarray(estimate->sources, count + 1, sizeof(*source));
	estimate->sources[estimate->source_count++] = *source;
}

/* pidof separates with spaces, pgrep with newlines, and people with commas. */
#define PID_SEPARATORS ",\n "

static void add_processes(struct estimate *estimate, char *list)
{
	struct page_source source;
	const char *pid;

	while ((pid = strsep(&list, PID_SEPARATORS)))
		if (*pid)
			add_source(estimate, &source,
				   source_from_process(
					   &source,
					   parse_number("process ID", pid, 1,
							INT_MAX)));
}

static void add_operand(struct estimate *estimate, char *operand)
{
	struct page_source source;

	if (*operand && !operand[strspn(operand, "0123456789" PID_SEPARATORS)])
		add_processes(estimate, operand);
	else
		add_source(estimate, &source,
			   source_from_file(&source, operand));
}

static void print_source(const struct page_source *source, double data_pages)
{
	uint64_t data = (uint64_t)(data_pages + 0.5) * source->page_size;

	printf("%10s %12s %8" PRIu64 "  ", format_size(data).text,
	       format_size(source->pages * source->page_size - data).text,
	       source->taken);
	print_visible(stdout, source->name);
	if (source->swapped_pages)
		printf(", and %s in swap, not read",
		       format_size(source->swapped_pages * source->page_size)
			       .text);
	putchar('\n');
}

/* Each source is weighted by its own size, whatever its share of the sample. */
static void measure_source(struct estimate *estimate, struct meter *meter,
			   struct page_source *source, double share)
{
	uint64_t by_share = estimate->wanted * share + 0.5;
	uint64_t wanted = max_t(uint64_t, by_share, LEAST_PAGES_PER_SOURCE);
	int err = sample_pages(source, wanted, meter_page, meter);
	double weight = 0;

	if (!err && source->examined)
		weight = (double)source->pages / source->examined;
	if (meter_settle(meter, weight))
		exit(EXIT_FAILURE);
	estimate->data_pages += weight * source->taken;
	if (err)
		estimate->failed = true;
	else
		print_source(source, weight * source->taken);
}

static void measure(struct estimate *estimate)
{
	struct meter *meter = meter_new(estimate->contenders,
					estimate->contender_count,
					estimate->page_size);
	double all_pages = 0;
	size_t i;

	for (i = 0; i < estimate->source_count; i++)
		all_pages += estimate->sources[i].pages;
	printf("%10s %12s %8s  SOURCE\n", "DATA", "SAME-FILLED", "SAMPLED");
	for (i = 0; i < estimate->source_count; i++)
		measure_source(estimate, meter, &estimate->sources[i],
			       estimate->sources[i].pages /
				       max(all_pages, 1.0));
	meter_free(meter);
}

static void print_results(const struct estimate *estimate)
{
	const struct contender *reference = find_contender(estimate, REFERENCE);
	double pages = estimate->data_pages;
	size_t i;

	printf("\n%-12s %10s %7s %8s %12s %12s\n", "ALGORITHM", "RAM", "RATIO",
	       "VS ZSTD", "COMPRESS", "DECOMPRESS");
	for (i = 0; i < estimate->contender_count; i++) {
		const struct cost *total = &estimate->contenders[i].total;

		printf("%-12s %10s %7.2f ", estimate->contenders[i].name,
		       format_size(total->ram + 0.5).text,
		       pages * estimate->page_size / total->ram);
		if (reference)
			printf("%7.0f%%",
			       100 * total->ram / reference->total.ram);
		else
			printf("%8s", "-");
		printf(" %9.1f us %9.1f us\n",
		       total->compress_ns / pages / 1000,
		       total->decompress_ns / pages / 1000);
	}
	printf("\nTimes are per page of %s. Same-filled pages take no RAM in zram.\n",
	       format_size(estimate->page_size).text);
}

static void parse_arguments(struct estimate *estimate, int argc, char **argv)
{
	static const struct option options[] = {
		{ "algorithm", required_argument, NULL, 'a' },
		{ "help", no_argument, NULL, 'h' },
		{ "pages", required_argument, NULL, 'n' },
		{ "pid", required_argument, NULL, 'p' },
		{}
	};
	int option;

	while ((option = next_option(argc, argv, "a:hn:p:", options)) != -1) {
		switch (option) {
		case 'a':
			add_algorithms(estimate, optarg);
			break;
		case 'h':
			fputs(help, stdout);
			exit(EXIT_SUCCESS);
		case 'n':
			estimate->wanted = parse_number("--pages", optarg,
							LEAST_PAGES_PER_SOURCE,
							UINT32_MAX);
			break;
		case 'p':
			add_processes(estimate, optarg);
			break;
		}
	}
	while (optind < argc)
		add_operand(estimate, argv[optind++]);
	if (!estimate->source_count && !estimate->failed)
		die_usage("name a process ID, a zram device or a file");
}

static void estimate_free(struct estimate *estimate)
{
	size_t i;

	for (i = 0; i < estimate->source_count; i++)
		source_free(&estimate->sources[i]);
	for (i = 0; i < estimate->contender_count; i++)
		estimate->contenders[i].coder->close(
			estimate->contenders[i].coder);
	free(estimate->sources);
	free(estimate->contenders);
}

int estimate_command(int argc, char **argv)
{
	struct estimate estimate = {
		.page_size = sysconf(_SC_PAGESIZE),
		.wanted = DEFAULT_PAGES,
	};

	/* A core dump would put other processes' pages on the disk. */
	prctl(PR_SET_DUMPABLE, 0);
	parse_arguments(&estimate, argc, argv);
	if (estimate.source_count) {
		add_usual_algorithms(&estimate);
		measure(&estimate);
		if (estimate.data_pages)
			print_results(&estimate);
		else
			puts("\nThere is nothing to compress.");
	}
	estimate_free(&estimate);
	return estimate.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
