// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: hold-memory FILE [shared | freed | vast | forks | leaderless | alike...]
 *
 * A process of known memory for zdense estimate. It prints a line when it is
 * ready, and ends with its standard input. It holds:
 *   16 MiB of noise, in every second page of a mapping
 *    4 MiB of shared noise
 *    8 MiB of same-filled pages
 * and, none of which could go to swap, FILE's pages and a large reservation.
 * The second argument adds:
 *   shared      FILE's pages again, in a shared mapping
 *   freed       16 MiB of noise, of which 12 are given up with MADV_FREE
 *   vast        4 MiB of noise in the middle of 8 TiB
 *   forks       three children, which share all that and have 1 MiB of noise each
 *   alike       32 MiB of copies of one page of noise
 *               (with "-apart", each in a mapping of its own; with "-shared", in shared memory)
 *   leaderless  two threads, and the end of the first one
 */
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <zdense_shim.h>

#define MIB (1 << 20)

static pid_t tracer;

static char *map(size_t size, int flags, int fd)
{
	char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    flags | MAP_NORESERVE, fd, 0);

	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	/* A huge page would bring in its untouched neighbours. */
	madvise(memory, size, MADV_NOHUGEPAGE);
	return memory;
}

static void fill_with_noise(char *memory, size_t size)
{
	size_t i;

	for (i = 0; i < size; i += sizeof(int)) {
		int word = mrand48();

		memcpy(memory + i, &word, sizeof(word));
	}
}

static void *wait_for_the_end(void *unused)
{
	exit(getchar() == EOF ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void fork_child(const char *shared, size_t size)
{
	int ready[2];
	size_t i;

	if (pipe(ready))
		err(EXIT_FAILURE, "pipe");
	if (!fork()) {
		prctl(PR_SET_PTRACER, tracer);
		/* A child maps shared memory only as it comes to use it. */
		for (i = 0; i < size; i += getpagesize())
			(void)READ_ONCE(shared[i]);
		fill_with_noise(map(MIB, MAP_PRIVATE | MAP_ANONYMOUS, -1), MIB);
		close(ready[1]);
		wait_for_the_end(NULL);
	}
	close(ready[1]);
	if (read(ready[0], &i, 1))
		err(EXIT_FAILURE, "waiting for a child");
}

static void add_copies(const char *extra)
{
	int flags = strstr(extra, "shared") ? MAP_SHARED : MAP_PRIVATE;
	char *memory = map(32 * MIB, flags | MAP_ANONYMOUS, -1);
	size_t page = getpagesize(), at;

	fill_with_noise(memory, page);
	for (at = page; at < 32 * MIB; at += page) {
		memcpy(memory + at, memory, page);
		if (strstr(extra, "apart") && at / page % 2)
			madvise(memory + at, page, MADV_DONTFORK);
	}
}

static void add(const char *extra, const char *path, size_t file_size)
{
	size_t vast = (SIZE_MAX >> 21) + 1;
	pthread_t thread;
	char *memory;

	if (!strcmp(extra, "shared")) {
		memory = map(file_size, MAP_SHARED, open(path, O_RDWR));
		fill_with_noise(memory, file_size);
	} else if (!strcmp(extra, "freed")) {
		memory = map(16 * MIB, MAP_PRIVATE | MAP_ANONYMOUS, -1);
		/* This keeps the mapping from merging with its neighbours. */
		madvise(memory, 16 * MIB, MADV_DONTFORK);
		fill_with_noise(memory, 16 * MIB);
		madvise(memory, 14 * MIB, MADV_FREE);
		/* Writing takes pages back. */
		fill_with_noise(memory, 2 * MIB);
	} else if (!strcmp(extra, "vast")) {
		memory = map(vast, MAP_PRIVATE | MAP_ANONYMOUS, -1);
		fill_with_noise(memory + vast / 2, 4 * MIB);
	} else if (strstr(extra, "alike")) {
		add_copies(extra);
	} else {
		pthread_create(&thread, NULL, wait_for_the_end, NULL);
		pthread_create(&thread, NULL, wait_for_the_end, NULL);
	}
}

int main(int argc, char **argv)
{
	int fd = argc >= 2 ? open(argv[1], O_RDONLY) : -1;
	size_t page = sysconf(_SC_PAGESIZE), i;
	char *sparse = map(32 * MIB, MAP_PRIVATE | MAP_ANONYMOUS, -1);
	size_t file_size = lseek(fd, 0, SEEK_END);
	char *file = map(file_size, MAP_PRIVATE, fd);
	char *shared = map(4 * MIB, MAP_SHARED | MAP_ANONYMOUS, -1);
	unsigned int sum = 0;

	/* Under Yama, only an ancestor could read this process otherwise. */
	tracer = getppid();
	prctl(PR_SET_PTRACER, tracer);
	for (i = 0; i < 32 * MIB; i += 2 * page)
		fill_with_noise(sparse + i, page);
	fill_with_noise(shared, 4 * MIB);
	memset(map(8 * MIB, MAP_PRIVATE | MAP_ANONYMOUS, -1), 0x5a, 8 * MIB);
	map(512 * MIB, MAP_PRIVATE | MAP_ANONYMOUS, -1);
	file[0]++;
	for (i = 0; i < file_size; i += page)
		sum += file[i];
	if (argc > 2 && !strcmp(argv[2], "forks"))
		for (i = 0; i < 3; i++)
			fork_child(shared, 4 * MIB);
	else if (argc > 2)
		add(argv[2], argv[1], file_size);

	printf("%u\n", sum);
	fflush(stdout);
	if (argc > 2 && !strcmp(argv[2], "leaderless"))
		pthread_exit(NULL);
	wait_for_the_end(NULL);
}
