// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: swap-pages FILE
 *
 * Swaps a copy of the file's pages out, faults them in, and checks them. Prints
 * the mean nanoseconds for a page: to swap it out, for the kernel's handler to
 * fault it in, and for the same with the trap into the kernel and back.
 */
#include <fcntl.h>
#include <unistd.h>

#include "paging.h"

/* Return: the nanoseconds for each page, as reclaim takes them, in batches. */
static double swap_out(u8 *memory, size_t count)
{
	double start = now_ns(), taken;
	size_t left;

	advise(memory, count, MADV_PAGEOUT);
	taken = now_ns() - start;
	left = resident_pages(memory, count);
	if (left > count / 100)
		die("%zu of %zu pages were not swapped out", left, count);
	return taken / count;
}

/* Each fault is for a write, so that the page has to be compressed again. */
static double populate(u8 *memory, size_t count)
{
	double start = now_ns();

	advise(memory, count, MADV_POPULATE_WRITE);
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
	original = map_pages(count, MAP_PRIVATE);
	read_pages(fd, original, count, 0);
	memory = map_pages(count, MAP_PRIVATE);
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
