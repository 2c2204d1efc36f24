// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: machine-pages MAP PID...
 *
 * Writes every resident anonymous page of some stopped processes to standard
 * output, in order. The file MAP gets a line "OWNER PLACE COUNT" for each run of
 * neighbouring pages: OWNER numbers the mappings from 1, and PLACE is the index
 * of the run's first page in its mapping.
 */
#include <limits.h>
#include <search.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../../tool/common/args.h"
#include "../../tool/pages/process.h"
#include "../../tool/pages/sampler.h"

#define PAGE 4096
#define ENTRY_NOT_ANONYMOUS BIT_ULL(61)
#define ENTRY_EXCLUSIVE BIT_ULL(56)

struct page {
	u64 address;
	u8 data[PAGE];
};

/* The map, and the run that it has yet to get. */
struct map {
	FILE *file;
	u64 mapping, owner, place, count;
};

static void end_run(struct map *map)
{
	if (map->count)
		fprintf(map->file, "%llu %llu %llu\n", map->owner, map->place,
			map->count);
	map->count = 0;
}

/* @mapping is any number that differs from one mapping to the next. */
static void add_to_map(struct map *map, u64 mapping, u64 place)
{
	if (mapping != map->mapping || place != map->place + map->count) {
		end_run(map);
		map->owner += mapping != map->mapping;
		map->mapping = mapping;
		map->place = place;
	}
	map->count++;
}

static int compare_pages(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct page));
}

/*
 * For a page with several mappings. Only root may see which frame it is, but a
 * page that fork() has shared has one address and one content in all processes.
 * One that holds only zeros is taken for the kernel's zero page.
 */
static bool is_new(const struct page *page)
{
	static void *seen;
	struct page *copy;

	if ((!page->data[0] && !memcmp(page->data, page->data + 1, PAGE - 1)) ||
	    tfind(page, &seen, compare_pages))
		return false;
	copy = memcpy(xzalloc(sizeof(*copy)), page, sizeof(*copy));
	if (!tsearch(copy, &seen, compare_pages))
		die("out of memory");
	return true;
}

static int compare_addresses(const void *a, const void *b)
{
	const u64 *first = a, *second = b;

	return (*first > *second) - (*first < *second);
}

/* Return: the addresses of the process's swappable pages, in order. */
static u64 *list_pages(pid_t pid, size_t *count)
{
	struct page_source source;
	u64 *addresses;
	size_t i;

	if (source_from_process(&source, pid))
		exit(EXIT_FAILURE);
	*count = source.pages;
	addresses = xzalloc((*count + 1) * sizeof(*addresses));
	for (i = 0; i < *count; i++)
		addresses[i] = source_page_offset(&source, i);
	source_free(&source);
	qsort(addresses, *count, sizeof(*addresses), compare_addresses);
	return addresses;
}

static FILE *open_or_die(pid_t pid, const char *name)
{
	FILE *file = open_process_file(pid, name);

	if (!file)
		die("/proc/%d/%s: %m", pid, name);
	return file;
}

static void read_or_die(FILE *file, void *buffer, size_t len, u64 offset)
{
	if (pread(fileno(file), buffer, len, offset) != (ssize_t)len)
		die("a process ended while it was being read");
}

static void write_process(struct map *map, pid_t pid)
{
	static u64 mapping;
	size_t count, i;
	u64 *addresses = list_pages(pid, &count), start = 0, end = 0, entry;
	FILE *maps = open_or_die(pid, "maps"), *mem = open_or_die(pid, "mem");
	FILE *pagemap = open_or_die(pid, "pagemap");
	struct page page;

	for (i = 0; i < count; i++) {
		page.address = addresses[i];
		for (; page.address >= end; mapping++)
			if (fscanf(maps, "%llx-%llx%*[^\n]", &start, &end) != 2)
				die("process %d changed its mappings", pid);
		read_or_die(pagemap, &entry, sizeof(entry),
			    page.address / PAGE * sizeof(entry));
		if (entry & ENTRY_NOT_ANONYMOUS)
			continue;
		read_or_die(mem, page.data, PAGE, page.address);
		if (!(entry & ENTRY_EXCLUSIVE) && !is_new(&page))
			continue;
		add_to_map(map, mapping, (page.address - start) / PAGE);
		fwrite(page.data, PAGE, 1, stdout);
	}
	fclose(pagemap);
	fclose(mem);
	fclose(maps);
	free(addresses);
}

int main(int argc, char **argv)
{
	struct map map = {};
	int i;

	if (argc < 3)
		die("usage: machine-pages MAP PID...");
	if (sysconf(_SC_PAGESIZE) != PAGE)
		die("needs a kernel with 4 KiB pages");
	map.file = fopen(argv[1], "we");
	if (!map.file)
		die("%s: %m", argv[1]);
	for (i = 2; i < argc; i++)
		write_process(&map, parse_number("PID", argv[i], 1, INT_MAX));
	end_run(&map);
	if (fclose(map.file))
		die("%s: %m", argv[1]);
	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
	return EXIT_SUCCESS;
}
