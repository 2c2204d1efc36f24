// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: swap-pages FILE
 *
 * Swaps a copy of the file's pages out, faults them in, and checks them. Prints
 * the mean nanoseconds for a page: to swap it out, for the kernel's handler to
 * fault it in, and for the same with the trap into the kernel and back.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "../../../module/core/sample.h"
#include "../../tool/common/message.h"

#define PAGE 4096

static double now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

/* Return: the nanoseconds for each page, as reclaim takes them, in batches. */
static double swap_out(u8 *memory, size_t count)
{
	double start = now_ns(), taken;
	size_t left = 0, i;
	u8 *resident;

	if (madvise(memory, count * PAGE, MADV_PAGEOUT))
		die("MADV_PAGEOUT: %m");
	taken = now_ns() - start;

	resident = xzalloc(count);
	if (mincore(memory, count * PAGE, resident))
		die("mincore: %m");
	for (i = 0; i < count; i++)
		left += resident[i] & 1;
	free(resident);
	if (left > count / 100)
		die("%zu of %zu pages were not swapped out", left, count);
	return taken / count;
}

/* Each fault is for a write, so that the page has to be compressed again. */
static double populate(u8 *memory, size_t count)
{
	double start = now_ns();

	if (madvise(memory, count * PAGE, MADV_POPULATE_WRITE))
		die("MADV_POPULATE_WRITE: %m");
	return (now_ns() - start) / count;
}

static double touch(u8 *memory, const size_t *order, size_t count)
{
	double start = now_ns();
	size_t i;

	for (i = 0; i < count; i++)
		__atomic_fetch_add(memory + order[i] * PAGE, 0,
				   __ATOMIC_RELAXED);
	return (now_ns() - start) / count;
}

static size_t *shuffled(size_t count)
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

static void *map(size_t len, int protection, int flags, int fd)
{
	void *memory = mmap(NULL, len, protection, MAP_PRIVATE | flags, fd, 0);

	if (memory == MAP_FAILED)
		die("mmap: %m");
	return memory;
}

int main(int argc, char **argv)
{
	double out, handled, trapped;
	size_t count, *order;
	u8 *original, *memory;
	int fd;

	if (argc != 2)
		die("usage: swap-pages FILE");
	fd = open(argv[1], O_RDONLY);
	if (fd < 0)
		die("%s: %m", argv[1]);
	count = max(lseek(fd, 0, SEEK_END), 0) / PAGE;
	if (!count)
		die("%s: holds no whole page", argv[1]);
	original = map(count * PAGE, PROT_READ, 0, fd);
	memory = map(count * PAGE, PROT_READ | PROT_WRITE, MAP_ANONYMOUS, -1);
	memcpy(memory, original, count * PAGE);
	order = shuffled(count);

	out = swap_out(memory, count);
	handled = populate(memory, count);
	out = min(out, swap_out(memory, count));
	trapped = touch(memory, order, count);
	if (memcmp(memory, original, count * PAGE))
		die("a page came back changed");
	free(order);
	printf("%.0f %.0f %.0f\n", out, handled, trapped);
	return EXIT_SUCCESS;
}
