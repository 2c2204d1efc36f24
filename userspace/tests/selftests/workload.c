// SPDX-License-Identifier: GPL-2.0-only
/* Processes that use much memory, and check every page that they come back to. */
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "workload.h"

/* A page is a copy of a template, which is quick under emulation, and a stamp. */
#define TEMPLATES 31
#define HUGE_PAGE (2 << 20)

/* While a worker grows, it goes back to an old page after so many new ones. */
#define LOOK_BACK 8

struct stamp {
	u32 owner, index, version;
};

static u8 *templates;
static size_t *progress;
static const u8 *file_pages;
static size_t file_page_count;

static void *map(size_t size, int sharing)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    sharing | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

	if (memory == MAP_FAILED)
		err(1, "mmap");
	return memory;
}

/**
 * workload_init() - prepare what all workers share
 * @file: a disk whose pages compete for RAM, as a program's code does
 */
void workload_init(const char *file)
{
	int fd = open(file, O_RDONLY), i;

	templates = map(2 * TEMPLATES * PAGE, MAP_PRIVATE);
	progress = map(sizeof(*progress), MAP_SHARED);
	for (i = 0; i < TEMPLATES; i++) {
		zd_sample_fill(templates + i * PAGE, PAGE, i % ZD_SAMPLE_NOISE,
			       i);
		zd_sample_fill(templates + (TEMPLATES + i) * PAGE, PAGE,
			       ZD_SAMPLE_NOISE, i);
	}
	file_page_count = lseek(fd, 0, SEEK_END) / PAGE;
	file_pages = mmap(NULL, file_page_count * PAGE, PROT_READ, MAP_SHARED,
			  fd, 0);
	if (file_pages == MAP_FAILED ||
	    madvise((void *)file_pages, file_page_count * PAGE, MADV_RANDOM))
		err(1, "%s", file);
	/* The pages that others are compared with must not go through swap. */
	if (mlock(templates, 2 * TEMPLATES * PAGE))
		err(1, "mlock");
}

static const u8 *template_of(const struct region *region, size_t index)
{
	size_t number = (index + region->versions[index]) % TEMPLATES;

	return templates +
	       (number + (index % 8 < region->noise) * TEMPLATES) * PAGE;
}

static struct stamp stamp_of(const struct region *region, size_t index)
{
	return (struct stamp){ region->owner, index, region->versions[index] };
}

static void write_page(struct region *region, size_t index)
{
	u8 *page = region->memory + index * PAGE;
	struct stamp stamp;

	region->versions[index]++;
	stamp = stamp_of(region, index);
	memcpy(page, template_of(region, index), PAGE);
	memcpy(page, &stamp, sizeof(stamp));
}

static bool page_intact(const struct region *region, size_t index)
{
	const u8 *page = region->memory + index * PAGE;
	struct stamp stamp = stamp_of(region, index);

	if (!memcmp(page, &stamp, sizeof(stamp)) &&
	    !memcmp(page + sizeof(stamp),
		    template_of(region, index) + sizeof(stamp),
		    PAGE - sizeof(stamp)))
		return true;
	warnx("page %zu of process %d came back changed", index, region->owner);
	return false;
}

static struct region reserve(size_t count, enum noise noise, int advice)
{
	struct region region = {
		.memory = PTR_ALIGN((u8 *)map(count * PAGE + HUGE_PAGE,
					      MAP_PRIVATE),
				    HUGE_PAGE),
		.versions = map(count, MAP_PRIVATE),
		.noise = noise,
		.owner = getpid(),
	};

	if (madvise(region.memory, count * PAGE, advice))
		err(1, "madvise");
	return region;
}

/* The calling process stays on one processor, so that all its pages can be paged out. */
struct region region_new(size_t count, enum noise noise, int advice)
{
	struct region region = reserve(count, noise, advice);

	stay_on_this_cpu();
	while (region.count < count)
		write_page(&region, region.count++);
	return region;
}

bool region_intact(const struct region *region)
{
	size_t i;

	for (i = 0; i < region->count; i++)
		if (!page_intact(region, i))
			return false;
	return true;
}

void region_page_out(const struct region *region)
{
	page_out_range(region->memory, region->count);
}

static bool visit(struct region *region, u64 *seed)
{
	size_t index = zd_random(seed) % region->count;

	if (!page_intact(region, index))
		return false;
	if (zd_random(seed) & 1)
		write_page(region, index);
	(void)READ_ONCE(file_pages[zd_random(seed) % file_page_count * PAGE]);
	return true;
}

static bool work(struct workload workload, u64 seed)
{
	struct region region =
		reserve(workload.pages, workload.noise, MADV_NOHUGEPAGE);
	char path[128];

	write_file("/proc/self/oom_score_adj", "1000");
	if (workload.cgroup) {
		snprintf(path, sizeof(path), "%s/cgroup.procs",
			 workload.cgroup);
		write_file(path, "0");
	}
	while (region.count < workload.pages) {
		write_page(&region, region.count++);
		*progress = region.count;
		if (region.count % LOOK_BACK == 0 && !visit(&region, &seed))
			return false;
	}
	while (workload.visits--)
		if (!visit(&region, &seed))
			return false;
	return region_intact(&region);
}

/* The worker is the OOM killer's first choice, and ends with its parent. */
pid_t worker_start(struct workload workload)
{
	static u64 seed;
	pid_t worker;

	seed++;
	worker = fork();
	if (worker < 0)
		err(1, "fork");
	if (worker)
		return worker;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	_exit(!work(workload, seed));
}

/* Return: how many pages the last worker had filled, even if it was killed. */
size_t worker_pages(void)
{
	return *progress;
}

enum outcome worker_wait(pid_t worker)
{
	int status;

	if (waitpid(worker, &status, 0) < 0)
		err(1, "waitpid");
	if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
		return KILLED;
	return status ? BROKEN : INTACT;
}
