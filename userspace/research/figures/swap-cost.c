// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: swap-cost DISK COMMAND
 *
 * In a guest: load the disk's pages, have the shell command set swap up, swap the
 * pages out, and then check them. Prints how many went out, and all the bytes of
 * RAM that the kernel took for swap and for them.
 */
#include <fcntl.h>
#include <unistd.h>

#include "paging.h"

#define CHUNK 16
#define SETTLE_SECONDS 2

int main(int argc, char **argv)
{
	static u8 chunk[CHUNK * PAGE] __aligned(PAGE);
	long before, taken, swapped;
	size_t count, len, i;
	u8 *memory;
	int fd;

	if (argc != 3)
		die("usage: swap-cost DISK COMMAND");
	need_guest();
	fd = open(argv[1], O_RDONLY | O_DIRECT | O_CLOEXEC);
	if (fd < 0)
		die("%s: %m", argv[1]);
	count = lseek(fd, 0, SEEK_END) / PAGE;
	memory = map_pages(count, MAP_PRIVATE);
	read_pages(fd, memory, count, 0);

	before = free_pages(SETTLE_SECONDS);
	run_shell(argv[2]);
	for (i = 0; i < 3; i++)
		advise(memory, count, MADV_PAGEOUT);
	taken = before - free_pages(SETTLE_SECONDS);
	swapped = count - resident_pages(memory, count);
	if ((size_t)swapped < count * 99 / 100)
		die("only %ld of %zu pages were swapped out", swapped, count);

	for (i = 0; i < count; i += len) {
		len = min_t(size_t, CHUNK, count - i);
		read_pages(fd, chunk, len, i);
		if (memcmp(memory + i * PAGE, chunk, len * PAGE))
			die("a page came back changed");
	}
	printf("%ld %ld\n", swapped, (swapped + taken) * PAGE);
	return EXIT_SUCCESS;
}
