// SPDX-License-Identifier: GPL-2.0-only
/* Picks pages evenly from a source, and makes sources of files and devices. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "pagemap.h"
#include "process.h"
#include "sampler.h"

#define GOLDEN_SECTION 0.6180339887498949

/* How many pages are searched for neighbours, on each side. */
#define REACH 256

static void add_pages(struct page_source *source, uint64_t offset,
		      uint64_t pages)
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
	source->pages += pages;
}

/**
 * source_add_page() - append a page to a source
 * @source: the source
 * @offset: the page's byte offset or address
 */
void source_add_page(struct page_source *source, uint64_t offset)
{
	add_pages(source, offset, 1);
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
	add_pages(source, 0, DIV_ROUND_UP(size, source->page_size));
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

/**
 * source_skip_holes() - list only the pages of a file that are not in a hole
 * @source: from source_from_file(); stays as it is where holes cannot be found
 */
void source_skip_holes(struct page_source *source)
{
	int fd = open(source->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	uint64_t all = source->pages, size = source->page_size, next;
	off_t data = fd < 0 ? -1 : lseek(fd, 0, SEEK_DATA);

	if (data >= 0 || errno == ENXIO) {
		source->pages = 0;
		source->run_count = 0;
	}
	while (data >= 0 && data / size < all) {
		off_t hole = lseek(fd, data, SEEK_HOLE);

		next = hole > data ? min(all, DIV_ROUND_UP(hole, size)) : all;
		add_pages(source, data / size * size, next - data / size);
		data = lseek(fd, next * size, SEEK_DATA);
	}
	source->hole_pages = all - source->pages;
	if (fd >= 0)
		close(fd);
}

/**
 * source_fail() - give up a source, and say why unless it is one of a group
 * @source: the source
 * @format: the cause, as for printf(), %m included
 *
 * Return: -1.
 */
int source_fail(struct page_source *source, const char *format, ...)
{
	char cause[128];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	source->failed = true;
	return source->thinning ? -1 : fail("%s: %s", source->name, cause);
}

/* As source_fail(), with the cause for which open_process_file() failed. */
int source_open_failed(struct page_source *source, const char *file)
{
	if (errno == ENOENT)
		return source_fail(source, "no such process");
	if (errno == ESRCH)
		return source_fail(source, "has ended, or is a kernel thread");
	if (errno == EACCES || errno == EPERM)
		return source_fail(source, "not permitted to read its memory%s",
				   geteuid() ? "; try as root" : "");
	return source_fail(source, "%s: %m", file);
}

void source_free(struct page_source *source)
{
	free(source->name);
	free(source->path);
	free(source->runs);
	free(source->mappings);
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

/* Return: the next of a sequence that covers [0, 1) evenly and has no period. */
double next_phase(double *phase)
{
	*phase += GOLDEN_SECTION;
	if (*phase >= 1)
		*phase -= 1;
	return *phase;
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
uint64_t even_stride(uint64_t count)
{
	uint64_t stride = count * GOLDEN_SECTION;

	while (!coprime(stride, count))
		stride++;
	return stride;
}

/**
 * struct reader - an open source
 * @source: the source
 * @fd: its pages
 * @pagemap: a process's page map, or -1
 * @page: room for a sampled page, with room for its neighbours on each side
 */
struct reader {
	struct page_source *source;
	int fd;
	int pagemap;
	void *page;
};

/* Return: as pread(). A page that has left RAM gives EIO, and stays in swap. */
static ssize_t read_page(const struct reader *reader, uint64_t offset)
{
	size_t size = reader->source->page_size;

	if (reader->pagemap >= 0 && is_absent(reader->pagemap, offset / size)) {
		errno = EIO;
		return -1;
	}
	return pread(reader->fd, reader->page, size, offset);
}

static int compare_to_range(const void *key, const void *element)
{
	const struct page_range *range = element;
	const uint64_t *offset = key;

	return *offset < range->start ? -1 : *offset >= range->end;
}

/* Return: where the neighbours of a page may lie. A file counts as one mapping. */
static struct page_range range_of(const struct page_source *source,
				  uint64_t offset)
{
	const struct page_range *found = NULL;

	if (!source->pid)
		return (struct page_range){ 0, UINT64_MAX };
	if (source->mapping_count)
		found = bsearch(&offset, source->mappings,
				source->mapping_count, sizeof(*found),
				compare_to_range);
	return found ? *found : (struct page_range){};
}

/*
 * Read up to @most pages of data from one @side, 1 or -1, of the page at @offset, to
 * that side of the reader's page. Return: their number.
 */
static size_t read_neighbours(const struct reader *reader, uint64_t offset,
			      int side, size_t most)
{
	struct page_range range = range_of(reader->source, offset);
	ssize_t size = reader->source->page_size, step = side * size;
	ssize_t count = 0, i;

	for (i = 0; i < REACH && count < most; i++) {
		void *page = reader->page + (count + 1) * step;

		offset += step;
		if (compare_to_range(&offset, &range))
			break;
		if (reader->pagemap >= 0 &&
		    !is_anonymous(reader->pagemap, offset / size))
			continue;
		if (pread(reader->fd, page, size, offset) != size)
			break;
		count += !is_same_filled(page, size);
	}
	return count;
}

static int pass_on(const struct reader *reader, uint64_t offset,
		   page_visitor *visit, void *context)
{
	size_t most = reader->source->neighbours;
	size_t size = reader->source->page_size;
	size_t after = read_neighbours(reader, offset, 1, most);
	size_t before = read_neighbours(reader, offset, -1, most - after);

	return visit(reader->page - before * size, (before + 1 + after) * size,
		     context);
}

static int visit_pages(const struct reader *reader, uint64_t wanted,
		       uint64_t tries, page_visitor *visit, void *context)
{
	struct page_source *source = reader->source;
	uint64_t stride = source->stride ?: even_stride(source->pages);
	size_t size = source->page_size;

	while (source->tried < tries && source->taken < wanted) {
		uint64_t offset = source_page_offset(source, source->next);
		ssize_t got = read_page(reader, offset);

		source->next = (source->next + stride) % source->pages;
		source->tried++;
		if (got < 0 && errno == EIO && source->pid)
			continue;
		if (got < 0)
			return source_fail(source, "%m");
		if (!got)
			return source_fail(source, "%s while it was being read",
					   source->pid ? "ended" : "shrank");
		memset(reader->page + got, 0, size - got);
		source->examined++;
		if (is_same_filled(reader->page, size))
			continue;
		source->taken++;
		if (pass_on(reader, offset, visit, context))
			return -1;
	}
	return 0;
}

/* Return: a descriptor, or -1 after source_fail(). */
static int open_of_process(struct page_source *source, const char *name)
{
	FILE *file = open_process_file(source->pid, name);
	int fd;

	if (!file)
		return source_open_failed(source, name);
	fd = dup(fileno(file));
	fclose(file);
	return fd < 0 ? source_fail(source, "%m") : fd;
}

static int open_reader(struct reader *reader)
{
	struct page_source *source = reader->source;

	if (!source->pid) {
		reader->fd = open(source->path,
				  O_RDONLY | O_CLOEXEC |
					  (source->is_device ? O_DIRECT : 0));
		return reader->fd < 0 ? source_fail(source, "%m") : 0;
	}
	reader->fd = open_of_process(source, "mem");
	if (reader->fd >= 0)
		reader->pagemap = open_of_process(source, "pagemap");
	return reader->pagemap < 0 ? -1 : 0;
}

static int sample(struct page_source *source, uint64_t wanted, uint64_t tries,
		  page_visitor *visit, void *context)
{
	struct reader reader = { .source = source, .fd = -1, .pagemap = -1 };
	size_t size = source->page_size, side = source->neighbours * size;
	void *room;
	int err;

	tries = min(tries, source->pages);
	if (source->tried >= tries)
		return 0;
	if (posix_memalign(&room, size, size + 2 * side))
		die("out of memory");
	reader.page = room + side;
	err = open_reader(&reader) ?:
		      visit_pages(&reader, wanted, tries, visit, context);
	free(room);
	if (reader.pagemap >= 0)
		close(reader.pagemap);
	if (reader.fd >= 0)
		close(reader.fd);
	return err;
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
	source->next = source->first;
	source->tried = 0;
	source->examined = 0;
	source->taken = 0;
	return sample(source, wanted,
		      DIV_ROUND_UP(source->pages - source->first,
				   source->stride ?: 1),
		      visit, context);
}

/**
 * sample_more_pages() - go on with a sample, whatever its pages turn out to be
 * @source: where they come from; its counts grow
 * @tries: how many pages are to have been tried, the earlier ones included
 * @visit: called for each that is not same-filled
 * @context: for @visit
 *
 * Return: 0, or -1 if @source or @visit has failed.
 */
int sample_more_pages(struct page_source *source, uint64_t tries,
		      page_visitor *visit, void *context)
{
	return sample(source, UINT64_MAX, tries, visit, context);
}
