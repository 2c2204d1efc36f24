/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the pages of one mapping that are in RAM and could go to swap. */
#ifndef TOOL_PAGEMAP_H
#define TOOL_PAGEMAP_H

#include "sampler.h"

/**
 * struct mapping - what smaps says of a mapping; the counts are of pages
 * @start: its first address
 * @end: the address after it
 * @is_shared_memory: no disk stands behind it, so all its pages can go to swap
 * @resident: those in RAM
 * @exclusive: of those, the ones that nothing else maps
 * @proportional: those in RAM, each divided by the number of its mappings
 * @anonymous: of those in RAM, the ones that belong to no file
 * @lazily_freed: of those, the ones given up with MADV_FREE, which the kernel
 *	drops and never swaps
 */
struct mapping {
	uint64_t start;
	uint64_t end;
	bool is_shared_memory;
	uint64_t resident;
	uint64_t exclusive;
	double proportional;
	uint64_t anonymous;
	uint64_t lazily_freed;
};

bool is_absent(int pagemap, uint64_t page_number);
bool is_anonymous(int pagemap, uint64_t page_number);
int scan_mapping(struct page_source *source, int pagemap,
		 const struct mapping *mapping);

#endif /* TOOL_PAGEMAP_H */
