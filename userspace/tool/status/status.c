// SPDX-License-Identifier: GPL-2.0-only
/* zdense status: what swap is compressed with, and what it could be. */
#include <inttypes.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "availability.h"
#include "../common/commands.h"
#include "swap_config.h"
#include "../common/system.h"

#define LINE_WIDTH 79

static const char help[] =
	"Usage: zdense status [OPTION]...\n"
	"Show what zram and zswap use and save, which algorithms they could use, and\n"
	"for the others the cause and the next command. It only reads, and needs no root.\n\n"
	"      --root DIR  read a copy of /proc, /sys, /boot, /etc and so on under DIR\n"
	"  -h, --help      show this help\n";

static const char *const stock_algorithms[] = {
	"zstd", "lz4", "lz4hc", "lzo", "lzo-rle", "deflate", "842",
};

/* The obstacles met so far, each once; the report refers to them by number. */
struct notes {
	struct obstacle *list;
	size_t count;
};

static size_t note_number(struct notes *notes, struct obstacle obstacle)
{
	size_t i;

	for (i = 0; i < notes->count; i++)
		if (!strcmp(notes->list[i].cause, obstacle.cause))
			return i + 1;
	notes->list = xreallocarray(notes->list, i + 1, sizeof(obstacle));
	notes->list[i] = obstacle;
	return ++notes->count;
}

static void print_line(const char *text)
{
	print_visible(stdout, text);
	putchar('\n');
}

static void print_saving(uint64_t stored, uint64_t used)
{
	printf("    holds %s in %s of RAM", format_size(stored).text,
	       format_size(used).text);
	if (used && stored > used)
		printf(": saves %s (ratio %.2f)",
		       format_size(stored - used).text, (double)stored / used);
	putchar('\n');
}

/* Return: the words in brackets, which sysfs uses to mark those in use. */
static const char *selected(char *list)
{
	const char *names = "";

	while (strsep(&list, "[") && list)
		names = system_string("%s%s%s", names, *names ? ", " : "",
				      strsep(&list, "]"));
	return names;
}

/* This is the silent fall-back that surprises people. */
static void check_request(struct notes *notes, struct request request,
			  const char *in_use, struct obstacle obstacle)
{
	print_line(system_string("    WARNING: %s asks for %s%s%s.",
				 request.origin, request.algorithm,
				 *in_use ? ", not " : "", in_use));
	if (obstacle.cause)
		printf("    See [%zu].\n", note_number(notes, obstacle));
	else
		print_line(system_string("    Next: %s", request.restart));
}

static bool is_unmet(struct request request, const char *in_use)
{
	return request.algorithm && strcmp(request.algorithm, in_use);
}

static bool is_swap(const char *device)
{
	return strstr(system_read("/proc/swaps"),
		      system_string("/%s ", device));
}

static void print_zram_use(const char *device, const char *algorithm,
			   uint64_t size)
{
	const char *later =
		selected(system_read("/sys/block/%s/recomp_algorithm", device));
	uint64_t stored, coded, used;

	print_line(system_string("%s: %s%s%s, %s, %s", device, algorithm,
				 *later ? ", then " : "", later,
				 format_size(size).text,
				 is_swap(device) ? "swap" : "not swap"));
	if (sscanf(system_read("/sys/block/%s/mm_stat", device),
		   "%" SCNu64 "%" SCNu64 "%" SCNu64, &stored, &coded,
		   &used) == 3)
		print_saving(stored, used);
}

static void report_zram(const struct kernel *kernel, struct notes *notes,
			const char *device)
{
	uint64_t size = strtoull(system_read("/sys/block/%s/disksize", device),
				 NULL, 10);
	struct request request = zram_request(device);
	const char *algorithm = "";

	if (size) {
		algorithm = selected(
			system_read("/sys/block/%s/comp_algorithm", device));
		print_zram_use(device, algorithm, size);
	} else {
		print_line(system_string("%s: not set up", device));
	}
	if (is_unmet(request, algorithm))
		check_request(notes, request, algorithm,
			      zram_obstacle(kernel, request.algorithm));
}

