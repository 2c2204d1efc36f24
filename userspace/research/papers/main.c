// SPDX-License-Identifier: GPL-2.0-only
/* Usage: papers [EXPERIMENT]... [-- FILE...] */
#include "papers.h"

static const struct experiment {
	const char *name;
	void (*run)(void);
} experiments[] = {
	{ "labels", labels_experiment },   { "csn", csn_experiment },
	{ "lzmq", lzmq_experiment },	   { "dp-flip", dp_flip_experiment },
	{ "bwt-rle", bwt_rle_experiment },
};

char **further_files;
static int false_claims;

void check_claim(bool holds, const char *claim)
{
	if (holds)
		return;
	fail("it is not true that %s", claim);
	false_claims++;
}

/* The two comments mark the place in Documentation/internals/papers.rst. */
static void run(const struct experiment *experiment)
{
	printf(".. begin %s\n\n", experiment->name);
	experiment->run();
	printf(".. end %s\n\n", experiment->name);
}

static const struct experiment *find(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(experiments); i++)
		if (!strcmp(name, experiments[i].name))
			return &experiments[i];
	die("unknown experiment '%s'; see Documentation/internals/papers.rst",
	    name);
}

int main(int argc, char **argv)
{
	int named = 1, i;

	while (named < argc && strcmp(argv[named], "--"))
		find(argv[named++]);
	further_files = argv + named + (named < argc);

	for (i = 1; i < named; i++)
		run(find(argv[i]));
	for (i = 0; named == 1 && i < ARRAY_SIZE(experiments); i++)
		run(&experiments[i]);
	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
	return false_claims ? EXIT_FAILURE : EXIT_SUCCESS;
}
