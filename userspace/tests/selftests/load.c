// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several processes use more memory than there is, and check every page that comes
 * back. LOAD_FILE holds memory of real programs to fill the pages with; without it
 * they are made up.
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <sys/wait.h>

#include "load.h"

#define WORKERS 3
#define BATCH 16
#define RESERVE_KIB 4096

/* Locked, since what is expected must not itself have been through a codec. */
static const u8 *real_memory;
static size_t real_pages;

/* Shared with the workers. */
static bool *stop;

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

void fill_for_load(u8 *page, u64 seed)
{
	if (real_memory)
		fill_with_real_memory(page, seed);
	else
		fill_with_sample(page, seed);
}

/* The same, but of eight pages, so many do not compress. */
void fill_with_noise_in(u8 *page, u64 seed, unsigned int eighths)
{
	if (seed % 8 < eighths)
		zd_sample_fill(page, PAGE, ZD_SAMPLE_NOISE, seed);
	else
		fill_for_load(page, seed);
}

static void work(u64 worker, size_t count)
{
	u8 *pages = map_pages(count);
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
			fill_for_load(expected, first + visit - count);
			if (memcmp(page, expected, PAGE))
				_exit(1);
		}
		fill_for_load(page, first + visit);
	}
	_exit(0);
}

/* The guest may have swapped before this test. */
static long long counted_before[COUNTERS];

long long counter(enum counter which)
{
	static const char *const names[] = { "pswpin", "pswpout", "zswpin",
					     "zswpout" };

	if (which >= ZSWAP_IN && access(ZSWAP, F_OK))
		return 0;
	return read_named_number("/proc/vmstat", names[which]) -
	       counted_before[which];
}

long long pages_through(void)
{
	return min(counter(ZRAM_IN) + counter(ZSWAP_IN),
		   counter(ZRAM_OUT) + counter(ZSWAP_OUT));
}

/* Return: the number of pages that must go out and come back in. */
long long pages_wanted(void)
{
	return atoll(getenv("LOAD_PAGES") ?: "1000000");
}

void prepare_load(void)
{
	setlinebuf(stdout);
	stop = mmap(NULL, PAGE, PROT_READ | PROT_WRITE,
		    MAP_SHARED | MAP_ANONYMOUS | MAP_LOCKED, -1, 0);
	/* With no read-ahead, each page that comes in is one that is checked. */
	write_file("/proc/sys/vm/page-cluster", "0");
	/* A device takes its memory from the reserve, while there is no other. */
	write_number("/proc/sys/vm/min_free_kbytes", RESERVE_KIB);
	write_file("/proc/sys/vm/watermark_boost_factor", "0");
	if (kernel_has("checkers"))
		write_file(KMEMLEAK, "scan=off");
	if (getenv("LOAD_FILE"))
		lock_real_memory(getenv("LOAD_FILE"));
}

void start_workers(void)
{
	struct sysinfo info;
	unsigned int i;

	for (i = 0; i < COUNTERS; i++)
		counted_before[i] = counter(i);
	sysinfo(&info);
	for (i = 0; i < WORKERS; i++)
		if (!fork())
			work(i, info.freeram / PAGE * 5 / 4 / WORKERS);
}

/* Return: whether each worker has ended well. */
bool stop_workers(void)
{
	bool well = true;
	int status;

	*stop = true;
	while (wait(&status) > 0)
		well &= !status;
	return well;
}

/* No worker may end meanwhile: it has met a wrong byte, or has been killed. */
void let_pass(long long pages)
{
	long long goal = pages_through() + pages;
	int status = 0;

	do {
		usleep(pages > SHORT_TURN ? 500000 : 50000);
		if (waitpid(-1, &status, WNOHANG)) {
			stop_workers();
			errx(1, "a worker has ended with status %#x", status);
		}
	} while (pages_through() < goal);
}

static void fill_until_killed(size_t bytes, unsigned int noise_eighths)
{
	struct sysinfo info;
	size_t ballast;
	u64 seed = 0;

	write_file("/proc/self/oom_score_adj", "1000");
	write_file("/proc/sys/vm/drop_caches", "3");
	sysinfo(&info);
	ballast = (info.freeram - RESERVE_KIB * 1024 - bytes) / PAGE;
	if (mlock(map_pages(ballast), ballast * PAGE))
		err(1, "locking %zu pages", ballast);
	for (;;) {
		u8 *page = map_pages(256), *end = page + 256 * PAGE;

		for (; page < end; page += PAGE)
			fill_with_noise_in(page, seed++, noise_eighths);
	}
}

/*
 * Run a program that locks all but @bytes of the free RAM, and then keeps growing.
 * Return: whether it was killed.
 */
bool exhaust_ram(size_t bytes, unsigned int noise_eighths)
{
	pid_t child = fork();
	int status;

	if (!child)
		fill_until_killed(bytes, noise_eighths);
	return waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
	       WTERMSIG(status) == SIGKILL;
}

/* Return: the number of algorithms whose names start with LOAD_TURNS. */
unsigned int find_turns(const char *names[MAX_CODECS])
{
	const char *turns = getenv("LOAD_TURNS") ?: "";
	unsigned int i, count = 0;

	for (i = 0; i < MAX_CODECS && zdense_codec_at(i); i++) {
		names[count] = zdense_name(zdense_codec_at(i));
		count += !strncmp(names[count], turns, strlen(turns));
	}
	if (!count)
		errx(1, "no algorithm's name starts with %s", turns);
	return count;
}

/* Take a processor off line, and meanwhile try to unload @driver and our modules. */
void unplug_and_unload(const char *driver)
{
	const char *online = "/sys/devices/system/cpu/cpu1/online";

	/* That kernel has neither a second processor nor modules. */
	if (kernel_has("uml"))
		return;
	write_file(online, "0");
	if (try_unload("zdense") != EWOULDBLOCK ||
	    try_unload(driver) != EWOULDBLOCK)
		errx(1, "zdense or %s was not held while in use", driver);
	/* This one goes whenever no pool or device has its algorithms. */
	try_unload("zdense_extra");
	write_file(online, "1");
}
