// SPDX-License-Identifier: GPL-2.0-only
/* Runs pages through the device's store. This is compiled for each size of page. */
#include <unistd.h>

#include "../../store/device_store.h"
#include "../common/message.h"
#include "store.h"

/* These always hold a page, so that the index keeps its size. */
#define SLOTS 64

static const unsigned long zeros[PAGE_SIZE / sizeof(long)];

static void put(struct zd_store *store, u32 slot, const void *page)
{
	const struct zd_origin origin = { .owner = 1, .place = slot };

	if (zd_store_write(store, slot, page, &origin))
		die("out of memory");
}

/* This leaves the store as it is when idle. */
static void pack_all(struct zd_store *store)
{
	if (zd_store_pack_all(store))
		die("out of memory");
}

static struct store_figures figures_of(struct zd_store *store)
{
	struct zd_store_stats stats;

	zd_store_stats(store, &stats);
	return (struct store_figures){
		.data = stats.count[ZD_RAW_PAGES] * PAGE_SIZE +
			stats.count[ZD_SINGLE_BYTES] +
			stats.count[ZD_WARM_BYTES] + stats.count[ZD_COLD_BYTES],
		.index = stats.count[ZD_METADATA_BYTES],
		.fixed = stats.fixed_bytes,
	};
}

static struct zd_store *open_store(struct store_figures *empty)
{
	struct zd_store *store =
		make_device_store(SLOTS, max(sysconf(_SC_NPROCESSORS_ONLN), 1L),
				  sysconf(_SC_PHYS_PAGES));
	u32 slot;

	if (!store)
		die("out of memory");
	for (slot = 0; slot < SLOTS; slot++)
		put(store, slot, zeros);
	pack_all(store);
	*empty = figures_of(store);
	empty->index /= SLOTS;
	return store;
}

static struct store_figures pack(struct zd_store *store, const void *pages,
				 size_t count)
{
	struct store_figures before = figures_of(store), after;
	u32 slot;

	for (slot = 0; slot < count; slot++)
		put(store, slot, pages + slot * PAGE_SIZE);
	pack_all(store);
	after = figures_of(store);
	for (slot = 0; slot < count; slot++)
		put(store, slot, zeros);
	return (struct store_figures){ .data = after.data,
				       .index = after.index - before.index };
}

const struct store_ops STORE_OPS = {
	.page_size = PAGE_SIZE,
	.open = open_store,
	.pack = pack,
	.close = zd_store_destroy,
};
