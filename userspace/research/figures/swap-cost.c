// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: swap-cost DISK COMMAND
 *
 * In a guest: load the disk's pages, have the shell command set swap up, swap the
 * pages out, and then check them. Prints how many went out, and all the bytes of
 * RAM that the kernel took for swap and for them.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../../tool/common/message.h"
#include "../../tool/common/system.h"

#define PAGE 4096
#define CHUNK (16 * PAGE)

/* Return: the sum of the numbers that follow @key in the file. */
static long sum_of(const char *path, const char *key)
{
	const char *text;
	long sum = 0;

	system_open("");
	for (text = system_read("%s", path); (text = strstr(text, key));)
		sum += atol(text += strlen(key));
	system_close();
	return sum;
}

static void run(const char *command)
{
	if (system(command))
		die("failed: %s", command);
}

/* Caches and deferred frees go first. Each processor has a list of free pages too. */
static long free_pages(void)
{
	run("cd /proc/sys/vm && for pass in 1 2; do echo 3 >drop_caches; sleep 2; done && echo 1 >stat_refresh");
	return sum_of("/proc/zoneinfo", "pages free") +
	       sum_of("/proc/zoneinfo", " count:");
}

static void read_at(int fd, void *buffer, size_t len, size_t offset)
{
	if (pread(fd, buffer, len, offset) != (ssize_t)len)
		die("the disk cannot be read");
}

static long pages_in_swap(u8 *memory, size_t size)
{
	long count = 0;
	u8 resident;
	size_t i;

	for (i = 0; i < size; i += PAGE) {
		if (mincore(memory + i, PAGE, &resident))
			die("mincore: %m");
		count += !(resident & 1);
	}
	return count;
}

int main(int argc, char **argv)
{
	static u8 chunk[CHUNK] __aligned(PAGE);
	long before, taken, swapped;
	size_t size, len, i;
	u8 *memory;
	int fd;

	if (argc != 3 || !sum_of("/proc/cmdline", " zdense_guest="))
		die("usage, in a guest only: swap-cost DISK COMMAND");
	fd = open(argv[1], O_RDONLY | O_DIRECT | O_CLOEXEC);
	if (fd < 0)
		die("%s: %m", argv[1]);
	size = lseek(fd, 0, SEEK_END);
	memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (memory == MAP_FAILED)
		die("mmap: %m");
	read_at(fd, memory, size, 0);

	before = free_pages();
	run(argv[2]);
	for (i = 0; i < 3; i++)
		if (madvise(memory, size, MADV_PAGEOUT))
			die("MADV_PAGEOUT: %m");
	taken = before - free_pages();
	swapped = pages_in_swap(memory, size);
	if ((size_t)swapped < size / PAGE * 99 / 100)
		die("only %ld of %zu pages were swapped out", swapped,
		    size / PAGE);

	for (i = 0; i < size; i += len) {
		len = min_t(size_t, CHUNK, size - i);
		read_at(fd, chunk, len, i);
		if (memcmp(memory + i, chunk, len))
			die("a page came back changed");
	}
	printf("%ld %ld\n", swapped, (swapped + taken) * PAGE);
	return EXIT_SUCCESS;
}
