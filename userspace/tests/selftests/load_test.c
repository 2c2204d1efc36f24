// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several processes use more memory than there is, and check every page that comes
 * back. Meanwhile all that can change under swap does.
 *
 * LOAD_PAGES is the number of pages that must go out and come back in. Most go
 * through LOAD_ALGORITHM, which is zdense by default. Each algorithm whose name
 * starts with LOAD_TURNS gets short turns; by default, all do. LOAD_FILE holds
 * memory of real programs to fill the pages with; without it they are made up.
 */
#include <err.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/swap.h>
#include <sys/sysinfo.h>
#include <time.h>

#include "harness.h"

#define WORKERS 3
#define MAX_CODECS 64
#define ROUNDS_EACH 4
#define BATCH 16
#define SHORT_TURN 100
#define NO_LIMIT (24 * 3600)

static const char *bulk_algorithm;

/* Locked, since what is expected must not itself have been through a codec. */
static const u8 *real_memory;
static size_t real_pages;

static void lock_real_memory(const char *path)
{
	int fd = open(path, O_RDONLY);
	struct stat status;

	if (fd < 0 || fstat(fd, &status))
		err(1, "%s", path);
	real_pages = status.st_size / PAGE;
	if (real_pages < 2)
		errx(1, "%s has fewer than two pages", path);
	real_memory = mmap(NULL, status.st_size, PROT_READ, MAP_SHARED, fd, 0);
	if (real_memory == MAP_FAILED || mlock(real_memory, status.st_size))
		err(1, "locking %s", path);
	close(fd);
}

/*
 * So that hardly two pages are the same, each has a word changed, and every second
 * one starts somewhere within a captured page.
 */
static void fill_with_real_memory(u8 *page, u64 seed)
{
	u64 random = seed * 0x9e3779b97f4a7c15ULL;
	size_t start = zd_random(&random) % (real_pages - 1) * PAGE;

	if (seed % 2)
		start += zd_random(&random) % (PAGE / 8) * 8;
	memcpy(page, real_memory + start, PAGE);
	put_unaligned_le64(seed, page + zd_random(&random) % (PAGE / 8) * 8);
}

/* Three pages in four are mostly zero, which an emulator codes much sooner. */
static void fill_with_sample(u8 *page, u64 seed)
{
	size_t len = zd_random(&seed) % 4 ? PAGE / 16 : PAGE;
	size_t start = zd_random(&seed) % ((PAGE - len) / 8 + 1) * 8;
	enum zd_sample kind = zd_random(&seed) % ZD_SAMPLE_KINDS;

	memset(page, 0, PAGE);
	zd_sample_fill(page + start, len, kind, seed);
}

static void fill(u8 *page, u64 seed)
{
	if (real_memory)
		fill_with_real_memory(page, seed);
	else
		fill_with_sample(page, seed);
}

