/* SPDX-License-Identifier: GPL-2.0-only */
/* Picks pages evenly from a process's memory, a block device or a file. */
#ifndef TOOL_SAMPLER_H
#define TOOL_SAMPLER_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#include "../common/message.h"

/**
 * struct page_run - consecutive pages of a source
 * @first: how many pages come before them in the source
 * @offset: the byte offset or address of the first
 */
struct page_run {
	uint64_t first;
	uint64_t offset;
};

/* The addresses of a mapping, from @start up to @end. */
struct page_range {
	uint64_t start;
	uint64_t end;
};

/**
 * struct thinning - how the processes of a group list only some of their pages
 * @rate: the share of its private pages that a process lists
 * @sharers: the most processes that are taken to share a page
 * @phase: the state of next_phase(), which decides for each page
 *
 * A page that N processes share is listed by each at 1/N of @rate, so that it
 * counts once in all.
 */
struct thinning {
	double rate;
	size_t sharers;
	double phase;
};

/**
 * struct page_source - the pages that can be sampled
 * @name: what messages call it
 * @path: the file that holds the pages
 * @pid: the process, whose pages may vanish as it goes on running; or 0
 * @thinning: set for a process of a group, whose failures print no message
 * @failed: the pages could not be listed or read
 * @is_device: the page cache is to be bypassed
 * @page_size: the running kernel's
 * @pages: how many there are
 * @swapped_pages: how many more the process has in swap; these are not read
 * @hole_pages: how many more lie in the holes of a file; nor are these
 * @runs: where they are, in order
 * @run_count: the length of @runs
 * @mappings: a process's mappings whose pages may share a pack, in order
 * @mapping_count: the length of @mappings
 * @neighbours: each sampled page is passed on among up to so many others that would
 *	share its pack, in order; these count nowhere below
 * @stride: if not 0, sample_pages() goes through once, in steps of so many pages
 * @first: the index of the page that it starts with, less than @stride
 * @next: the index of the page that is sampled next
 * @tried: how many pages have been sampled
 * @examined: how many of those were still there to be read
 * @taken: how many of those it has passed on; the rest were same-filled
 */
struct page_source {
	char *name;
	char *path;
	pid_t pid;
	struct thinning *thinning;
	bool failed;
	bool is_device;
	size_t page_size;
	uint64_t pages;
	uint64_t swapped_pages;
	uint64_t hole_pages;
	struct page_run *runs;
	size_t run_count;
	struct page_range *mappings;
	size_t mapping_count;
	size_t neighbours;
	uint64_t stride;
	uint64_t first;
	uint64_t next;
	uint64_t tried;
	uint64_t examined;
	uint64_t taken;
};

/* Return: 0 to go on, or -1, after a message, to stop. */
typedef int page_visitor(const void *page, size_t size, void *context);

int source_from_process(struct page_source *source, pid_t pid);
int source_from_member(struct page_source *source, pid_t pid,
		       struct thinning *thinning);
int source_from_file(struct page_source *source, const char *path);
void source_skip_holes(struct page_source *source);
void source_add_page(struct page_source *source, uint64_t offset);
uint64_t source_page_offset(const struct page_source *source, uint64_t index);
__printf(2, 3) int source_fail(struct page_source *source, const char *format,
			       ...);
int source_open_failed(struct page_source *source, const char *file);
void source_free(struct page_source *source);

double next_phase(double *phase);
uint64_t even_stride(uint64_t count);
bool is_same_filled(const void *page, size_t size);
int sample_pages(struct page_source *source, uint64_t wanted,
		 page_visitor *visit, void *context);
int sample_more_pages(struct page_source *source, uint64_t tries,
		      page_visitor *visit, void *context);

#endif /* TOOL_SAMPLER_H */