static void report_zswap(const struct kernel *kernel, struct notes *notes)
{
	const char *algorithm = system_read(ZSWAP_PARAMETERS "/compressor");
	bool enabled = *system_read(ZSWAP_PARAMETERS "/enabled") == 'Y';
	const char *meminfo = system_read("/proc/meminfo");
	const char *stored = line_after(meminfo, "Zswapped:");
	const char *used = line_after(meminfo, "Zswap:");
	struct request request = zswap_request();

	if (system_has(ZSWAP_PARAMETERS))
		print_line(system_string("zswap: %s, %s", algorithm,
					 enabled ? "on" : "off"));
	else
		puts("zswap: not in this kernel");
	if (stored && used && (enabled || strtoull(stored, NULL, 10)))
		print_saving(strtoull(stored, NULL, 10) * 1024,
			     strtoull(used, NULL, 10) * 1024);
	if (is_unmet(request, algorithm))
		check_request(notes, request, algorithm,
			      zswap_obstacle(kernel, request.algorithm));
	if (enabled && !strchr(system_read("/proc/swaps"), '/'))
		puts("    WARNING: there is no swap device, so zswap does nothing.");
	if (enabled && strstr(system_read("/proc/swaps"), "/zram"))
		puts("    WARNING: zswap takes pages before they reach zram; use one of the two.\n"
		     "    Next: echo N | sudo tee " ZSWAP_PARAMETERS
		     "/enabled");
}

static const char *verdict(struct notes *notes, struct obstacle obstacle)
{
	if (!obstacle.cause)
		return "yes";
	return system_string("%s [%zu]", obstacle.uncertain ? "maybe" : "no",
			     note_number(notes, obstacle));
}

static void print_row(const struct kernel *kernel, struct notes *notes,
		      const char *name)
{
	printf("%-12s %-10s ", name,
	       verdict(notes, zram_obstacle(kernel, name)));
	puts(verdict(notes, zswap_obstacle(kernel, name)));
}

static void print_note(size_t number, const struct obstacle *obstacle)
{
	char *words = system_string("%s", obstacle->cause), *word;
	size_t column = printf("\n[%zu]", number) - 1;

	while ((word = strsep(&words, " "))) {
		if (column + 1 + strlen(word) > LINE_WIDTH)
			column = printf("\n   ") - 1;
		putchar(' ');
		print_visible(stdout, word);
		column += 1 + strlen(word);
	}
	/* A command stays on one line, to be copied. */
	putchar('\n');
	print_line(system_string("    Next: %s", obstacle->next));
}

static void report(const struct kernel *kernel)
{
	char **devices = system_glob("/sys/block/zram*");
	struct notes notes = {};
	size_t i;

	print_line(system_string("Kernel %s", kernel->release));
	putchar('\n');
	if (!devices[0])
		report_zram(kernel, &notes, "zram0");
	for (i = 0; devices[i]; i++)
		report_zram(kernel, &notes, basename(devices[i]));
	report_zswap(kernel, &notes);

	printf("\n%-12s %-10s %s\n", "ALGORITHM", "ZRAM", "ZSWAP");
	for (i = 0; zdense_codec_at(i); i++)
		print_row(kernel, &notes, zdense_name(zdense_codec_at(i)));
	for (i = 0; i < ARRAY_SIZE(stock_algorithms); i++)
		print_row(kernel, &notes, stock_algorithms[i]);
	for (i = 0; i < notes.count; i++)
		print_note(i + 1, &notes.list[i]);
	free(notes.list);
}

int status_command(int argc, char **argv)
{
	static const struct option options[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "root", required_argument, NULL, 'r' },
		{}
	};
	struct kernel kernel;
	const char *root = "";
	int option;

	while ((option = next_option(argc, argv, "h", options)) != -1) {
		if (option == 'h') {
			fputs(help, stdout);
			return EXIT_SUCCESS;
		}
		root = optarg;
	}
	if (optind < argc)
		die_usage("unexpected argument '%s'", argv[optind]);
	system_open(root);
	if (survey_kernel(&kernel))
		die("%s/proc/sys/kernel/osrelease: no kernel release there; is /proc mounted?",
		    root);
	report(&kernel);
	system_close();
	return EXIT_SUCCESS;
}
