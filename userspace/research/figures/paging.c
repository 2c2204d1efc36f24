// SPDX-License-Identifier: GPL-2.0-only
/* For the programs that swap in a guest. Each call exits if it fails. */
#include <time.h>
#include <unistd.h>

#include "../../../module/core/sample.h"
#include "../../tool/common/system.h"
#include "paging.h"

void need_guest(void)
{
	if (!sum_of("/proc/cmdline", " zdense_guest="))
		die("runs only in a guest");
	if (sysconf(_SC_PAGESIZE) != PAGE)
		die("needs a kernel with 4 KiB pages");
}

void run_shell(const char *command)
{
	if (system(command))
		die("failed: %s", command);
}

double now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

static int compare_times(const void *a, const void *b)
{
	const double *first = a, *second = b;

	return (*first > *second) - (*first < *second);
}

void sort_times(double *times, size_t count)
{
	qsort(times, count, sizeof(*times), compare_times);
}

/* Return: the sum of the numbers that follow @key in the file. */
long sum_of(const char *path, const char *key)
{
	const char *text;
	long sum = 0;

	system_open("");
	for (text = system_read("%s", path); (text = strstr(text, key));)
		sum += atol(text += strlen(key));
	system_close();
	return sum;
}

/*
 * Caches go first, twice, and each time deferred frees get @seconds. Each
 * processor has a list of free pages too, and with SMP, counts that lag behind.
 */
long free_pages(double seconds)
{
	char *command = xasprintf(
		"cd /proc/sys/vm && for pass in 1 2; do echo 3 >drop_caches; sleep %g; done && if [ -e stat_refresh ]; then echo 1 >stat_refresh; fi",
		seconds);

	run_shell(command);
	free(command);
	return sum_of("/proc/zoneinfo", "pages free") +
	       sum_of("/proc/zoneinfo", " count:");
}

void *map_pages(size_t count, int flags)
{
	void *memory = mmap(NULL, count * PAGE, PROT_READ | PROT_WRITE,
			    MAP_ANONYMOUS | flags, -1, 0);

	if (memory == MAP_FAILED)
		die("mmap: %m");
	return memory;
}

void advise(void *memory, size_t count, int advice)
{
	if (madvise(memory, count * PAGE, advice))
		die("madvise %d: %m", advice);
}

size_t resident_pages(void *memory, size_t count)
{
	size_t resident = 0, done, step, i;
	u8 flags[512];

	for (done = 0; done < count; done += step) {
		step = min(count - done, sizeof(flags));
		if (mincore(memory + done * PAGE, step * PAGE, flags))
			die("mincore: %m");
		for (i = 0; i < step; i++)
			resident += flags[i] & 1;
	}
	return resident;
}

void read_pages(int fd, void *memory, size_t count, size_t first)
{
	if (pread(fd, memory, count * PAGE, (off_t)first * PAGE) !=
	    (ssize_t)(count * PAGE))
		die("pages %zu to %zu cannot be read", first,
		    first + count - 1);
}

/* Return: the numbers below @count, in an order that is the same in every run. */
size_t *shuffled(size_t count)
{
	size_t *order = xzalloc(count * sizeof(*order)), i;
	u64 seed = 1;

	for (i = 0; i < count; i++) {
		size_t other = zd_random(&seed) % (i + 1);

		order[i] = order[other];
		order[other] = i;
	}
	return order;
}
