// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: sample-group MOST_LISTED SECONDS PID...
 *
 * Samples processes as a group, under limits that only a large machine would
 * reach otherwise. Prints the MiB of data, the pages that were listed, and the
 * processes that were skipped.
 */
#include <inttypes.h>
#include <limits.h>

#include "../../tool/common/args.h"
#include "../../tool/pages/group.h"

static int ignore_page(const void *page, size_t size, void *context)
{
	return 0;
}

int main(int argc, char **argv)
{
	struct page_source whole = {};
	struct pid_list list = {};
	struct group group = {};
	uint64_t listed = 0;
	size_t i;

	if (argc < 4)
		die("usage: sample-group MOST_LISTED SECONDS PID...");
	group.most_listed = parse_number("MOST_LISTED", argv[1], 1, INT_MAX);
	group.seconds = parse_number("SECONDS", argv[2], 0, INT_MAX);
	for (argv += 3; *argv; argv++)
		pid_list_add(&list, parse_number("PID", *argv, 1, INT_MAX));
	group_open(&group, &whole, &list, list.count);
	if (group_sample(&group, &whole, 4096, ignore_page, NULL))
		return EXIT_FAILURE;
	for (i = 0; i < group.count; i++)
		listed += group.members[i].pages;
	printf("%.0f %" PRIu64 " %zu\n",
	       (double)whole.taken / whole.examined * whole.pages *
		       whole.page_size / (1 << 20),
	       listed, group.skipped);
	group_free(&group);
	free(list.pids);
	return EXIT_SUCCESS;
}
