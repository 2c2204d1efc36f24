/* SPDX-License-Identifier: GPL-2.0-only */
/* The RAM that zram's allocator takes for a compressed page. */
#ifndef TOOL_ZSMALLOC_H
#define TOOL_ZSMALLOC_H

#include <stdbool.h>
#include <stddef.h>

/**
 * struct zsmalloc - how a kernel's zsmalloc packs slots of one size
 * @max_chain: the most pages that it chains together
 * @by_percent: it takes the chain that is fullest in whole percent, as before
 *	Linux 6.3, and not the one with the fewest bytes left over
 */
struct zsmalloc {
	unsigned int max_chain;
	bool by_percent;
};

struct zsmalloc running_zsmalloc(void);
double zsmalloc_ram(struct zsmalloc zsmalloc, size_t len, size_t page_size);

#endif /* TOOL_ZSMALLOC_H */
