// SPDX-License-Identifier: GPL-2.0-only
/*
 * In the debug kernel, several processes use more memory than there is, and check
 * every page that comes back. Meanwhile all that can change under swap does.
 * LOAD_PAGES is the number of pages that must go out and come back in.
 */
#include <signal.h>
#include <sys/swap.h>
#include <sys/sysinfo.h>

#include "harness.h"

#define WORKERS 3
#define PAUSE_SECONDS 3
#define NO_LIMIT (24 * 3600)

/* One page in 16 is noise; more would leave too little memory to swap into. */
static void fill(u8 *page, u64 seed)
{
	u32 pick = zd_random(&seed) % 16;

	zd_sample_fill(page, PAGE,
		       pick ? pick % ZD_SAMPLE_NOISE : ZD_SAMPLE_NOISE, seed);
}

static void work(u64 worker, size_t count, const bool *stop)
{
	u8 *pages = mmap(NULL, count * PAGE, PROT_READ | PROT_WRITE,
			 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	u64 visit, first = worker << 48;
	u8 expected[PAGE];

	for (visit = 0; !__atomic_load_n(stop, __ATOMIC_RELAXED); visit++) {
		u8 *page = pages + visit % count * PAGE;

		if (visit >= count) {
			fill(expected, first + visit - count);
			if (memcmp(page, expected, PAGE))
				_exit(1);
		}
		fill(page, first + visit);
	}
	_exit(0);
}

static long long counter(const char *name)
{
	char key[32];

	snprintf(key, sizeof(key), "\n%s ", name);
	return atoll(strstr(read_file("/proc/vmstat"), key) + strlen(key));
}

static const char *algorithm_for(unsigned int turn)
{
	unsigned int count = 0;

	while (zdense_codec_at(count))
		count++;
	/* Half of the turns go to the algorithm that most people will use. */
	return turn % 2 ? zdense_name(zdense_codec_at(turn / 2 % count)) :
			  "zdense";
}

/* Empty zram0 into the other swap devices, and start it afresh. */
static void renew_zram(const char *algorithm)
{
	zram_stop();
	zram_start(algorithm, "zdense-max", "512M");
	shell("mkswap " ZRAM_DEVICE " >/dev/null");
	if (swapon(ZRAM_DEVICE, SWAP_FLAG_PREFER | 10))
		abort();
}

static void disturb(struct __test_metadata *_metadata, unsigned int turn)
{
	const char *online = "/sys/devices/system/cpu/cpu1/online";

	write_file(ZSWAP "compressor", algorithm_for(turn));
	write_file(ZSWAP "enabled", turn / 3 % 2 ? "1" : "0");
	write_file(online, "0");
	EXPECT_EQ(EWOULDBLOCK, try_unload("zdense"));
	EXPECT_EQ(EWOULDBLOCK, try_unload("zram"));
	/* This one goes whenever no pool or device has its algorithms. */
	try_unload("zdense_extra");
	write_file(online, "1");

	if (turn % 5 == 4) {
		write_file(ZRAM "idle", "all");
		try_write(ZRAM "recompress", "type=idle max_pages=50");
	}
	if (turn % 15 == 14)
		renew_zram(algorithm_for(turn / 15));
}

static long long pages_through(void)
{
	return min(counter("pswpin") + counter("zswpin"),
		   counter("pswpout") + counter("zswpout"));
}

FIXTURE(load)
{
	bool *stop;
};

FIXTURE_SETUP(load)
{
	self->stop = mmap(NULL, PAGE, PROT_READ | PROT_WRITE,
			  MAP_SHARED | MAP_ANONYMOUS | MAP_LOCKED, -1, 0);
	/* With no read-ahead, each page that comes in is one that is checked. */
	write_file("/proc/sys/vm/page-cluster", "0");
	write_file("/sys/kernel/debug/kmemleak", "scan=off");
	shell("modprobe zram num_devices=2 && cd /sys/block/zram1 && "
	      "echo zdense >comp_algorithm && echo 512M >disksize");
	swap_start("/dev/zram1");
	renew_zram("zdense");
}

FIXTURE_TEARDOWN(load)
{
	*self->stop = true;
}

TEST_F_TIMEOUT(load, every_page_comes_back, NO_LIMIT)
{
	long long wanted = atoll(getenv("LOAD_PAGES") ?: "1000000");
	unsigned int turn, i;
	struct sysinfo info;
	int status;

	sysinfo(&info);
	for (i = 0; i < WORKERS; i++)
		if (!fork())
			work(i, info.freeram / PAGE * 5 / 4 / WORKERS,
			     self->stop);
	for (turn = 0; pages_through() < wanted; turn++) {
		sleep(PAUSE_SECONDS);
		ASSERT_EQ(0, waitpid(-1, &status, WNOHANG));
		disturb(_metadata, turn);
		if (turn % 20 == 0)
			printf("# %lld pages\n", pages_through());
	}
	*self->stop = true;
	while (wait(&status) > 0)
		EXPECT_EQ(0, status);

	printf("# %u rounds of changes; %lld pages came from zram, %lld from zswap\n",
	       turn, counter("pswpin"), counter("zswpin"));
	EXPECT_LT(wanted / 10, counter("pswpin"));
	EXPECT_LT(wanted / 10, counter("zswpin"));

	zram_stop();
	EXPECT_EQ(0, swapoff("/dev/zram1"));
	EXPECT_EQ(0, unload("zram"));
	EXPECT_TRUE(debug_checks_clean());
}

TEST_HARNESS_MAIN
