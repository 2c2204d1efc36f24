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

/* The kernel counts its injected failures down from here. */
#define MOST_FAILURES 1000000000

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

/* Parent and child share the slots at first, and the child then changes its pages. */
void swap_large_folios_across_fork(void)
{
	u8 *room = map_pages(PMD_PAGES + FOLIO_PAGES);
	u8 *pages = PTR_ALIGN(room, PMD_PAGES * PAGE);
	static u64 seed;
	pid_t child;
	int status;

	write_file(THP "enabled", "madvise");
	write_file(THP "hugepages-64kB/enabled", "madvise");
	if (madvise(pages, FOLIO_PAGES * PAGE, MADV_HUGEPAGE))
		err(1, "asking for large folios");
	seed += 2 * FOLIO_PAGES;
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
	munmap(room, (PMD_PAGES + FOLIO_PAGES) * PAGE);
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
