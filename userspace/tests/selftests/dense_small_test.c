// SPDX-License-Identifier: GPL-2.0-only
/* The RAM that an empty zramdense takes on a small board; see "small" in run.sh. */
#include <err.h>
#include <sys/sysinfo.h>

#include "dense.h"
#include "harness.h"

#define MOST_BYTES (2 << 20)

/* With the pages on each processor's list, which the kernel's figure leaves out. */
static long long free_bytes(void)
{
	long long pages;
	const char *row;

	write_file("/proc/sys/vm/stat_refresh", "1");
	pages = read_named_number("/proc/vmstat", "nr_free_pages");
	for (row = read_file("/proc/zoneinfo"); (row = strstr(row, " count:"));)
		pages += atoll(row += strlen(" count:"));
	return pages * PAGE;
}

TEST(an_empty_device_takes_at_most_2_mib)
{
	long long before, taken;
	struct sysinfo info;

	sysinfo(&info);
	ASSERT_GE(128 << 20, info.totalram * info.mem_unit);
	ASSERT_EQ(4, get_nprocs());

	/* The kernel frees what loading needed a moment later. */
	dense_start(NULL, NULL);
	sleep(2);
	before = free_bytes();
	dense_start(NULL, "512M");
	taken = before - free_bytes();
	TH_LOG("%lld KiB by free pages, %lld KiB by fixed_bytes", taken >> 10,
	       pack_stat("fixed_bytes") >> 10);
	EXPECT_GE(MOST_BYTES, pack_stat("fixed_bytes"));
	EXPECT_GE(MOST_BYTES, taken);
	EXPECT_LE(pack_stat("fixed_bytes") * 3 / 4, taken);
	dense_stop();
}

TEST_HARNESS_MAIN
