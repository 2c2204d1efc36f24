// SPDX-License-Identifier: GPL-2.0-only
/*
 * zramdense under the load of load.c, and when RAM runs out. LOAD_PAGES and LOAD_TURNS
 * are as in load_test.c. Most pages go through zramdense0, and the algorithms have
 * their turns on a small device of higher priority. At least one in LOAD_PACKED_ONE_IN
 * of zramdense0's reads must be served from packs.
 */
#include <err.h>
#include <sys/resource.h>
#include <sys/swap.h>
#include <time.h>

#define DENSE_SIZE "512M"
#include "dense.h"
#include "disturb.h"
#include "harness.h"
#include "load.h"

#define SMALL_DEVICE "/dev/zramdense1"
#define SMALL "/sys/block/zramdense1/"
#define KCSAN "/sys/kernel/debug/kcsan"

/* There are at most about so many, unless there are more algorithms. */
#define ROUNDS 16

/* The free RAM that is left for a program to run out of. */
#define LAST_BYTES (2 << 20)

/* With memory this short, packing may give up. */
static void try_packing(const char *attribute)
{
	errno = try_write(attribute, "all");
	if (errno && errno != ENOMEM)
		err(1, "%s", attribute);
}

/* Return: whether the small device has met its limit, or else has stored many pages. */
static bool turn_has_begun(bool limited)
{
	long long failed_writes = 0;

	sscanf(read_file(SMALL "io_stat"), "%*s %lld", &failed_writes);
	return limited ? failed_writes :
			 read_number(SMALL "mm_stat") > SHORT_TURN * PAGE;
}

/* If the device is @limited, some writes fail, and their pages have to stay in RAM. */
static void run_turn(struct __test_metadata *_metadata, const char *algorithm,
		     bool limited)
{
	int waits = 0;

	ASSERT_EQ(1, read_number(DENSE_CONTROL "hot_add"));
	write_file(SMALL "comp_algorithm", algorithm);
	write_file(SMALL "disksize", "1M");
	shell("mkswap " SMALL_DEVICE " >/dev/null");
	write_file(SMALL "mem_limit", limited ? "64K" : "0");
	ASSERT_EQ(0, swapon(SMALL_DEVICE,
			    SWAP_FLAG_PREFER | SWAP_FLAG_DISCARD | 10));
	unplug_and_unload("zramdense");

	while (!turn_has_begun(limited)) {
		ASSERT_GT(1000, waits++);
		let_pass(SHORT_TURN);
	}
	try_packing(SMALL "pack");
	write_file(SMALL "compact", "1");
	write_file(SMALL "mem_limit", "0");
	let_pass(SHORT_TURN);

	ASSERT_EQ(0, swapoff(SMALL_DEVICE));
	write_file(DENSE_CONTROL "hot_remove", "1");
}

/* Return: by how many reads those from packs exceed their share. */
static long long reads_to_spare(void)
{
	long long one_in = atoll(getenv("LOAD_PACKED_ONE_IN") ?: "10");

	return reads_from_packs() -
	       dense_stat().sectors_read / (PAGE / 512) / one_in;
}

/* The device leaves such busy pages single, so this packs them, and must keep up. */
static void let_pass_packed(long long pages)
{
	long long goal = pages_through() + pages;

	do {
		long long held = dense_stat().original / PAGE;

		if (reads_to_spare() < held / 4)
			try_packing(DENSE "pack");
		let_pass(min(pages, held / 2));
	} while (pages_through() < goal);
}

static void disturb(long long pages)
{
	swap_large_folios_across_fork();
	suspend_while_packing();
	start_failing_allocations();
	let_pass_packed(pages);
	stop_failing_allocations();
}

TEST_F_TIMEOUT(dense, every_page_comes_back, NO_LIMIT)
{
	const char *names[MAX_CODECS];
	unsigned int round, codecs = find_turns(names);
	time_t start = time(NULL);
	long long header;

	prepare_load();
	if (kernel_has("kcsan"))
		write_file(KCSAN, "on");
	swap_start(DENSE_DEVICE);
	header = dense_stat().original;
	if (!kernel_has("uml"))
		reserve_huge_pages();
	start_workers();

	setpriority(PRIO_PROCESS, 0, -10);
	for (round = 0; round < codecs || pages_through() < pages_wanted();
	     round++) {
		run_turn(_metadata, names[round % codecs], round % 2);
		if (!kernel_has("uml"))
			disturb(pages_wanted() / ROUNDS / 2);
		let_pass_packed(pages_wanted() / ROUNDS / 2);
		printf("# %lld pages in %.0f s, %lld from packs, after the round of %s\n",
		       pages_through(), difftime(time(NULL), start),
		       reads_from_packs(), names[round % codecs]);
	}

	/* The share may have dipped since the last packing. */
	for (round = 0; reads_to_spare() < 0; round++) {
		ASSERT_GT(ROUNDS, round);
		let_pass_packed(dense_stat().original / PAGE);
	}
	EXPECT_TRUE(stop_workers());
	shell("sed 's/^/# /' " DENSE "pack_stat");
	EXPECT_TRUE(kernel_has("uml") || every_disturbance_happened());
	EXPECT_EQ(0, pack_stat("bad_packs"));
	EXPECT_EQ(0, io_stat().failed_reads);

	ASSERT_EQ(0, swapoff(DENSE_DEVICE));
	EXPECT_EQ(header, dense_stat().original);
}

/* Only here do reclaim and the OOM killer drive the packing. */
TEST_F_TIMEOUT(dense, running_out_of_ram_packs_and_loses_nothing, NO_LIMIT)
{
	u8 *pages = make_pages();

	prepare_load();
	swap_start(DENSE_DEVICE);
	ASSERT_EQ(PAGES, page_out(pages));
	EXPECT_TRUE(exhaust_ram(LAST_BYTES, 0));
	TH_LOG("%lld pages were packed warm, and %lld cold",
	       pack_stat("warm_pages_packed"), pack_stat("cold_pages_packed"));
	EXPECT_LT(PAGES, pack_stat("cold_pages_packed"));
	EXPECT_TRUE(pages_intact(pages));
}

TEST_F(dense, nothing_is_left)
{
	dense_stop();
	if (kernel_has("checkers"))
		EXPECT_TRUE(debug_checks_clean());
	if (kernel_has("kcsan")) {
		shell("sed 's/^/# /' " KCSAN);
		EXPECT_LT(pages_wanted() / 10,
			  read_named_number(KCSAN, "setup_watchpoints:"));
		EXPECT_EQ(0, read_named_number(KCSAN, "data_races:"));
	}

	/* Several processors each keep a part of the count. */
	if (!kernel_has("uml"))
		write_file("/proc/sys/vm/stat_refresh", "1");
	EXPECT_EQ(0, read_named_number("/proc/vmstat", "nr_zspages"));
}

TEST_HARNESS_MAIN
