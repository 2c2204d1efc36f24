/* SPDX-License-Identifier: GPL-2.0-only */
/* How zsmalloc lays out objects of one size in a zspage, which is a chain of pages. */
#ifndef ZSPAGE_H
#define ZSPAGE_H

#include <zdense_shim.h>

#define ZSMALLOC_MIN_SLOT 32
#define ZSMALLOC_DEFAULT_CHAIN 8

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

struct zspage {
	long pages;
	long objects;
};

static inline bool zsmalloc_prefers(struct zsmalloc zsmalloc, size_t slot,
				    size_t chain, size_t other)
{
	if (!zsmalloc.by_percent)
		return chain % slot < other % slot;
	return (chain - chain % slot) * 100 / chain >
	       (other - other % slot) * 100 / other;
}

/* zsmalloc adds a handle, and its size classes are 32 + i * page_size / 256. */
static inline struct zspage zsmalloc_zspage(struct zsmalloc zsmalloc,
					    size_t len, size_t page_size)
{
	size_t slot = max_t(size_t, len + sizeof(long), ZSMALLOC_MIN_SLOT);
	size_t best = page_size, pages;

	slot = ZSMALLOC_MIN_SLOT +
	       ALIGN(slot - ZSMALLOC_MIN_SLOT, page_size / 256);
	slot = min(slot, page_size);
	for (pages = 2; pages <= zsmalloc.max_chain; pages++)
		if (zsmalloc_prefers(zsmalloc, slot, pages * page_size, best))
			best = pages * page_size;
	return (struct zspage){ best / page_size, best / slot };
}

#endif /* ZSPAGE_H */
