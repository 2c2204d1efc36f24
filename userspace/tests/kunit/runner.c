// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: kunit-suites [PATTERN]
 * Run the cases whose "suite.case.parameter" matches a shell pattern, as TAP.
 */
#include <err.h>
#include <fnmatch.h>
#include <kunit/test.h>
#include <stdarg.h>
#include <stdlib.h>

#include "../tap.h"

struct kunit_allocation {
	struct kunit_allocation *next;
	void *memory;
};

static struct kunit_suite *suites;
static const char *pattern = "*";

void kunit_add_suite(struct kunit_suite *suite)
{
	struct kunit_suite **link = &suites;

	while (*link)
		link = &(*link)->next;
	*link = suite;
}

void *kunit_kmalloc(struct kunit *test, size_t size, int gfp)
{
	struct kunit_allocation *allocation = malloc(sizeof(*allocation));
	void *memory = malloc(size);

	if (!allocation || !memory)
		err(1, "malloc");
	*allocation = (struct kunit_allocation){ test->allocations, memory };
	test->allocations = allocation;
	return memory;
}

void *kunit_kzalloc(struct kunit *test, size_t size, int gfp)
{
	return memset(kunit_kmalloc(test, size, gfp), 0, size);
}

void kunit_kfree(struct kunit *test, const void *memory)
{
	struct kunit_allocation **link = &test->allocations, *allocation;

	if (!memory)
		return;
	while ((*link)->memory != memory)
		link = &(*link)->next;
	allocation = *link;
	*link = allocation->next;
	free(allocation->memory);
	free(allocation);
}

void kunit_fail_at(struct kunit *test, bool fatal, const char *file, int line,
		   const char *what, const long long *values,
		   const char *format, ...)
{
	va_list args;

	printf("# %s:%d: expected %s", file, line, what);
	if (values)
		printf(", but they are %lld and %lld", values[0], values[1]);
	printf("\n# ");
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');

	test->failed = true;
	if (fatal)
		longjmp(test->abort, 1);
}

static void run_body(const struct kunit_suite *suite,
		     const struct kunit_case *test_case, struct kunit *test)
{
	if (setjmp(test->abort))
		return;
	if (suite->init && suite->init(test))
		test->failed = true;
	else
		test_case->run_case(test);
}

static void run_once(const struct kunit_suite *suite,
		     const struct kunit_case *test_case, const void *param,
		     const char *desc)
{
	struct kunit test = { .param_value = param };
	char name[3 * KUNIT_PARAM_DESC_SIZE];

	snprintf(name, sizeof(name), "%s.%s%s%s", suite->name, test_case->name,
		 param ? "." : "", desc);
	if (fnmatch(pattern, name, 0))
		return;

	run_body(suite, test_case, &test);
	if (suite->exit)
		suite->exit(&test);
	while (test.allocations)
		kunit_kfree(&test, test.allocations->memory);

	tap_result(!test.failed, "%s", name);
}

static void run_case(const struct kunit_suite *suite,
		     const struct kunit_case *test_case)
{
	char desc[KUNIT_PARAM_DESC_SIZE] = "";
	const void *param = NULL;

	if (!test_case->generate_params) {
		run_once(suite, test_case, NULL, desc);
		return;
	}
	while ((param = test_case->generate_params(param, desc)))
		run_once(suite, test_case, param, desc);
}

int main(int argc, char **argv)
{
	const struct kunit_suite *suite;
	const struct kunit_case *test_case;

	if (argc > 2)
		errx(2, "usage: %s [PATTERN]", argv[0]);
	if (argc == 2)
		pattern = argv[1];

	setlinebuf(stdout);
	puts("TAP version 13");
	for (suite = suites; suite; suite = suite->next)
		for (test_case = suite->test_cases; test_case->run_case;
		     test_case++)
			run_case(suite, test_case);
	if (!tap_count)
		errx(1, "no case matches '%s'", pattern);
	return tap_done();
}
