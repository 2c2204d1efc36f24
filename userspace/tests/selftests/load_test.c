// SPDX-License-Identifier: GPL-2.0-only
/*
 * zram and zswap under the load of load.c, while all that can change under swap does.
 *
 * LOAD_PAGES is the number of pages that must go out and come back in. Most go
 * through LOAD_ALGORITHM, which is zdense by default. Each algorithm whose name
 * starts with LOAD_TURNS gets short turns; by default, all do.
 */
#include <sys/swap.h>
#include <time.h>

#include "harness.h"
#include "load.h"

#define ROUNDS_EACH 4

static const char *bulk_algorithm;

static long long written_back;

/* Empty zram0 and start it afresh. It is small, as most algorithms are slow. */
static void renew_zram(const char *algorithm)
{
	bool recompresses = !access(ZRAM "recompress", F_OK);

	zram_stop();
	if (kernel_has("writeback"))
		write_file(ZRAM "backing_dev", DISK_DEVICE);
	zram_start(algorithm, recompresses ? "zdense-max" : NULL, "1M");
	shell("mkswap " ZRAM_DEVICE " >/dev/null");
	if (swapon(ZRAM_DEVICE, SWAP_FLAG_PREFER | 10))
		abort();
}

/* @algorithm gets a turn in zram and in zswap; the bulk one has most @pages. */
static void run_round(struct __test_metadata *_metadata, const char *algorithm,
		      long long pages)
{
	renew_zram(algorithm);
	unplug_and_unload("zram");
	let_pass(pages / 2);
	EXPECT_LT(0, zram_stat().compressed);
	write_file(ZRAM "idle", "all");
	/* With memory this short, zram may give up. */
	try_write(ZRAM "recompress", "type=idle max_pages=20");
	if (kernel_has("writeback")) {
		try_write(ZRAM "writeback", "idle");
		written_back += read_number(ZRAM "bd_stat");
	}

	write_file(ZSWAP "compressor", algorithm);
	write_file(ZSWAP "enabled", "1");
	let_pass(SHORT_TURN);
	write_file(ZSWAP "compressor", bulk_algorithm);
	unplug_and_unload("zram");
	let_pass(pages / 2);
	write_file(ZSWAP "enabled", "0");
}

/* clang-format off */
FIXTURE(load) {};
/* clang-format on */

FIXTURE_SETUP(load)
{
	prepare_load();
	if (!kernel_has("uml"))
		shell("modprobe zram");
	ASSERT_EQ(1, read_number("/sys/class/zram-control/hot_add"));
	bulk_algorithm = getenv("LOAD_ALGORITHM") ?: "zdense";
	write_file("/sys/block/zram1/comp_algorithm", bulk_algorithm);
	write_file("/sys/block/zram1/disksize", "512M");
	swap_start("/dev/zram1");
}

FIXTURE_TEARDOWN(load)
{
	stop_workers();
}

TEST_F_TIMEOUT(load, every_page_comes_back, NO_LIMIT)
{
	long long wanted = pages_wanted();
	const char *names[MAX_CODECS];
	unsigned int round, codecs = find_turns(names);
	time_t start = time(NULL);

	start_workers();
	for (round = 0; round < codecs || pages_through() < wanted; round++) {
		const char *name = names[round % codecs];

		run_round(_metadata, name, wanted / codecs / ROUNDS_EACH);
		printf("# %lld pages in %.0f s, after the round of %s\n",
		       pages_through(), difftime(time(NULL), start), name);
	}
	EXPECT_TRUE(stop_workers());

	printf("# %u rounds of changes; %lld pages came from zram, %lld from zswap\n",
	       round, counter(ZRAM_IN), counter(ZSWAP_IN));
	EXPECT_LT(wanted / 10, counter(ZRAM_IN));
	EXPECT_LT(wanted / 10, counter(ZSWAP_IN));
	if (kernel_has("writeback"))
		EXPECT_LT(0, written_back);

	zram_stop();
	EXPECT_EQ(0, swapoff("/dev/zram1"));
	write_file("/sys/class/zram-control/hot_remove", "1");
	if (!kernel_has("uml"))
		EXPECT_EQ(0, unload("zram"));
	if (kernel_has("checkers"))
		EXPECT_TRUE(debug_checks_clean());
}

TEST_HARNESS_MAIN
