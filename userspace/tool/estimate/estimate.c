// SPDX-License-Identifier: GPL-2.0-only
/* zdense estimate: the RAM that the device and each algorithm would need. */
#include <sys/prctl.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/commands.h"
#include "../engine/peers.h"
#include "estimate.h"

enum {
	OPTION_ALL = 256,
	OPTION_CGROUP,
	OPTION_JSON,
	OPTION_NAME,
	OPTION_UNIT,
	OPTION_USER_UNIT,
};

static const char help[] =
	"Usage: zdense estimate [OPTION]... [NAME | UNIT | CGROUP | PID | DEVICE | FILE]...\n"
	"Sample the pages of processes, devices or files. Show how much RAM they would\n"
	"take in the zramdense device, and in zram with each algorithm, and what there is\n"
	"to gain. This needs no module, only reads, and saves no page.\n\n"
	"      --all                 add every process that you may read\n"
	"      --name NAME           add the processes of this name, even if a file has it\n"
	"      --unit UNIT           add those of a systemd unit: the system's, else users'\n"
	"      --user-unit UNIT      add those of users' systemd units\n"
	"      --cgroup PATH         add those of a cgroup and of all below it\n"
	"  -p, --pid PID,...         add processes; a bare number means the same\n"
	"  -a, --algorithm NAME,...  measure these beside zstd and lz4 (default: zdense,\n"
	"                            zdense-max, bwt-rans, csn2 and zdense-fast)\n"
	"  -n, --pages COUNT         sample about so many pages in all (default: 4096)\n"
	"      --json                print JSON\n"
	"  -h, --help                show this help\n\n"
	"Examples: zdense estimate --all\n"
	"          zdense estimate firefox-esr\n"
	"          sudo zdense estimate mariadb.service\n"
	"          sudo zdense estimate /dev/zram0\n"
	"          sudo zdense estimate /dev/zramdense0\n";

const struct contender *find_contender(const struct estimate *estimate,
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
		if (strcmp(name, DEVICE) && !add_contender(estimate, name))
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
	estimate->shown_count = estimate->contender_count;
	add_contender(estimate, USUAL_ALGORITHM);
	if (estimate->in_use)
		add_contender(estimate, estimate->in_use);
}

static void parse_arguments(struct estimate *estimate, int argc, char **argv)
{
	static const struct option options[] = {
		{ "algorithm", required_argument, NULL, 'a' },
		{ "all", no_argument, NULL, OPTION_ALL },
		{ "cgroup", required_argument, NULL, OPTION_CGROUP },
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, OPTION_JSON },
		{ "name", required_argument, NULL, OPTION_NAME },
		{ "pages", required_argument, NULL, 'n' },
		{ "pid", required_argument, NULL, 'p' },
		{ "unit", required_argument, NULL, OPTION_UNIT },
		{ "user-unit", required_argument, NULL, OPTION_USER_UNIT },
		{}
	};
	bool all = false;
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
		case OPTION_ALL:
			all = true;
			break;
		case OPTION_CGROUP:
			add_group(estimate, SUBJECT_CGROUP, optarg);
			break;
		case OPTION_JSON:
			estimate->json = true;
			break;
		case OPTION_NAME:
			add_group(estimate, SUBJECT_NAME, optarg);
			break;
		case OPTION_UNIT:
			add_group(estimate, SUBJECT_UNIT, optarg);
			break;
		case OPTION_USER_UNIT:
			add_group(estimate, SUBJECT_USER_UNIT, optarg);
			break;
		}
	}
	while (optind < argc)
		add_operand(estimate, argv[optind++]);
	/* It comes last, to take the processes that nothing else has named. */
	if (all)
		add_group(estimate, SUBJECT_ALL,
			  estimate->subject_count ? "all others" : "all");
	if (!estimate->subject_count && !estimate->failed)
		die_usage(
			"name a process ID, a program, a unit, a zram device or a file, or use --all");
}

static bool has_subject(const struct estimate *estimate)
{
	size_t i;

	for (i = 0; i < estimate->subject_count; i++)
		if (!estimate->subjects[i].is_left_out)
			return true;
	return false;
}

static void estimate_free(struct estimate *estimate)
{
	size_t i;

	for (i = 0; i < estimate->subject_count; i++)
		subject_free(&estimate->subjects[i]);
	for (i = 0; i < estimate->contender_count; i++)
		estimate->contenders[i].coder->close(
			estimate->contenders[i].coder);
	free(estimate->subjects);
	free(estimate->contenders);
	free(estimate->in_use);
}

int estimate_command(int argc, char **argv)
{
	struct estimate estimate = {
		.page_size = sysconf(_SC_PAGESIZE),
	};
	struct advice advice = {};

	/* A core dump would put other processes' pages on the disk. */
	prctl(PR_SET_DUMPABLE, 0);
	parse_arguments(&estimate, argc, argv);
	open_groups(&estimate);
	find_algorithms(&estimate);
	if (has_subject(&estimate)) {
		add_usual_algorithms(&estimate);
		measure(&estimate);
		advice = advise(&estimate);
	}
	if (estimate.json)
		print_estimate_json(&estimate, &advice);
	else if (advice.sentence)
		print_estimate(&estimate, &advice);
	free(advice.command);
	free(advice.sentence);
	estimate_free(&estimate);
	return estimate.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
