// SPDX-License-Identifier: GPL-2.0-only
/* zdense status: what swap is compressed with, and what it could be. */
#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "../common/system.h"
#include "devices.h"

static const char help[] =
	"Usage: zdense status [OPTION]...\n"
	"Show what zram and zswap use and save, which algorithms they could use, and\n"
	"for the others the cause and the next command. It only reads, and needs no root.\n\n"
	"      --root DIR  read a copy of /proc, /sys, /boot, /etc and so on under DIR\n"
	"  -h, --help      show this help\n";

static const char *const stock_algorithms[] = {
	"zstd", "lz4", "lz4hc", "lzo", "lzo-rle", "deflate", "842",
};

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

static void report(const struct kernel *kernel)
{
	struct notes notes = {};
	size_t i;

	print_line(system_string("Kernel %s", kernel->release));
	putchar('\n');
	report_zram(kernel, &notes);
	report_zswap(kernel, &notes);

	printf("\n%-12s %-10s %s\n", "ALGORITHM", "ZRAM", "ZSWAP");
	for (i = 0; zdense_codec_at(i); i++)
		print_row(kernel, &notes, zdense_name(zdense_codec_at(i)));
	for (i = 0; i < ARRAY_SIZE(stock_algorithms); i++)
		print_row(kernel, &notes, stock_algorithms[i]);
	print_notes(&notes);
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
