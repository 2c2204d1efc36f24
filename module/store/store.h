/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The store: an array of slots, each of which holds one page, compressed in RAM.
 * It knows nothing of the block layer, and has no thread or timer of its own. See
 * Documentation/internals/store.rst.
 *
 * Any calls may run at the same time, but for zd_store_destroy().
 */
#ifndef ZD_STORE_H
#define ZD_STORE_H

#include <zdense.h>

#include "platform.h"

/* How often zd_store_idle() wants to be called while work is pending. */
#define ZD_IDLE_PERIOD_MS 3000

struct zd_store;

/* How densely a page is held: singly, or in a pack by one of two codecs. */
enum zd_tier {
	ZD_QUICK,
	ZD_WARM,
	ZD_COLD,
	ZD_TIERS
};

/**
 * struct zd_store_config - what a store is made with
 * @name: a name that no other store has
 * @slots: the number of slots
 * @codecs: a codec for each tier; %ZD_WARM's may be NULL, and the tier is then unused
 * @cpus: how many callers may be expected at once
 * @ram_pages: the machine's RAM, by which buffers are sized
 * @wake: called when zd_store_pending() becomes true or zd_store_prepared() false,
 *	perhaps under spinlocks
 * @hurry: called when somebody may have to wait for the caller of zd_store_idle()
 * @arg: the argument of those two
 */
struct zd_store_config {
	const char *name;
	unsigned long slots;
	const struct zdense_codec *codecs[ZD_TIERS];
	unsigned int cpus;
	unsigned long ram_pages;
	void (*wake)(void *arg);
	void (*hurry)(void *arg);
	void *arg;
};

/**
 * struct zd_origin - where a page comes from
 * @owner: only pages with the same owner share a pack; 0 shares with none
 * @place: the page's position among its owner's, by which packs are ordered
 */
struct zd_origin {
	u64 owner;
	u32 place;
};

/* Of each group of three, the first plus a tier is the counter for that tier. */
enum zd_counter {
	/* What the slots hold now */
	ZD_SAME_PAGES,
	ZD_RAW_PAGES,
	ZD_SINGLE_PAGES,
	ZD_WARM_PAGES,
	ZD_COLD_PAGES,
	ZD_SINGLE_BYTES,
	ZD_WARM_BYTES,
	ZD_COLD_BYTES,
	ZD_METADATA_BYTES,
	ZD_COLD_PACKABLE_BYTES,
	ZD_PACKABLE_BYTES,

	/* Where reads were served */
	ZD_UNCODED_READS,
	ZD_CACHED_READS,
	ZD_SINGLE_READS,
	ZD_WARM_READS,
	ZD_COLD_READS,

	/* Other events */
	ZD_RAW_WRITES,
	ZD_PACK_READ_NS,
	ZD_PAGES_DECODED,
	ZD_PAGES_UNPACKED,
	ZD_WARM_PAGES_PACKED,
	ZD_COLD_PAGES_PACKED,
	ZD_SHORTAGE_COLD_NS,
	ZD_BAD_PACKS,
	ZD_COUNTERS
};

/**
 * struct zd_store_stats - a store's statistics, each read at its own moment
 * @count: the counters
 * @pool_pages: the RAM for the slots' data, in zsmalloc and in the tails of packs
 * @peak_pages: the most that this has been after a write
 * @limit_pages: see zd_store_set_limit()
 * @compacted_pages: the pages that compaction has freed
 * @cached_pages: the RAM in the cache of decoded packs
 * @fixed_bytes: the RAM for buffers and windows, which does not grow with the data
 */
struct zd_store_stats {
	u64 count[ZD_COUNTERS];
	unsigned long pool_pages;
	unsigned long peak_pages;
	unsigned long limit_pages;
	unsigned long compacted_pages;
	unsigned long cached_pages;
	size_t fixed_bytes;
};

/* store.c */
struct zd_store *zd_store_create(const struct zd_store_config *config);
void zd_store_destroy(struct zd_store *store);
void zd_store_stats(struct zd_store *store, struct zd_store_stats *stats);
void zd_store_set_limit(struct zd_store *store, unsigned long pages);
void zd_store_reset_peak(struct zd_store *store);
void zd_store_compact(struct zd_store *store);

/* io.c */
int zd_store_read(struct zd_store *store, unsigned long index, void *page);
int zd_store_write(struct zd_store *store, unsigned long index,
		   const void *page, const struct zd_origin *origin);
void zd_store_free(struct zd_store *store, unsigned long index);

/* policy.c */
bool zd_store_pending(struct zd_store *store);
bool zd_store_prepared(struct zd_store *store);
int zd_store_prepare(struct zd_store *store);
int zd_store_pack_all(struct zd_store *store);

/* idle.c */
bool zd_store_idle(struct zd_store *store);

/* reclaim.c */
unsigned long zd_store_reclaim(struct zd_store *store, unsigned long room);
unsigned long zd_store_rescue(struct zd_store *store);

/* reader.c */
unsigned long zd_store_cached(struct zd_store *store);
unsigned long zd_store_shrink_cache(struct zd_store *store,
				    unsigned long pages);

#endif /* ZD_STORE_H */
