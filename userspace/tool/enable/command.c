// SPDX-License-Identifier: GPL-2.0-only
/* zdense enable and zdense disable: their command lines. */
#include <signal.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "change.h"

#define COMMON_HELP                                                                  \
	"  -q, --quiet           print only errors\n"                                \
	"  -v, --verbose         print each change\n"                                \
	"      --json            print JSON, which says whether anything changed\n"  \
	"  -n, --dry-run         print each change, and make none\n"                 \
	"      --root DIR        work on a copy of a system under DIR, and change\n" \
	"                        only its files\n"                                   \
	"  -h, --help            show this help\n"

static const char enable_help[] =
	"Usage: zdense enable [OPTION]...\n"
	"Swap to RAM with zdense, now and at each boot; 'zdense disable' undoes it.\n"
	"The first five options are remembered; 'auto' brings back a default.\n\n"
	"  -a, --algorithm NAME  for new pages: zdense-fast, zdense or zdense-max\n"
	"  -s, --size SIZE       of the device, such as 4G, or 150% of the RAM\n"
	"      --route ROUTE     device, zram, or zswap in front of swap on a disk\n"
	"      --verify          decode and compare each page before it is stored;\n"
	"                        --no-verify ends that\n"
	"      --no-recompress   do not leave zram's idle pages to zdense-max;\n"
	"                        --recompress does so again\n"
	"      --boot            for /etc/zdense/boot: change no configuration, and\n"
	"                        fall back to whatever route works\n"
	"      --migrate         for upgrades: only bring an earlier version's files\n"
	"                        up to date, if there are any\n" COMMON_HELP;

static const char disable_help[] =
	"Usage: zdense disable [OPTION]...\n"
	"Put back what was there before 'zdense enable': files, swap and parameters.\n\n" COMMON_HELP;

/* disable takes only the last six. */
static const struct option options[] = {
	{ "algorithm", required_argument, NULL, 'a' },
	{ "size", required_argument, NULL, 's' },
	{ "route", required_argument, NULL, 'R' },
	{ "verify", no_argument, NULL, 'V' },
	{ "no-verify", no_argument, NULL, 'W' },
	{ "recompress", no_argument, NULL, 'C' },
	{ "no-recompress", no_argument, NULL, 'N' },
	{ "boot", no_argument, NULL, 'b' },
	{ "migrate", no_argument, NULL, 'm' },
	{ "quiet", no_argument, NULL, 'q' },
	{ "verbose", no_argument, NULL, 'v' },
	{ "json", no_argument, NULL, 'j' },
	{ "dry-run", no_argument, NULL, 'n' },
	{ "root", required_argument, NULL, 'r' },
	{ "help", no_argument, NULL, 'h' },
	{}
};

#define DISABLE_OPTIONS (options + ARRAY_SIZE(options) - 7)

struct arguments {
	struct wish wish;
	struct manner manner;
	const char *root;
	bool migrate;
	bool help;
};

static void take_option(struct arguments *arguments, int option)
{
	struct wish *wish = &arguments->wish;

	switch (option) {
	case 'a':
		wish->algorithm = optarg;
		break;
	case 's':
		wish->size = optarg;
		break;
	case 'R':
		wish->route = optarg;
		break;
	case 'V':
	case 'W':
		wish->verify = option == 'V';
		wish->has_verify = true;
		break;
	case 'C':
	case 'N':
		wish->no_recompress = option == 'N';
		wish->has_recompress = true;
		break;
	case 'r':
		/* An unset variable in a script must not mean this machine. */
		if (!*optarg)
			die_usage("--root: the directory is empty");
		arguments->root = optarg;
		break;
	}
	wish->at_boot |= option == 'b';
	arguments->migrate |= option == 'm';
	arguments->manner.quiet |= option == 'q';
	arguments->manner.verbose |= option == 'v';
	arguments->manner.json |= option == 'j';
	arguments->manner.dry_run |= option == 'n';
	arguments->help |= option == 'h';
}

static struct arguments parse(int argc, char **argv, const char *letters,
			      const struct option *known)
{
	struct arguments arguments = { .root = "" };
	int option;

	while ((option = next_option(argc, argv, letters, known)) != -1)
		take_option(&arguments, option);
	if (optind < argc)
		die_usage("unexpected argument '%s'", argv[optind]);
	arguments.manner.verbose &= !arguments.manner.json &&
				    !arguments.manner.quiet;
	return arguments;
}

/* The system stays open to the end, since the lock is cleared away at exit. */
static void open_system(const struct arguments *arguments, bool disabling)
{
	struct kernel kernel;

	system_open(arguments->root);
	/*
	 * A root that holds no system is refused before the lock is made in it.
	 * disable must do without /proc on the disk of one that does not boot,
	 * and an upgrade in a chroot.
	 */
	if (!arguments->migrate &&
	    (!disabling || system_is_live() || !system_has(JOURNAL_PATH)))
		survey_kernel(&kernel);
	if (!arguments->manner.dry_run && system_is_live() && geteuid())
		die("only root may change swap: use sudo, or --dry-run to see the changes");
	umask(022);
	/* A reader that has gone is no reason to stop half way. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
}

int enable_command(int argc, char **argv)
{
	struct arguments arguments = parse(argc, argv, "a:s:qvnh", options);

	if (arguments.help)
		return fputs(enable_help, stdout) < 0;
	open_system(&arguments, false);
	if (arguments.migrate)
		return migrate(&arguments.manner);
	return enable(arguments.wish, &arguments.manner);
}

int disable_command(int argc, char **argv)
{
	struct arguments arguments = parse(argc, argv, "qvnh", DISABLE_OPTIONS);

	if (arguments.help)
		return fputs(disable_help, stdout) < 0;
	open_system(&arguments, true);
	return disable(&arguments.manner);
}
