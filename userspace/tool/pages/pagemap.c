// SPDX-License-Identifier: GPL-2.0-only
/* Finds the pages of one mapping that are in RAM and could go to swap. */
#include <fcntl.h>
#include <linux/kernel-page-flags.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/args.h"
#include "../common/message.h"
#include "pagemap.h"

/* See Documentation/admin-guide/mm/pagemap.rst in the kernel's source. */
#define PAGEMAP_PRESENT BIT_ULL(63)
#define PAGEMAP_FILE_OR_SHARED BIT_ULL(61)
#define PAGEMAP_EXCLUSIVE BIT_ULL(56)
#define PAGEMAP_FRAME (BIT_ULL(55) - 1)
#define PAGEMAP_BATCH 4096

/* Reading the page map for so many bytes takes about a second. */
#define LONG_SEARCH BIT_ULL(40)

/* PAGEMAP_SCAN of Linux 6.7, which older headers lack. */
struct scan_request {
	u64 size, flags, start, end, walk_end, regions, region_count, max_pages;
	u64 inverted, required, any_of, reported;
};

struct scan_region {
	u64 start, end, categories;
};

#define SCAN_IOCTL _IOWR('f', 16, struct scan_request)
#define SCAN_PRESENT BIT(3)

/**
 * struct scan - the state of scan_mapping()
 * @source: gets the pages that hold data
 * @mapping: the mapping
 * @doubtful: gets the pages that may have been lazily freed
 * @doubted: their number before thinning
 * @pagemap: the process's page map
 * @page_flags: /proc/kpageflags, or -1
 * @present: the pages in RAM so far
 * @exclusive: of those, the ones that nothing else maps
 * @searched: the bytes that were found empty by reading the page map
 */
struct scan {
	struct page_source *source;
	const struct mapping *mapping;
	struct page_source doubtful;
	uint64_t doubted;
	int pagemap;
	int page_flags;
	uint64_t present;
	uint64_t exclusive;
	uint64_t searched;
};

/*
 * MADV_FREE clears a page's "swap backed" flag, which only root can read. A
 * later write keeps the page, but does not set the flag again at once.
 */
static bool may_be_freed(const struct scan *scan, u64 entry)
{
	u64 frame = entry & PAGEMAP_FRAME, flags;

	if (!scan->mapping->lazily_freed)
		return false;
	return !frame ||
	       pread(scan->page_flags, &flags, sizeof(flags),
		     frame * sizeof(flags)) != sizeof(flags) ||
	       !(flags & BIT_ULL(KPF_SWAPBACKED));
}

/*
 * Return: the part of a shared page that falls to this process, as a mean over
 * the mapping. Where smaps counts no shared page, it can only be the zero page.
 */
static double own_part(const struct mapping *mapping, size_t sharers)
{
	double shared = (double)mapping->resident - mapping->exclusive;

	if (shared <= 0)
		return 0;
	return max((mapping->proportional - mapping->exclusive) / shared,
		   1.0 / sharers);
}

static bool is_listed(const struct scan *scan, u64 entry)
{
	struct thinning *thinning = scan->source->thinning;
	double rate;

	if (!thinning)
		return true;
	rate = thinning->rate;
	if (!(entry & PAGEMAP_EXCLUSIVE))
		rate *= own_part(scan->mapping, thinning->sharers);
	return next_phase(&thinning->phase) < rate;
}

static void take_entry(struct scan *scan, u64 entry, uint64_t address)
{
	bool doubtful;

	if (!(entry & PAGEMAP_PRESENT))
		return;
	scan->present++;
	scan->exclusive += !!(entry & PAGEMAP_EXCLUSIVE);
	if (entry & PAGEMAP_FILE_OR_SHARED && !scan->mapping->is_shared_memory)
		return;
	doubtful = may_be_freed(scan, entry);
	scan->doubted += doubtful;
	if (is_listed(scan, entry))
		source_add_page(doubtful ? &scan->doubtful : scan->source,
				address);
}

