// SPDX-License-Identifier: GPL-2.0-only
/* zdense status: what swap is compressed with, and what it could be. */
#include <unistd.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "report.h"

#define WATCH_SECONDS 2
#define CLEAR_SCREEN "\033[H\033[J"

static const char help[] =
	"Usage: zdense status [OPTION]...\n"
	"Show what swap holds and saves, and warn of what is amiss, with the next command.\n"
	"It only reads, and needs no root.\n\n"
	"  -v, --verbose     also show which algorithms zram and zswap could use\n"
	"  -w, --watch       show it anew every two seconds\n"
	"      --check       fail unless swap is as 'zdense enable' set it up\n"
	"      --json        print JSON\n"
	"      --prometheus  print metrics in Prometheus's text format\n"
	"      --root DIR    read a copy of /proc, /sys, /boot, /etc and so on under DIR\n"
	"  -h, --help        show this help\n";

struct arguments {
	void (*print)(const struct report *report);
	const char *root;
	bool verbose;
	bool watch;
	bool check;
};

/* Return: whether swap is as enabled. */
static bool show(const struct arguments *arguments)
{
	struct report report;

	system_open(arguments->root);
	make_report(&report);
	if (arguments->watch && isatty(STDOUT_FILENO))
		fputs(CLEAR_SCREEN, stdout);
	if (arguments->print)
		arguments->print(&report);
	else
		print_report(&report, arguments->verbose);
	system_close();
	return report.zdense.as_enabled;
}

int status_command(int argc, char **argv)
{
	static const struct option options[] = {
		{ "check", no_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "prometheus", no_argument, NULL, 'p' },
		{ "root", required_argument, NULL, 'r' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "watch", no_argument, NULL, 'w' },
		{}
	};
	struct arguments arguments = { .root = "" };
	int option;

	while ((option = next_option(argc, argv, "hvw", options)) != -1) {
		if (option == 'h')
			return fputs(help, stdout) < 0;
		if (option == 'j' || option == 'p')
			arguments.print = option == 'j' ?
						  print_report_json :
						  print_report_prometheus;
		if (option == 'r')
			arguments.root = optarg;
		arguments.verbose |= option == 'v';
		arguments.watch |= option == 'w';
		arguments.check |= option == 'c';
	}
	if (optind < argc)
		die_usage("unexpected argument '%s'", argv[optind]);
	/* With both, the view ends when the check fails. */
	while (show(&arguments) || !arguments.check) {
		if (!arguments.watch || putchar('\n') < 0 || fflush(stdout))
			return EXIT_SUCCESS;
		sleep(WATCH_SECONDS);
	}
	fail("swap is not as 'zdense enable' sets it up");
	return EXIT_FAILURE;
}
