// SPDX-License-Identifier: GPL-2.0-only
/*
 * zramdense under the load of load.c, and when RAM runs out. LOAD_PAGES and LOAD_TURNS
 * are as in load_test.c. Most pages go through zramdense0, and the algorithms have
 * their turns on a small device of higher priority.
 */
#include <err.h>
#include <sys/resource.h>
#include <sys/swap.h>
#include <sys/sysinfo.h>
#include <time.h>

#define DENSE_SIZE "512M"
#include "dense.h"
#include "harness.h"
#include "load.h"

#define SMALL_DEVICE "/dev/zramdense1"
#define SMALL "/sys/block/zramdense1/"

/* At least this share of zramdense0's reads must be served from packs. */
#define PACKED_ONE_IN 10

/* The free RAM that is left for a program to run out of. */
#define LAST_BYTES (12 << 20)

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

static bool few_reads_are_from_packs(long long one_in)
{
	return reads_from_packs() * one_in < dense_stat().reads;
}

TEST_F_TIMEOUT(dense, every_page_comes_back, NO_LIMIT)
{
	const char *names[MAX_CODECS];
	unsigned int round, codecs = find_turns(names);
	time_t start = time(NULL);
	long long header;

	prepare_load();
	swap_start(DENSE_DEVICE);
	header = dense_stat().original;
	start_workers();

	/* The device leaves such busy pages single, so this packs them, and must keep up. */
	setpriority(PRIO_PROCESS, 0, -10);
	for (round = 0; round < codecs || pages_through() < pages_wanted();
	     round++) {
		run_turn(_metadata, names[round % codecs], round % 2);
		if (few_reads_are_from_packs(PACKED_ONE_IN / 2))
			try_packing(DENSE "pack");
		let_pass(min(pages_wanted() / codecs,
			     dense_stat().original / PAGE));
		printf("# %lld pages in %.0f s, %lld from packs, after the round of %s\n",
		       pages_through(), difftime(time(NULL), start),
		       reads_from_packs(), names[round % codecs]);
	}
	EXPECT_TRUE(stop_workers());
	shell("sed 's/^/# /' " DENSE "pack_stat");
	EXPECT_FALSE(few_reads_are_from_packs(PACKED_ONE_IN));
	EXPECT_EQ(0, pack_stat("bad_packs"));
	EXPECT_EQ(0, io_stat().failed_reads);

	ASSERT_EQ(0, swapoff(DENSE_DEVICE));
	EXPECT_EQ(header, dense_stat().original);
}

static void fill_until_killed(void)
{
	u64 seed;

	write_file("/proc/self/oom_score_adj", "1000");
	for (seed = 0;;) {
		u8 *page = map_pages(256), *end = page + 256 * PAGE;

		for (; page < end; page += PAGE)
			fill_for_load(page, seed++);
	}
}

/* Only here do reclaim and the OOM killer drive the packing. */
TEST_F_TIMEOUT(dense, running_out_of_ram_packs_and_loses_nothing, NO_LIMIT)
{
	u8 *pages = make_pages();
	struct sysinfo info;
	size_t ballast;
	int status;

	prepare_load();
	swap_start(DENSE_DEVICE);
	ASSERT_EQ(PAGES, page_out(pages));
	write_file("/proc/sys/vm/drop_caches", "3");
	sysinfo(&info);
	ballast = (info.freeram - LAST_BYTES) / PAGE;
	ASSERT_EQ(0, mlock(map_pages(ballast), ballast * PAGE));

	if (!fork())
		fill_until_killed();
	ASSERT_LT(0, wait(&status));
	EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
	TH_LOG("%lld pages were packed warm, and %lld cold",
	       pack_stat("warm_pages_packed"), pack_stat("cold_pages_packed"));
	EXPECT_LT(PAGES, pack_stat("cold_pages_packed"));
	EXPECT_TRUE(pages_intact(pages));
}

TEST_F(dense, nothing_is_left)
{
	dense_stop();
	EXPECT_TRUE(debug_checks_clean());
}

TEST_HARNESS_MAIN