/* Return: the next address from @address on that may have a page. */
static uint64_t skip_hole(struct scan *scan, uint64_t address)
{
	const struct mapping *mapping = scan->mapping;
	uint64_t step = PAGEMAP_BATCH * scan->source->page_size;
	struct scan_region region = {};
	struct scan_request request = {
		.size = sizeof(request),
		.start = address,
		.end = mapping->end,
		.regions = (uintptr_t)&region,
		.region_count = 1,
		.max_pages = 1,
		.required = SCAN_PRESENT,
		.reported = SCAN_PRESENT,
	};
	int found = ioctl(scan->pagemap, SCAN_IOCTL, &request);

	if (found >= 0)
		return found ? region.start : mapping->end;
	/* The zero page is present, but neither resident nor exclusive. */
	if (scan->present >= mapping->resident &&
	    scan->exclusive >= mapping->exclusive)
		return mapping->end;
	scan->searched += step;
	if (scan->searched == LONG_SEARCH)
		inform("%s: searching a mapping of %s, which is slow before Linux 6.7",
		       scan->source->name,
		       format_size(mapping->end - mapping->start).text);
	return address;
}

static int read_entries(struct scan *scan)
{
	uint64_t address = scan->mapping->start, end = scan->mapping->end;
	size_t page_size = scan->source->page_size;
	u64 entries[PAGEMAP_BATCH];

	while (address < end) {
		size_t count = min_t(uint64_t, (end - address) / page_size,
				     PAGEMAP_BATCH),
		       i;
		ssize_t got = pread(scan->pagemap, entries, count * sizeof(u64),
				    address / page_size * sizeof(u64));
		uint64_t before = scan->present;

		if (got < 0)
			return source_fail(scan->source, "page map: %m");
		if (!got)
			return source_fail(scan->source,
					   "ended while it was being read");
		for (i = 0; i < got / sizeof(u64); i++, address += page_size)
			take_entry(scan, entries[i], address);
		if (scan->present == before && address < end)
			address = skip_hole(scan, address);
	}
	return 0;
}

/* Only the number of the freed pages is certain, so the rest are picked evenly. */
static void keep_unfreed(struct scan *scan)
{
	uint64_t count = scan->doubtful.pages, i;
	uint64_t freed = min(scan->doubted, scan->mapping->lazily_freed);
	uint64_t kept =
		count ? count - (uint64_t)((double)freed / scan->doubted *
						   count +
					   0.5) :
			0;

	for (i = 0; i < kept; i++)
		source_add_page(scan->source,
				source_page_offset(&scan->doubtful,
						   i * count / kept));
}

static bool read_entry(int pagemap, uint64_t page_number, u64 *entry)
{
	return pread(pagemap, entry, sizeof(*entry),
		     page_number * sizeof(*entry)) == sizeof(*entry);
}

/* Return: whether the page map tells that a page is not in RAM. */
bool is_absent(int pagemap, uint64_t page_number)
{
	u64 entry;

	return read_entry(pagemap, page_number, &entry) &&
	       !(entry & PAGEMAP_PRESENT);
}

/* Return: whether it tells that a page is in RAM, and belongs to no file. */
bool is_anonymous(int pagemap, uint64_t page_number)
{
	u64 entry;

	return read_entry(pagemap, page_number, &entry) &&
	       entry & PAGEMAP_PRESENT && !(entry & PAGEMAP_FILE_OR_SHARED);
}

static void add_mapping(struct page_source *source,
			const struct mapping *mapping)
{
	size_t count = source->mapping_count++;

	/* The array doubles whenever its length is a power of two. */
	if (!(count & (count - 1)))
		source->mappings = xreallocarray(source->mappings,
						 2 * count ?: 1,
						 sizeof(*source->mappings));
	source->mappings[count] =
		(struct page_range){ mapping->start, mapping->end };
}

/**
 * scan_mapping() - add a mapping's pages to a source
 * @source: the source
 * @pagemap: the process's page map
 * @mapping: the mapping
 *
 * Return: 0, or -1 after source_fail().
 */
int scan_mapping(struct page_source *source, int pagemap,
		 const struct mapping *mapping)
{
	struct scan scan = {
		.source = source,
		.mapping = mapping,
		.doubtful.page_size = source->page_size,
		.pagemap = pagemap,
		.page_flags = -1,
	};
	uint64_t before = source->pages;
	int err;

	if (mapping->lazily_freed)
		scan.page_flags =
			open("/proc/kpageflags", O_RDONLY | O_CLOEXEC);
	err = read_entries(&scan);
	keep_unfreed(&scan);
	if (source->pages > before && !mapping->is_shared_memory)
		add_mapping(source, mapping);
	source_free(&scan.doubtful);
	if (scan.page_flags >= 0)
		close(scan.page_flags);
	return err;
}
