// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: demo PROGRAM [ARGUMENT]...
 *
 * Swap a program's memory to zram with each algorithm, and compare what comes
 * back. The program prints a line when it is ready, and the same line again for
 * each line that it reads.
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/pidfd.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../guest/system.h"

#define MAX_AREAS 256
#define MIB (1024.0 * 1024)

struct program {
	pid_t pid;
	FILE *input, *output;
	struct iovec areas[MAX_AREAS];
	size_t area_count, size;
};

static void start(struct program *program, char **argv)
{
	char *no_environment[] = { NULL };
	int in[2], out[2];

	if (pipe2(in, O_CLOEXEC) || pipe2(out, O_CLOEXEC))
		err(1, "pipe");
	program->pid = fork();
	if (program->pid < 0)
		err(1, "fork");
	if (!program->pid) {
		dup2(in[0], STDIN_FILENO);
		dup2(out[1], STDOUT_FILENO);
		execvpe(argv[0], argv, no_environment);
		err(1, "%s", argv[0]);
	}
	close(in[0]);
	close(out[1]);
	program->input = fdopen(in[1], "w");
	program->output = fdopen(out[0], "r");
}

static char *read_answer(struct program *program)
{
	char *line = NULL;
	size_t size = 0;

	if (getline(&line, &size, program->output) < 0)
		errx(1, "the program has ended early");
	return line;
}

/* The heap, the stack and all else that is writable and has no file. */
static void find_areas(struct program *program)
{
	unsigned long from, to, inode;
	char text[512], access;
	FILE *maps;

	snprintf(text, sizeof(text), "/proc/%d/maps", program->pid);
	maps = fopen(text, "r");
	if (!maps)
		err(1, "%s", text);
	while (fgets(text, sizeof(text), maps) &&
	       program->area_count < MAX_AREAS) {
		if (sscanf(text, "%lx-%lx %*c%c%*s %*s %*s %lu", &from, &to,
			   &access, &inode) != 4 ||
		    access != 'w' || inode)
			continue;
		program->areas[program->area_count++] =
			(struct iovec){ (void *)from, to - from };
		program->size += to - from;
	}
	fclose(maps);
}

static void *copy_memory(const struct program *program)
{
	struct iovec copy = { malloc(program->size), program->size };

	if (process_vm_readv(program->pid, &copy, 1, program->areas,
			     program->area_count, 0) != program->size)
		err(1, "reading the program's memory");
	return copy.iov_base;
}

static struct zram_stat swap_through(const struct program *program,
				     const char *algorithm, const void *before)
{
	int pidfd = pidfd_open(program->pid, 0);
	struct zram_stat stat;
	void *after;

	zram_start(algorithm, NULL, "256M");
	swap_start(ZRAM_DEVICE);
	if (process_madvise(pidfd, program->areas, program->area_count,
			    MADV_PAGEOUT, 0) < 0)
		err(1, "paging out");
	close(pidfd);
	stat = zram_stat();
	if (stat.original < program->size / 2)
		errx(1, "%s: little was swapped out", algorithm);

	after = copy_memory(program);
	if (zram_stat().sectors_read * 512 < stat.original * 9 / 10)
		errx(1, "%s: the memory was not read from zram", algorithm);
	if (memcmp(before, after, program->size))
		errx(1, "%s: the memory came back CHANGED", algorithm);
	free(after);
	zram_stop();
	return stat;
}

static void compare_algorithms(const struct program *program)
{
	static const char *const ours_then_peers[] = {
#define ZD_CODEC(codec, name) name,
#include "../../../module/lib/codec_list.h"
		"zstd", "lz4", NULL
	};
	void *before = copy_memory(program);
	struct zram_stat zstd = swap_through(program, "zstd", before);
	const char *const *name;

	printf("\n%-12s %11s %11s %7s %9s  %s\n", "algorithm", "swapped",
	       "RAM used", "ratio", "of zstd", "read back");
	for (name = ours_then_peers; *name; name++) {
		struct zram_stat stat =
			strcmp(*name, "zstd") ?
				swap_through(program, *name, before) :
				zstd;

		printf("%-12s %7.2f MiB %7.2f MiB %7.2f %8.0f%%  intact\n",
		       *name, stat.original / MIB, stat.used / MIB,
		       (double)stat.original / stat.used,
		       100.0 * stat.used / zstd.used);
	}
	free(before);
}

int main(int argc, char **argv)
{
	static struct program program;
	char *first, *second;

	if (argc < 2)
		errx(2, "usage: demo PROGRAM [ARGUMENT]...");
	setlinebuf(stdout);
	start(&program, argv + 1);
	first = read_answer(&program);
	printf("%s says: %s", argv[1], first);

	kill(program.pid, SIGSTOP);
	waitpid(program.pid, NULL, WUNTRACED);
	find_areas(&program);
	compare_algorithms(&program);
	kill(program.pid, SIGCONT);

	fputs("again\n", program.input);
	fclose(program.input);
	second = read_answer(&program);
	printf("\n%s runs on, and says: %s", argv[1], second);
	return strcmp(first, second) != 0;
}
