// SPDX-License-Identifier: GPL-2.0-only
/* For programs that run in a guest: sysfs, modules, zram, zramdense and swap. */
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/swap.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "system.h"

/* These programs reset zram and swap, which no real machine must suffer. */
static __attribute__((constructor)) void require_guest(void)
{
	if (!strstr(read_file("/proc/cmdline"), " zdense_guest=1"))
		errx(1,
		     "this runs only in a guest of userspace/tests/guest/run.sh");
}

/* Return: 0 or an errno. */
int try_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_APPEND), error = 0;

	if (fd < 0)
		return errno;
	if (write(fd, text, strlen(text)) < 0)
		error = errno;
	close(fd);
	return error;
}

void write_file(const char *path, const char *text)
{
	errno = try_write(path, text);
	if (errno)
		err(1, "writing '%s' to %s", text, path);
}

void write_number(const char *path, long long number)
{
	char text[24];

	snprintf(text, sizeof(text), "%lld", number);
	write_file(path, text);
}

/* Return: the text without its last newline, valid until the next call. */
const char *read_file(const char *path)
{
	static char text[16384];
	FILE *file = fopen(path, "r");
	size_t len;

	if (!file)
		err(1, "%s", path);
	len = fread(text, 1, sizeof(text) - 1, file);
	fclose(file);
	text[len - (len && text[len - 1] == '\n')] = 0;
	return text;
}

long long read_number(const char *path)
{
	return atoll(read_file(path));
}

/* From a file such as /proc/vmstat, which has a name and a number on each line. */
long long read_named_number(const char *path, const char *name)
{
	const char *line = read_file(path);
	size_t len = strlen(name);

	while (strncmp(line, name, len) || !isblank(line[len])) {
		line = strchr(line, '\n');
		if (!line)
			errx(1, "%s has no %s", path, name);
		line++;
	}
	return atoll(line + len);
}

void shell(const char *command)
{
	if (system(command))
		errx(1, "failed: %s", command);
}

bool module_loaded(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/module/%s/initstate", name);
	return !access(path, F_OK);
}

/* Return: 0 or an errno, which is EWOULDBLOCK for a module in use. */
int try_unload(const char *name)
{
	return syscall(SYS_delete_module, name, O_NONBLOCK) ? errno : 0;
}

/* @second, unless NULL, is the algorithm for recompression. */
void zram_start(const char *algorithm, const char *second, const char *size)
{
	char setting[64];

	if (access(ZRAM, F_OK))
		shell("modprobe zram");
	write_file(ZRAM "comp_algorithm", algorithm);
	if (second) {
		snprintf(setting, sizeof(setting), "algo=%s", second);
		write_file(ZRAM "recomp_algorithm", setting);
	}
	write_file(ZRAM "disksize", size);
}

static void stop(const char *device, const char *reset)
{
	if (strstr(read_file("/proc/swaps"), device) && swapoff(device))
		err(1, "swapoff");
	write_file(reset, "1");
}

static struct zram_stat read_stat(const char *mm_stat, const char *block_stat)
{
	struct zram_stat stat;

	if (sscanf(read_file(mm_stat),
		   "%lld %lld %lld %lld %lld %lld %lld %lld %lld",
		   &stat.original, &stat.compressed, &stat.used, &stat.limit,
		   &stat.used_max, &stat.same_pages, &stat.compacted,
		   &stat.huge_pages, &stat.huge_pages_since) != 9 ||
	    sscanf(read_file(block_stat), "%lld %*s %lld", &stat.reads,
		   &stat.sectors_read) != 2)
		errx(1, "%s or %s has an unknown form", mm_stat, block_stat);
	return stat;
}

void zram_stop(void)
{
	stop(ZRAM_DEVICE, ZRAM "reset");
}

struct zram_stat zram_stat(void)
{
	return read_stat(ZRAM "mm_stat", ZRAM "stat");
}

/* @algorithm is NULL for the default, and @size NULL for none yet. */
void dense_start(const char *algorithm, const char *size)
{
	if (access(DENSE, F_OK))
		shell("modprobe zramdense");
	if (algorithm)
		write_file(DENSE "comp_algorithm", algorithm);
	if (size)
		write_file(DENSE "disksize", size);
}

void dense_stop(void)
{
	stop(DENSE_DEVICE, DENSE "reset");
}

struct zram_stat dense_stat(void)
{
	return read_stat(DENSE "mm_stat", DENSE "stat");
}

long long pack_stat(const char *name)
{
	return read_named_number(DENSE "pack_stat", name);
}

void swap_start(const char *device)
{
	char command[PATH_MAX];

	snprintf(command, sizeof(command), "mkswap %s >/dev/null", device);
	shell(command);
	if (swapon(device, 0))
		err(1, "swapon %s", device);
}
