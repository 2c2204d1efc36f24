// SPDX-License-Identifier: GPL-2.0-only
/* Picks pages evenly from a source, and makes sources of files and devices. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "process.h"
#include "sampler.h"

#define GOLDEN_SECTION 0.6180339887498949

/**
 * source_add_page() - append a page to a source
 * @source: the source
 * @offset: the page's byte offset or address
 */
void source_add_page(struct page_source *source, uint64_t offset)
{
	size_t count = source->run_count;
	const struct page_run *last = count ? &source->runs[count - 1] : NULL;

	if (!last || offset - last->offset != (source->pages - last->first) *
						      source->page_size) {
		/* The array doubles whenever its length is a power of two. */
		if (!(count & (count - 1)))
			source->runs = xreallocarray(source->runs, 2 * count,
						     sizeof(*source->runs));
		source->runs[count].first = source->pages;
		source->runs[count].offset = offset;
		source->run_count++;
	}
	source->pages++;
}

static int measure_file(struct page_source *source, int fd)
{
	struct stat status;
	off_t size;

	if (fstat(fd, &status))
		return fail("%s: %m", source->name);
	source->is_device = S_ISBLK(status.st_mode);
	if (!S_ISREG(status.st_mode) && !source->is_device)
		return fail("%s: not a regular file or a block device",
			    source->name);
	size = lseek(fd, 0, SEEK_END);
	if (size < 0)
		return fail("%s: %m", source->name);
	source_add_page(source, 0);
	source->pages = DIV_ROUND_UP(size, source->page_size);
	return 0;
}

/**
 * source_from_file() - take the pages of a regular file or block device
 * @source: filled in; needs source_free() whatever the result is
 * @path: the file; a last, partial page is filled up with zeros
 *
 * Return: 0, or -1 after a message.
 */
int source_from_file(struct page_source *source, const char *path)
{
	int fd, err;

	*source = (struct page_source){
		.name = xasprintf("%s", path),
		.path = xasprintf("%s", path),
		.page_size = sysconf(_SC_PAGESIZE),
	};
	/* Without O_NONBLOCK a FIFO would hang here instead of being refused. */
	fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (fd < 0)
		return fail("%s: %m", path);
	err = measure_file(source, fd);
	close(fd);
	return err;
}

void source_free(struct page_source *source)
{
	free(source->name);
	free(source->path);
	free(source->runs);
}

/**
 * is_same_filled() - tell whether zram would keep a page without compressing
 * @page: the page
 * @size: its size, at least a word
 *
 * Return: true if it is one machine word over and over.
 */
bool is_same_filled(const void *page, size_t size)
{
	return !memcmp(page, page + sizeof(long), size - sizeof(long));
}

uint64_t source_page_offset(const struct page_source *source, uint64_t index)
{
	const struct page_run *run = source->runs;
	size_t count = source->run_count;

	while (count > 1) {
		size_t half = count / 2;

		if (run[half].first <= index)
			run += half;
		count -= half;
	}
	return run->offset + (index - run->first) * source->page_size;
}

static bool coprime(uint64_t a, uint64_t b)
{
	while (b) {
		a %= b;
		swap(a, b);
	}
	return a == 1;
}

/*
 * Steps of this length reach every page once, and wherever they stop, the pages
 * so far are spread evenly. So sampling can go on until it has enough, however
 * few pages of a swap device are in use.
 */
static uint64_t even_stride(uint64_t pages)
{
	uint64_t stride = pages * GOLDEN_SECTION;

	while (!coprime(stride, pages))
		stride++;
	return stride;
}

static int visit_pages(struct page_source *source, int fd, u8 *page,
		       uint64_t wanted, page_visitor *visit, void *context)
{
	uint64_t stride = even_stride(source->pages);
	size_t size = source->page_size;
	uint64_t index = 0, i;

	for (i = 0; i < source->pages && source->taken < wanted; i++) {
		ssize_t got = pread(fd, page, size,
				    source_page_offset(source, index));

		index = (index + stride) % source->pages;
		if (got < 0 && errno == EIO && source->pid)
			continue;
		if (got < 0)
			return fail("%s: %m", source->name);
		if (!got)
			return fail("%s: %s while it was being read",
				    source->name,
				    source->pid ? "ended" : "shrank");
		memset(page + got, 0, size - got);
		source->examined++;
		if (is_same_filled(page, size))
			continue;
		source->taken++;
		if (visit(page, size, context))
			return -1;
	}
	return 0;
}

/* Return: a descriptor, or -1 after a message. */
static int open_source(const struct page_source *source)
{
	FILE *memory;
	int fd;

	if (source->pid) {
		memory = open_process_file(source->pid, "mem");
		if (!memory)
			return explain_process_error(source->name, "mem");
		fd = dup(fileno(memory));
		fclose(memory);
	} else {
		fd = open(source->path,
			  O_RDONLY | O_CLOEXEC |
				  (source->is_device ? O_DIRECT : 0));
	}
	return fd < 0 ? fail("%s: %m", source->name) : fd;
}

/**
 * sample_pages() - pass on an even sample of the pages that are not same-filled
 * @source: where they come from; gets the counts
 * @wanted: how many to pass on, if there are that many
 * @visit: called for each, in an order that depends only on their number
 * @context: for @visit
 *
 * Return: 0, or -1 after a message.
 */
int sample_pages(struct page_source *source, uint64_t wanted,
		 page_visitor *visit, void *context)
{
	void *page;
	int fd, err;

	source->examined = 0;
	source->taken = 0;
	if (!source->pages)
		return 0;
	fd = open_source(source);
	if (fd < 0)
		return -1;
	if (posix_memalign(&page, source->page_size, source->page_size))
		die("out of memory");
	err = visit_pages(source, fd, page, wanted, visit, context);
	free(page);
	close(fd);
	return err;
}
