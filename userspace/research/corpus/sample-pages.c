// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes an even sample of the swappable memory of some processes, or of some
 * files, to standard output: up to SIZE bytes, in pages of the running kernel.
 */
#include <limits.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../../tool/common/args.h"
#include "../../tool/common/message.h"
#include "../../tool/pages/sampler.h"

static int open_source(struct page_source *source, bool is_process,
		       const char *operand)
{
	if (!is_process)
		return source_from_file(source, operand);
	return source_from_process(source,
				   parse_number("PID", operand, 1, INT_MAX));
}

static int write_page(const void *page, size_t size, void *context)
{
	return fwrite(page, size, 1, stdout) ? 0 : fail("standard output: %m");
}

int main(int argc, char **argv)
{
	bool is_process = argc > 2 && !strcmp(argv[2], "processes");
	u64 page_size = sysconf(_SC_PAGESIZE), wanted, pages_left = 0,
	    taken = 0;
	struct page_source *sources;
	int count = argc - 3, i;

	if (count < 1 || (!is_process && strcmp(argv[2], "files")))
		die("usage: sample-pages SIZE {processes PID... | files FILE...}");
	wanted = parse_size("SIZE", argv[1], page_size, INT_MAX) / page_size;

	sources = xzalloc(count * sizeof(*sources));
	for (i = 0; i < count; i++) {
		if (open_source(&sources[i], is_process, argv[3 + i]))
			return EXIT_FAILURE;
		pages_left += sources[i].pages;
	}
	for (i = 0; i < count && pages_left; i++) {
		u64 share = (wanted - taken) * sources[i].pages / pages_left;

		if (sample_pages(&sources[i], share, write_page, NULL))
			return EXIT_FAILURE;
		taken += sources[i].taken;
		pages_left -= sources[i].pages;
	}
	for (i = 0; i < count; i++)
		source_free(&sources[i]);
	free(sources);
	if (!taken)
		die("found no page that is not same-filled");
	if (fflush(stdout))
		die("standard output: %m");
	return EXIT_SUCCESS;
}
