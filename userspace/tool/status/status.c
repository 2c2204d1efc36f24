// SPDX-License-Identifier: GPL-2.0-only
/* zdense status: what swap is compressed with, and what it could be. */
#include "../common/args.h"
#include "../common/commands.h"
#include "../common/system.h"
#include "report.h"

static const char help[] =
	"Usage: zdense status [OPTION]...\n"
	"Show what zram and zswap use and save, which algorithms they could use, and\n"
	"for the others the cause and the next command. It only reads, and needs no root.\n\n"
	"      --json      print JSON\n"
	"      --root DIR  read a copy of /proc, /sys, /boot, /etc and so on under DIR\n"
	"  -h, --help      show this help\n";

int status_command(int argc, char **argv)
{
	static const struct option options[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "root", required_argument, NULL, 'r' },
		{}
	};
	void (*print)(const struct report *report) = print_report;
	struct report report = {};
	const char *root = "";
	int option;

	while ((option = next_option(argc, argv, "h", options)) != -1) {
		if (option == 'h') {
			fputs(help, stdout);
			return EXIT_SUCCESS;
		}
		if (option == 'j')
			print = print_report_json;
		else
			root = optarg;
	}
	if (optind < argc)
		die_usage("unexpected argument '%s'", argv[optind]);
	system_open(root);
	survey_kernel(&report.kernel);
	report_zram(&report);
	report_zswap(&report);
	report_zdense(&report);
	print(&report);
	system_close();
	return EXIT_SUCCESS;
}
