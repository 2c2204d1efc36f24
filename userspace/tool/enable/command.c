// SPDX-License-Identifier: GPL-2.0-only
/* zdense enable and zdense disable: their command lines. */
#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include <zdense.h>
#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "change.h"

#define COMMON_HELP                                                                  \
	"  -n, --dry-run         print each change, and make none\n"                 \
	"      --root DIR        work on a copy of a system under DIR, and change\n" \
	"                        only its files\n"                                   \
	"  -h, --help            show this help\n"

static const char enable_help[] =
	"Usage: zdense enable [OPTION]...\n"
	"Swap to RAM with zdense, now and at each boot, by the best route that works here.\n"
	"Run it again to change the options; 'zdense disable' undoes it.\n\n"
	"  -a, --algorithm NAME  zdense, the default, or zdense-fast or zdense-max\n"
	"  -s, --size SIZE       of the zram device, such as 4G, or 150% of the RAM\n"
	"      --route ROUTE     zram, zswap (in front of swap on a disk), zswap-zram\n"
	"                        (over a stock zram device), or auto, the default\n"
	"      --verify          decode and compare each page before it is stored\n"
	"      --no-recompress   do not leave zram's idle pages to zdense-max\n"
	"      --boot            for /etc/zdense/boot: change no configuration, and\n"
	"                        fall back to whatever route works\n" COMMON_HELP;

static const char disable_help[] =
	"Usage: zdense disable [OPTION]...\n"
	"Put back what was there before 'zdense enable': files, zram devices and zswap.\n\n" COMMON_HELP;

/* disable takes only the last three. */
static const struct option options[] = {
	{ "algorithm", required_argument, NULL, 'a' },
	{ "size", required_argument, NULL, 's' },
	{ "route", required_argument, NULL, 'R' },
	{ "verify", no_argument, NULL, 'v' },
	{ "no-recompress", no_argument, NULL, 'N' },
	{ "boot", no_argument, NULL, 'b' },
	{ "dry-run", no_argument, NULL, 'n' },
	{ "root", required_argument, NULL, 'r' },
	{ "help", no_argument, NULL, 'h' },
	{}
};

#define DISABLE_OPTIONS (options + ARRAY_SIZE(options) - 4)

struct arguments {
	struct wish wish;
	const char *root;
	bool dry_run;
	bool help;
};

static enum route parse_route(const char *name)
{
	enum route route;

	for (route = ROUTE_ZRAM; route < ROUTES; route++)
		if (!strcmp(name, route_names[route]))
			return route;
	if (strcmp(name, "auto"))
		die_usage(
			"--route: '%s' is not zram, zswap, zswap-zram or auto",
			name);
	return ROUTE_NONE;
}

static void take_size(struct wish *wish, char *text)
{
	char *last = text + strlen(text) - !!*text;

	wish->size = 0;
	wish->percent = 0;
	if (*last == '%') {
		*last = '\0';
		wish->percent =
			parse_number("--size, in percent", text, 1, 1000);
	} else {
		wish->size = parse_large_size("--size", text, MIB, 4096 * GIB);
	}
}

static void take_option(struct arguments *arguments, int option)
{
	struct wish *wish = &arguments->wish;

	switch (option) {
	case 'a':
		if (!zdense_find(optarg))
			die_usage(
				"--algorithm: '%s' is none of zdense's, such as zdense, zdense-fast and zdense-max",
				optarg);
		wish->algorithm = optarg;
		break;
	case 's':
		take_size(wish, optarg);
		break;
	case 'R':
		wish->route = parse_route(optarg);
		break;
	case 'r':
		/* An unset variable in a script must not mean this machine. */
		if (!*optarg)
			die_usage("--root: the directory is empty");
		arguments->root = optarg;
		break;
	}
	wish->verify |= option == 'v';
	wish->no_recompress |= option == 'N';
	wish->at_boot |= option == 'b';
	arguments->dry_run |= option == 'n';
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
	return arguments;
}

/* The system stays open to the end, since the lock is cleared away at exit. */
static void open_system(const struct arguments *arguments, bool disabling)
{
	struct kernel kernel;

	system_open(arguments->root);
	/*
	 * A root that holds no system is refused before the lock is made in it.
	 * disable must do without /proc on the disk of one that does not boot.
	 */
	if (!disabling || system_is_live() || !system_has(JOURNAL_PATH))
		survey_kernel(&kernel);
	if (!arguments->dry_run && system_is_live() && geteuid())
		die("only root may change swap: use sudo, or --dry-run to see the changes");
	if (!arguments->dry_run && system_is_live() &&
	    access("/sys/module", W_OK) && errno == EROFS)
		die("/sys is read-only, as in a container; run this on the host");
	umask(022);
	/* A reader that has gone is no reason to stop half way. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
}

int enable_command(int argc, char **argv)
{
	struct arguments arguments = parse(argc, argv, "a:s:nh", options);

	if (arguments.help)
		return fputs(enable_help, stdout) < 0;
	open_system(&arguments, false);
	return enable(arguments.wish, arguments.dry_run);
}

int disable_command(int argc, char **argv)
{
	struct arguments arguments = parse(argc, argv, "nh", DISABLE_OPTIONS);

	if (arguments.help)
		return fputs(disable_help, stdout) < 0;
	open_system(&arguments, true);
	return disable(arguments.dry_run);
}
