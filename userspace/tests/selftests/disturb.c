// SPDX-License-Identifier: GPL-2.0-only
/* Large folios, fork, suspend and failing allocations. A failure ends the program. */
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "dense.h"
#include "disturb.h"
#include "load.h"

#define THP "/sys/kernel/mm/transparent_hugepage/"
#define INJECT "/sys/kernel/debug/"
#define PMD_PAGES ((2 << 20) / PAGE)

/* A huge page, and four folios of 64 KiB. */
#define FOLIO_PAGES (PMD_PAGES + 4 * 65536 / PAGE)

#define AREAS 2
#define AREA_PAGES (2 * PMD_PAGES)

/* The kernel counts its injected failures down from here. */
#define MOST_FAILURES 1000000000

static u8 *areas;
static long long failed_allocations;

static void fill_all(u8 *pages, u64 seed)
{
	size_t i;

	for (i = 0; i < FOLIO_PAGES; i++)
		fill_for_load(pages + i * PAGE, seed + i);
	if (madvise(pages, FOLIO_PAGES * PAGE, MADV_PAGEOUT))
		err(1, "paging out");
}

static void check_all(const u8 *pages, u64 seed)
{
	u8 expected[PAGE];
	size_t i;

	for (i = 0; i < FOLIO_PAGES; i++) {
		fill_for_load(expected, seed + i);
		if (memcmp(pages + i * PAGE, expected, PAGE))
			errx(1, "page %zu of a large folio came back changed",
			     i);
	}
}

static u8 *area(unsigned int number)
{
	return areas + number % AREAS * AREA_PAGES * PAGE;
}

/* Under the load there may be no huge page to be had, so each area keeps one till its turn. */
void reserve_huge_pages(void)
{
	unsigned int i;

	write_file(THP "enabled", "madvise");
	write_file(THP "hugepages-64kB/enabled", "madvise");
	areas = PTR_ALIGN(map_pages(PMD_PAGES + AREAS * AREA_PAGES),
			  PMD_PAGES * PAGE);
	for (i = 0; i < AREAS; i++)
		if (madvise(area(i), FOLIO_PAGES * PAGE, MADV_HUGEPAGE) ||
		    mlock(area(i), PMD_PAGES * PAGE))
			err(1, "asking for a huge page");

	/* Or the workers would share them, and a write would split them. */
	madvise(areas, AREAS * AREA_PAGES * PAGE, MADV_DONTFORK);
}

/* Parent and child share the slots at first, and the child then changes its pages. */
void swap_large_folios_across_fork(void)
{
	static unsigned int turns;
	u8 *pages = area(turns++);
	u64 seed = turns * 2 * FOLIO_PAGES;
	pid_t child;
	int status;

	munlock(pages, PMD_PAGES * PAGE);
	madvise(pages, FOLIO_PAGES * PAGE, MADV_DOFORK);
	fill_all(pages, seed);

	child = fork();
	check_all(pages, seed);
	if (!child) {
		fill_all(pages, seed + FOLIO_PAGES);
		check_all(pages, seed + FOLIO_PAGES);
		_exit(0);
	}
	if (waitpid(child, &status, 0) < 0 || status)
		errx(1, "a forked program has failed");
	check_all(pages, seed);
	madvise(pages, FOLIO_PAGES * PAGE, MADV_DONTNEED);
}

/* The kernel freezes all tasks and suspends the devices, and then comes back by itself. */
void suspend_while_packing(void)
{
	pid_t packer = fork();

	if (!packer)
		for (;;)
			try_write(DENSE "pack", "all");
	usleep(200000);
	write_file("/sys/module/suspend/parameters/pm_test_delay", "0");
	write_file("/sys/power/pm_test", "devices");
	write_file("/sys/power/state", "freeze");
	kill(packer, SIGKILL);
	waitpid(packer, NULL, 0);
}

static void set_both(const char *attribute, long long number)
{
	char path[128];

	snprintf(path, sizeof(path), INJECT "failslab/%s", attribute);
	write_number(path, number);
	snprintf(path, sizeof(path), INJECT "fail_page_alloc/%s", attribute);
	write_number(path, number);
}

/* One in five fails, of those that have zramdense.ko on their stack. */
void start_failing_allocations(void)
{
	shell("set -e; set -- $(grep -i ' t .*zramdense]' /proc/kallsyms | sort | "
	      "sed -n '1p; $p' | cut -d' ' -f1); "
	      "for kind in " INJECT "failslab " INJECT "fail_page_alloc; do "
	      "echo 0x$1 >$kind/require-start; echo 0x$2 >$kind/require-end; done");
	write_file(INJECT "fail_page_alloc/ignore-gfp-highmem", "0");
	write_file(INJECT "fail_page_alloc/min-order", "0");
	set_both("ignore-gfp-wait", 0);
	set_both("verbose", 0);
	set_both("times", MOST_FAILURES);
	set_both("probability", 20);
}

void stop_failing_allocations(void)
{
	set_both("probability", 0);
	failed_allocations += 2LL * MOST_FAILURES -
			      read_number(INJECT "failslab/times") -
			      read_number(INJECT "fail_page_alloc/times");
}

bool every_disturbance_happened(void)
{
	long long huge = read_named_number("/proc/vmstat", "thp_swpout");
	long long large = read_number(THP "hugepages-64kB/stats/swpout");
	long long suspends = read_number("/sys/power/suspend_stats/success");

	printf("# %lld huge pages and %lld of 64 KiB went out whole\n", huge,
	       large);
	printf("# %lld suspends; %lld allocations and %lld writes failed\n",
	       suspends, failed_allocations, io_stat().failed_writes);
	return huge && large && suspends && failed_allocations;
}
