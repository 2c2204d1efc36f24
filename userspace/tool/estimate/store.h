/* SPDX-License-Identifier: GPL-2.0-only */
/* The store of zramdense.ko, for one size of page. */
#ifndef TOOL_STORE_H
#define TOOL_STORE_H

#include <stddef.h>

struct zd_store;

/**
 * struct store_figures - bytes of RAM in a store
 * @data: the pages as they are coded, before the allocator rounds them up
 * @index: what finds them
 * @fixed: what an empty store takes
 */
struct store_figures {
	double data;
	double index;
	double fixed;
};

/**
 * struct store_ops - the store as it is compiled for one size of page
 * @page_size: that size
 * @open: make a store as the device would on this machine, and give its fixed RAM and
 *	its index for one page
 * @pack: return what the pages of one pack take in their densest form, besides that
 * @close: free the store
 *
 * Each exits if it fails.
 */
struct store_ops {
	size_t page_size;
	struct zd_store *(*open)(struct store_figures *empty);
	struct store_figures (*pack)(struct zd_store *store, const void *pages,
				     size_t count);
	void (*close)(struct zd_store *store);
};

/* These are the sizes in TOOL_PAGE_SIZES of rules.mk. */
extern const struct store_ops store_ops_4096, store_ops_16384, store_ops_65536;

#endif /* TOOL_STORE_H */
