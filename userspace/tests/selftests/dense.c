// SPDX-License-Identifier: GPL-2.0-only
/* Direct I/O on /dev/zramdense0, pages for it, and its statistics. */
#include <err.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "dense.h"

struct io_stat io_stat(void)
{
	struct io_stat stat;

	if (sscanf(read_file(DENSE "io_stat"), "%lld %lld %lld %lld",
		   &stat.failed_reads, &stat.failed_writes, &stat.invalid,
		   &stat.frees) != 4)
		errx(1, "the statistics of I/O have an unknown form");
	return stat;
}

long long reads_from_packs(void)
{
	return pack_stat("warm_reads") + pack_stat("cold_reads") +
	       pack_stat("cached_reads");
}

void pack_all(void)
{
	write_file(DENSE "pack", "all\n");
}

/* Return: pages that are one sample throughout, so that neighbours are alike. */
u8 *sample_pages(size_t count, enum zd_sample kind, u64 seed)
{
	u8 *pages = map_pages(count);

	zd_sample_fill(pages, count * PAGE, kind, seed);
	return pages;
}

int open_dense(void)
{
	int fd = open(DENSE_DEVICE, O_RDWR | O_DIRECT);

	if (fd < 0)
		err(1, DENSE_DEVICE);
	return fd;
}

/* Write in one call. Return: 0 or an errno. */
int try_write_pages(size_t slot, const u8 *pages, size_t count)
{
	int fd = open_dense(), error = 0;
	ssize_t len = pwrite(fd, pages, count * PAGE, slot * PAGE);

	if (len != count * PAGE)
		error = len < 0 ? errno : ENOSPC;
	close(fd);
	return error;
}

void write_pages(size_t slot, const u8 *pages, size_t count)
{
	errno = try_write_pages(slot, pages, count);
	if (errno)
		err(1, "writing " DENSE_DEVICE);
}

bool holds_pages(size_t slot, const u8 *pages, size_t count)
{
	u8 *found = map_pages(count);
	int fd = open_dense();
	bool same;

	/* So that a read which leaves the buffer alone cannot pass for zeros. */
	memset(found, 0xa5, count * PAGE);
	if (pread(fd, found, count * PAGE, slot * PAGE) != count * PAGE)
		err(1, "reading " DENSE_DEVICE);
	close(fd);
	same = !memcmp(found, pages, count * PAGE);
	munmap(found, count * PAGE);
	return same;
}

/* @command is BLKDISCARD or BLKZEROOUT. */
void clear_bytes(unsigned long command, u64 start, u64 len)
{
	u64 range[] = { start, len };
	int fd = open_dense();

	if (ioctl(fd, command, range))
		err(1, "clearing a range of " DENSE_DEVICE);
	close(fd);
}

void discard_pages(size_t slot, size_t count)
{
	clear_bytes(BLKDISCARD, slot * PAGE, count * PAGE);
}
