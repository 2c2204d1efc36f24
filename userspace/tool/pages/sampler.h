/* SPDX-License-Identifier: GPL-2.0-only */
/* Picks pages evenly from a process's memory, a block device or a file. */
#ifndef TOOL_SAMPLER_H
#define TOOL_SAMPLER_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/**
 * struct page_run - consecutive pages of a source
 * @first: how many pages come before them in the source
 * @offset: the byte offset or address of the first
 */
struct page_run {
	uint64_t first;
	uint64_t offset;
};

/**
 * struct page_source - the pages that can be sampled
 * @name: what messages call it
 * @path: the file that holds the pages
 * @pid: the process, whose pages may vanish as it goes on running; or 0
 * @is_device: the page cache is to be bypassed
 * @page_size: the running kernel's
 * @pages: how many there are
 * @swapped_pages: how many more the process has in swap; these are not read
 * @runs: where they are, in order
 * @run_count: the length of @runs
 * @examined: how many pages sample_pages() has read
 * @taken: how many of those it has passed on; the rest were same-filled
 */
struct page_source {
	char *name;
	char *path;
	pid_t pid;
	bool is_device;
	size_t page_size;
	uint64_t pages;
	uint64_t swapped_pages;
	struct page_run *runs;
	size_t run_count;
	uint64_t examined;
	uint64_t taken;
};

/* Return: 0 to go on, or -1, after a message, to stop. */
typedef int page_visitor(const void *page, size_t size, void *context);

int source_from_process(struct page_source *source, pid_t pid);
int source_from_file(struct page_source *source, const char *path);
void source_add_page(struct page_source *source, uint64_t offset);
uint64_t source_page_offset(const struct page_source *source, uint64_t index);
void source_free(struct page_source *source);

bool is_same_filled(const void *page, size_t size);
int sample_pages(struct page_source *source, uint64_t wanted,
		 page_visitor *visit, void *context);

#endif /* TOOL_SAMPLER_H */
