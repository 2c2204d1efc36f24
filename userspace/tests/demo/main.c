// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: demo PROGRAM [ARGUMENT]...
 *
 * Swap a program's memory to zram and to zramdense, and compare what comes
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
#define DISK_SIZE "256M"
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

static void page_out(const struct program *program, const char *device)
{
	int pidfd = pidfd_open(program->pid, 0);

	swap_start(device);
	if (process_madvise(pidfd, program->areas, program->area_count,
			    MADV_PAGEOUT, 0) < 0)
		err(1, "paging out");
	close(pidfd);
}

/* Bring the memory back from the device that has those statistics, and compare it. */
static void page_in(const struct program *program, const void *before,
		    struct zram_stat (*read_stat)(void))
{
	struct zram_stat stat = read_stat();
	void *after;

	if (stat.original < program->size / 2)
		errx(1, "little was swapped out");
	after = copy_memory(program);
	if ((read_stat().sectors_read - stat.sectors_read) * 512 <
	    stat.original * 9 / 10)
		errx(1, "the memory was not read from the device");
	if (memcmp(before, after, program->size))
		errx(1, "the memory came back CHANGED");
	free(after);
}

static struct zram_stat through_zram(const struct program *program,
				     const void *before, const char *algorithm)
{
	struct zram_stat stat;

	zram_start(algorithm, NULL, DISK_SIZE);
	page_out(program, ZRAM_DEVICE);
	stat = zram_stat();
	page_in(program, before, zram_stat);
	zram_stop();
	return stat;
}

/* Unlike zram's, this figure for the RAM used includes the index. */
static struct zram_stat through_zramdense(const struct program *program,
					  const void *before, bool packed)
{
	struct zram_stat stat;

	dense_start(NULL, DISK_SIZE);
	page_out(program, DENSE_DEVICE);
	if (packed)
		write_file(DENSE "pack", "all");
	stat = dense_stat();
	stat.used += pack_stat("metadata_bytes");
	page_in(program, before, dense_stat);
	dense_stop();
	return stat;
}

static void print_row(const char *name, struct zram_stat stat,
		      struct zram_stat zstd)
{
	printf("%-22s %7.2f MiB %7.2f MiB %7.2f %8.0f%%  intact\n", name,
	       stat.original / MIB, stat.used / MIB,
	       (double)stat.original / stat.used,
	       100.0 * stat.used / zstd.used);
}

static void compare_devices(const struct program *program)
{
	void *before = copy_memory(program);
	struct zram_stat zstd = through_zram(program, before, "zstd");

	printf("\n%-22s %11s %11s %7s %9s  %s\n", "device", "swapped",
	       "RAM used", "ratio", "of zstd", "read back");
	print_row("zram, lz4", through_zram(program, before, "lz4"), zstd);
	print_row("zram, zstd", zstd, zstd);
	print_row("zramdense, at first",
		  through_zramdense(program, before, false), zstd);
	print_row("zramdense, packed", through_zramdense(program, before, true),
		  zstd);
	puts("\nzramdense packs by itself, in idle time or when RAM is short. Here it was told to.");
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
	compare_devices(&program);
	kill(program.pid, SIGCONT);

	fputs("again\n", program.input);
	fclose(program.input);
	second = read_answer(&program);
	printf("\n%s runs on, and says: %s", argv[1], second);
	return strcmp(first, second) != 0;
}
