// SPDX-License-Identifier: GPL-2.0-only
/* A store as the device would make it, and real pages to put into it. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../../store/device_store.h"
#include "fixture.h"

struct pages map_pages(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct pages pages;

	if (fd < 0)
		die("%s: %m", path);
	pages.count = max(lseek(fd, 0, SEEK_END), 0) / PAGE_SIZE;
	if (!pages.count)
		die("%s: holds no whole page", path);
	pages.at = mmap(NULL, pages.count * PAGE_SIZE, PROT_READ,
			MAP_PRIVATE | MAP_POPULATE, fd, 0);
	if (pages.at == MAP_FAILED)
		die("%s: %m", path);
	close(fd);
	return pages;
}

struct zd_store *make_store(unsigned long slots, unsigned int cpus)
{
	return make_device_store(slots, cpus, slots) ?:
		       (die("no memory for a store"), NULL);
}

void write_slot(struct zd_store *store, unsigned long index, const void *page,
		struct zd_origin origin)
{
	if (zd_store_write(store, index, page, &origin))
		die("slot %lu could not be written", index);
}

void check_slot(struct zd_store *store, unsigned long index, const void *page)
{
	u8 got[PAGE_SIZE] __aligned(64);

	if (zd_store_read(store, index, got) || memcmp(got, page, PAGE_SIZE))
		die("slot %lu came back changed", index);
}