static void work(u64 worker, size_t count, const bool *stop)
{
	u8 *pages = mmap(NULL, count * PAGE, PROT_READ | PROT_WRITE,
			 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	u64 visit, first = worker << 48;
	u8 expected[PAGE];

	for (visit = 0; !__atomic_load_n(stop, __ATOMIC_RELAXED); visit++) {
		size_t index = visit % count;
		u8 *page = pages + index * PAGE;

		/*
		 * A trap costs a guest more than the codec does, so seven
		 * batches in eight are faulted in by one system call.
		 */
		if (!(index % BATCH) && visit / BATCH % 8 &&
		    madvise(page, min_t(size_t, BATCH, count - index) * PAGE,
			    MADV_POPULATE_WRITE))
			err(2, "populating pages");
		if (visit >= count) {
			fill(expected, first + visit - count);
			if (memcmp(page, expected, PAGE))
				_exit(1);
		}
		fill(page, first + visit);
	}
	_exit(0);
}

enum counter {
	ZRAM_IN,
	ZRAM_OUT,
	ZSWAP_IN,
	ZSWAP_OUT,
	COUNTERS
};

/* The guest may have swapped before this test. */
static long long counted_before[COUNTERS];

static long long counter(enum counter which)
{
	static const char *const keys[] = { "\npswpin ", "\npswpout ",
					    "\nzswpin ", "\nzswpout " };
	const char *row = strstr(read_file("/proc/vmstat"), keys[which]);

	return atoll(row + strlen(keys[which])) - counted_before[which];
}

static long long pages_through(void)
{
	return min(counter(ZRAM_IN) + counter(ZSWAP_IN),
		   counter(ZRAM_OUT) + counter(ZSWAP_OUT));
}

/* No worker may end meanwhile: it has met a wrong byte, or has been killed. */
static void let_pass(struct __test_metadata *_metadata, long long pages)
{
	long long goal = pages_through() + pages;
	int status = 0;

	do {
		usleep(pages > SHORT_TURN ? 500000 : 50000);
		ASSERT_EQ(0, waitpid(-1, &status, WNOHANG))
		TH_LOG("a worker has ended with status %#x", status);
	} while (pages_through() < goal);
}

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

static void unplug_and_unload(struct __test_metadata *_metadata)
{
	const char *online = "/sys/devices/system/cpu/cpu1/online";

	/* That kernel has neither a second processor nor modules. */
	if (kernel_has("uml"))
		return;
	write_file(online, "0");
	EXPECT_EQ(EWOULDBLOCK, try_unload("zdense"));
	EXPECT_EQ(EWOULDBLOCK, try_unload("zram"));
	/* This one goes whenever no pool or device has its algorithms. */
	try_unload("zdense_extra");
	write_file(online, "1");
}

/* @algorithm gets a turn in zram and in zswap; the bulk one has most @pages. */
static void run_round(struct __test_metadata *_metadata, const char *algorithm,
		      long long pages)
{
	renew_zram(algorithm);
	unplug_and_unload(_metadata);
	let_pass(_metadata, pages / 2);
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
	let_pass(_metadata, SHORT_TURN);
	write_file(ZSWAP "compressor", bulk_algorithm);
	unplug_and_unload(_metadata);
	let_pass(_metadata, pages / 2);
	write_file(ZSWAP "enabled", "0");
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
	/* zram takes its memory from the reserve, while there is no other. */
	write_file("/proc/sys/vm/min_free_kbytes", "4096");
	write_file("/proc/sys/vm/watermark_boost_factor", "0");
	if (kernel_has("checkers"))
		write_file(KMEMLEAK, "scan=off");
	if (!kernel_has("uml"))
		shell("modprobe zram");
	ASSERT_EQ(1, read_number("/sys/class/zram-control/hot_add"));
	if (getenv("LOAD_FILE"))
		lock_real_memory(getenv("LOAD_FILE"));
	bulk_algorithm = getenv("LOAD_ALGORITHM") ?: "zdense";
	write_file("/sys/block/zram1/comp_algorithm", bulk_algorithm);
	write_file("/sys/block/zram1/disksize", "512M");
	swap_start("/dev/zram1");
}

FIXTURE_TEARDOWN(load)
{
	*self->stop = true;
}

TEST_F_TIMEOUT(load, every_page_comes_back, NO_LIMIT)
{
	long long wanted = atoll(getenv("LOAD_PAGES") ?: "1000000");
	const char *turns = getenv("LOAD_TURNS") ?: "";
	const char *names[MAX_CODECS];
	unsigned int round, i, codecs = 0;
	time_t start = time(NULL);
	struct sysinfo info;
	int status;

	setlinebuf(stdout);
	for (i = 0; i < COUNTERS; i++)
		counted_before[i] = counter(i);
	sysinfo(&info);
	for (i = 0; i < WORKERS; i++)
		if (!fork())
			work(i, info.freeram / PAGE * 5 / 4 / WORKERS,
			     self->stop);
	for (i = 0; i < MAX_CODECS && zdense_codec_at(i); i++) {
		names[codecs] = zdense_name(zdense_codec_at(i));
		codecs += !strncmp(names[codecs], turns, strlen(turns));
	}
	ASSERT_LT(0, codecs)
	TH_LOG("no algorithm's name starts with %s", turns);
	for (round = 0; round < codecs || pages_through() < wanted; round++) {
		const char *name = names[round % codecs];

		run_round(_metadata, name, wanted / codecs / ROUNDS_EACH);
		printf("# %lld pages in %.0f s, after the round of %s\n",
		       pages_through(), difftime(time(NULL), start), name);
	}
	*self->stop = true;
	while (wait(&status) > 0)
		EXPECT_EQ(0, status);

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
