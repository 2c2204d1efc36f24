/* SPDX-License-Identifier: GPL-2.0-only */
/* Processes that use much memory, and check every page that they come back to. */
#ifndef SELFTEST_WORKLOAD_H
#define SELFTEST_WORKLOAD_H

#include "selftest.h"

/* Of every eight pages, so many are noise; the rest compress about threefold. */
enum noise {
	NO_NOISE = 0,
	SOME_NOISE = 1,
	ALL_NOISE = 8,
};

/**
 * struct region - memory in which no two pages, or versions of one, are equal
 * @memory: the pages
 * @versions: how often each has been written
 * @count: how many have been written at all
 * @noise: how many do not compress
 * @owner: the process, whose ID is part of every page
 */
struct region {
	u8 *memory;
	u8 *versions;
	size_t count;
	enum noise noise;
	pid_t owner;
};

/**
 * struct workload - what a worker does
 * @pages: how many it fills
 * @noise: how many of those do not compress
 * @visits: how many it then checks at random, rewriting half and reading the file
 * @cgroup: the directory of the cgroup that it joins, or NULL
 */
struct workload {
	size_t pages;
	enum noise noise;
	size_t visits;
	const char *cgroup;
};

enum outcome {
	INTACT,
	KILLED,
	BROKEN,
};

void workload_init(const char *file);

struct region region_new(size_t count, enum noise noise, int advice);
bool region_intact(const struct region *region);
void region_page_out(const struct region *region);

pid_t worker_start(struct workload workload);
enum outcome worker_wait(pid_t worker);
size_t worker_pages(void);

#endif /* SELFTEST_WORKLOAD_H */
