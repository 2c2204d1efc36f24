// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes an even sample of the swappable memory of some processes, or of some
 * files, to standard output.
 */
#include <limits.h>

#include <zdense_shim.h>

#include "../../tool/common/args.h"
#include "../../tool/common/message.h"
#include "../../tool/pages/sampler.h"

/* Keep what would be whole pages to a kernel with pages of @size bytes. */
static void enlarge_pages(struct page_source *source, size_t size)
{
	struct page_source small = *source;
	size_t i;

	source->page_size = size;
	source->pages = 0;
	source->runs = NULL;
	source->run_count = 0;
	for (i = 0; i < small.run_count; i++) {
		const struct page_run *run = &small.runs[i];
		u64 next = i + 1 < small.run_count ? run[1].first : small.pages;
		u64 end = run->offset + (next - run->first) * small.page_size;
		u64 offset = DIV_ROUND_UP(run->offset, size) * size;

		for (; offset + size <= end; offset += size)
			source_add_page(source, offset);
	}
	free(small.runs);
}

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
	bool is_process = argc > 3 && !strcmp(argv[3], "processes");
	u64 size, wanted, pages_left = 0, taken = 0;
	struct page_source *sources;
	int count = argc - 4, i;

	if (count < 1 || (!is_process && strcmp(argv[3], "files")))
		die("usage: sample-pages SIZE COUNT {processes PID... | files FILE...}");
	size = parse_size("SIZE", argv[1], 4096, 65536);
	wanted = parse_number("COUNT", argv[2], 1, INT_MAX);

	sources = xzalloc(count * sizeof(*sources));
	for (i = 0; i < count; i++) {
		if (open_source(&sources[i], is_process, argv[4 + i]))
			return EXIT_FAILURE;
		enlarge_pages(&sources[i], size);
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
