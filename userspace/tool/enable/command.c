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
	"      --grow            for enable itself: stay, and add swap as it fills\n"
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
	{ "grow", no_argument, NULL, 'g' },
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
	bool grow;
	bool migrate;
	bool help;
};

static struct arguments parse(int argc, char **argv, const char *letters,
			      const struct option *known)
{
	struct arguments arguments = { .root = "" };
	struct manner *manner = &arguments.manner;
	struct wish *wish = &arguments.wish;
	int option;

	while ((option = next_option(argc, argv, letters, known)) != -1) {
		/* An unset variable in a script must not mean this machine. */
		if (option == 'r' && !*optarg)
			die_usage("--root: the directory is empty");
		if (option == 'r')
			arguments.root = optarg;
		else if (option == 'a')
			wish->algorithm = optarg;
		else if (option == 's')
			wish->size = optarg;
		else if (option == 'R')
			wish->route = optarg;
		else if (option == 'V' || option == 'W')
			wish->verify = option == 'V';
		else if (option == 'C' || option == 'N')
			wish->no_recompress = option == 'N';
		wish->has_verify |= option == 'V' || option == 'W';
		wish->has_recompress |= option == 'C' || option == 'N';
		wish->at_boot |= option == 'b';
		manner->quiet |= option == 'q';
		manner->verbose |= option == 'v';
		manner->json |= option == 'j';
		manner->dry_run |= option == 'n';
		arguments.grow |= option == 'g';
		arguments.migrate |= option == 'm';
		arguments.help |= option == 'h';
	}
	if (optind < argc)
		die_usage("unexpected argument '%s'", argv[optind]);
	manner->verbose &= !manner->json && !manner->quiet;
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
	if (arguments.grow && argc > 2)
		die_usage("--grow takes no other option");
	open_system(&arguments, false);
	if (arguments.grow)
		return keep_growing();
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
