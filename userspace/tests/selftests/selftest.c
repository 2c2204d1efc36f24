// SPDX-License-Identifier: GPL-2.0-only
/* Test pages, and the library and the ioctl in handy form. */
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "selftest.h"

static void fill_page(u8 *page, unsigned int index)
{
	zd_sample_fill(page, PAGE, index % ZD_SAMPLE_KINDS, index);
}

/* Reclaim misses new pages that another processor still holds. */
void stay_on_this_cpu(void)
{
	cpu_set_t one;

	CPU_ZERO(&one);
	CPU_SET(sched_getcpu(), &one);
	if (sched_setaffinity(0, sizeof(one), &one))
		err(1, "sched_setaffinity");
}

/* Return: anonymous pages that have not been touched. */
u8 *map_pages(size_t count)
{
	u8 *pages = mmap(NULL, count * PAGE, PROT_READ | PROT_WRITE,
			 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (pages == MAP_FAILED)
		err(1, "making pages");
	return pages;
}

u8 *make_pages(void)
{
	u8 *pages = map_pages(PAGES);
	unsigned int i;

	stay_on_this_cpu();
	for (i = 0; i < PAGES; i++)
		fill_page(pages + i * PAGE, i);
	return pages;
}

bool pages_intact(const u8 *pages)
{
	u8 expected[PAGE];
	unsigned int i;

	for (i = 0; i < PAGES; i++) {
		fill_page(expected, i);
		if (memcmp(pages + i * PAGE, expected, PAGE))
			return false;
	}
	return true;
}

/*
 * The kernel passes over a page that is busy, as under compaction, so this asks again.
 * Return: how many of the pages are now in swap, and not in memory too.
 */
size_t page_out_range(u8 *pages, size_t count)
{
	u8 *resident = malloc(count);
	size_t i, tries, gone = 0;

	for (tries = 0; tries < 10 && gone < count; tries++) {
		if (tries)
			usleep(10000);
		if (!resident || madvise(pages, count * PAGE, MADV_PAGEOUT) ||
		    mincore(pages, count * PAGE, resident))
			err(1, "paging out");
		for (gone = i = 0; i < count; i++)
			gone += !(resident[i] & 1);
	}
	free(resident);
	return gone;
}

unsigned int page_out(u8 *pages)
{
	return page_out_range(pages, PAGES);
}

void write_to_zram(const u8 *pages)
{
	int fd = open(ZRAM_DEVICE, O_WRONLY | O_DIRECT);

	if (write(fd, pages, PAGES * PAGE) != PAGES * PAGE)
		err(1, "writing " ZRAM_DEVICE);
	close(fd);
}

bool zram_holds_pages(void)
{
	static u8 pages[TEST_BYTES] __aligned(MAX_PAGE);
	int fd = open(ZRAM_DEVICE, O_RDONLY | O_DIRECT);

	memset(pages, 0, PAGES * PAGE);
	if (read(fd, pages, PAGES * PAGE) != PAGES * PAGE)
		err(1, "reading " ZRAM_DEVICE);
	close(fd);
	return pages_intact(pages);
}

/* Return: the stream's length. @dst holds ZDENSE_IOC_MAX_CODED, or is NULL. */
size_t library_compress(const char *name, const u8 *src, size_t len, u8 *dst,
			size_t block_size)
{
	static u8 unwanted[ZDENSE_IOC_MAX_CODED];
	const struct zdense_codec *codec = zdense_find(name);
	size_t work_size = zdense_workspace_size(codec, block_size);
	size_t dst_len = ZDENSE_IOC_MAX_CODED;
	void *work = malloc(work_size);

	if (zdense_compress(codec, src, len, dst ?: unwanted, &dst_len, work,
			    work_size))
		errx(1, "the library's %s failed", name);
	free(work);
	return dst_len;
}

/* Whether the kernel is meant to have a feature; in-guest.sh lists them. */
bool kernel_has(const char *feature)
{
	const char *features = getenv("KERNEL_FEATURES");

	if (!features)
		errx(1, "KERNEL_FEATURES is not set");
	return strstr(features, feature);
}

/*
 * Return: 0 or an errno. The kernel holds a module for a while on its own: the
 * crypto API tests a new algorithm in a thread, and zswap frees pools in one.
 */
int unload(const char *module)
{
	int tries, error = try_unload(module);

	for (tries = 0; tries < 1000 && error == EWOULDBLOCK; tries++) {
		usleep(20000);
		error = try_unload(module);
	}
	return error;
}

/* In the debug kernel: nothing has leaked, and lockdep has watched to the end. */
bool debug_checks_clean(void)
{
	/* SLUB itself loses a cache's name if sysfs has no memory for its entry. */
	const char *print_leaks =
		"awk -v RS=unreferenced '/backtrace/ && !/ sysfs_slab_add[+]/ { print; found = 1 }"
		" END { exit found }' " KMEMLEAK;

	/* kmemleak reports what is five seconds old, and has been seen twice. */
	write_file(KMEMLEAK, "scan");
	sleep(6);
	write_file(KMEMLEAK, "scan");
	return !system(print_leaks) &&
	       !system("grep -q 'debug_locks: *1' /proc/lockdep_stats");
}

int open_device(void)
{
	int fd;

	if (access(ZDENSE_DEVICE, F_OK))
		shell("modprobe zdense_ioctl");
	fd = open(ZDENSE_DEVICE, O_RDWR);
	if (fd < 0)
		err(1, ZDENSE_DEVICE);
	return fd;
}

struct zdense_ioc_request make_request(const char *name, u32 via,
				       const void *src, size_t src_len,
				       void *dst, size_t dst_len)
{
	struct zdense_ioc_request request = {
		.via = via,
		.src = (uintptr_t)src,
		.dst = (uintptr_t)dst,
		.src_len = src_len,
		.dst_len = dst_len,
	};

	snprintf(request.name, sizeof(request.name), "%s", name);
	return request;
}

/* Return: 0 or an errno. */
int call(int fd, unsigned long command, void *argument)
{
	return ioctl(fd, command, argument) ? errno : 0;
}
