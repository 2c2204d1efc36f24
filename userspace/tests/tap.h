/* SPDX-License-Identifier: GPL-2.0-only */
/* Reports a test program's results in TAP. Only one of its files includes this. */
#ifndef TESTS_TAP_H
#define TESTS_TAP_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

static unsigned int tap_count, tap_failures;

/* Report one result, with its name given as for printf(), and return it. */
__attribute__((format(printf, 2, 3))) static inline bool
tap_result(bool passed, const char *format, ...)
{
	va_list args;

	tap_failures += !passed;
	printf("%sok %u - ", passed ? "" : "not ", ++tap_count);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
	/* Or a crash would lose the line, and a fork would repeat it. */
	fflush(stdout);
	return passed;
}

/* Print the plan, which shows that the program ended, and return its status. */
static inline int tap_done(void)
{
	printf("1..%u\n", tap_count);
	return tap_failures || !tap_count;
}

#endif /* TESTS_TAP_H */
