// SPDX-License-Identifier: GPL-2.0-only
/* A store as a whole: making and destroying one, its limit and its statistics. */
#include "internal.h"
#include "packer.h"
#include "reader.h"

/* Enough for the default codec's workspace, which is quicker to reach that way. */
#define MOST_TO_KMALLOC (8 * 4096)

/* Return: zeroed memory for kvfree(), or NULL. May enter reclaim. */
void *zd_buffer_alloc(size_t size)
{
	/* kmalloc() would round a large size up to a power of two. */
	if (size > MOST_TO_KMALLOC)
		return __vmalloc(size, ZD_GFP_SET_UP | __GFP_ZERO);
	return kvzalloc(size, ZD_GFP_SET_UP);
}

/* The same, for memory that lasts as long as the store. */
void *zd_fixed_alloc(struct zd_store *store, size_t size)
{
	store->fixed_bytes += size;
	return zd_buffer_alloc(size);
}

/*
 * Return: how far apart the sizes are of objects that stand for so many @pages.
 *
 * Each size class of zsmalloc that is in use wastes part of a zspage, which adds up to
 * a megabyte or two. Rounding sizes up uses fewer classes, but wastes some of each
 * object. The sum is least if the step falls with the root of the number of objects.
 * Packs are few, and their ends fall evenly on all classes, so they take longer steps.
 */
u32 zd_class_step(struct zd_store *store, u32 pages)
{
	u32 objects = min_t(unsigned long, zd_pool_pages(store), U32_MAX) /
		      (pages * pages);

	return PAGE_SIZE >> clamp((fls(objects) + 1) / 2, 4, 8);
}

/* Return: what to allocate for such an object of @len bytes. */
u32 zd_object_room(struct zd_store *store, u32 len, u32 pages)
{
	if (len >= store->huge_size)
		return len;

	/* zsmalloc adds a word to each object. */
	len = ALIGN(len + sizeof(long), zd_class_step(store, pages)) -
	      sizeof(long);
	return min(len, store->huge_size - 1);
}

/**
 * zd_store_create() - make a store whose slots are all empty
 * @config: its settings; the name and the codecs must outlast it
 *
 * Return: the store, or NULL if there is not enough memory.
 */
struct zd_store *zd_store_create(const struct zd_store_config *config)
{
	struct zd_store *store = kzalloc(sizeof(*store), ZD_GFP_SET_UP);

	if (!store)
		return NULL;
	store->config = *config;
	store->counters = alloc_percpu(struct zd_counters);
	store->pool = zs_create_pool(config->name);
	if (!store->counters || !store->pool)
		goto fail;
	store->huge_size = zs_huge_class_size(store->pool);
	if (zd_table_init(store) || zd_streams_init(store) ||
	    zd_readers_init(store) || zd_packer_init(store) ||
	    zd_policy_init(store))
		goto fail;
	store->reserve_pages = zs_get_total_pages(store->pool);
	store->fixed_bytes += store->reserve_pages * PAGE_SIZE;
	return store;
fail:
	zd_store_destroy(store);
	return NULL;
}

/**
 * zd_store_destroy() - free a store and all that it holds
 * @store: the store, which nobody uses any more; it may still call its @wake
 */
void zd_store_destroy(struct zd_store *store)
{
	zd_policy_destroy(store);
	zd_packer_destroy(store);
	zd_readers_destroy(store);
	zd_streams_destroy(store);
	zd_table_destroy(store);
	if (store->pool)
		zs_destroy_pool(store->pool);
	free_percpu(store->counters);
	kfree(store);
}

/* A 32-bit processor reads in two halves, between which the count may change. */
static s64 read_count(const s64 *count)
{
	s64 value;

	do {
		value = READ_ONCE(*count);
	} while (sizeof(long) < sizeof(value) && value != READ_ONCE(*count));
	return value;
}

u64 zd_counter_sum(struct zd_store *store, enum zd_counter counter)
{
	s64 sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += read_count(
			&per_cpu_ptr(store->counters, cpu)->count[counter]);

	/* The sum may have missed an addition, but seen it taken off again. */
	return max_t(s64, sum, 0);
}

/**
 * zd_store_stats() - get a store's statistics
 * @store: the store
 * @stats: where they go
 */
void zd_store_stats(struct zd_store *store, struct zd_store_stats *stats)
{
	struct zs_pool_stats pool_stats;
	enum zd_counter counter;

	for (counter = 0; counter < ZD_COUNTERS; counter++)
		stats->count[counter] = zd_counter_sum(store, counter);
	zs_pool_stats(store->pool, &pool_stats);
	stats->pool_pages = zd_pool_pages(store);
	stats->peak_pages = max_t(unsigned long, stats->pool_pages,
				  atomic_long_read(&store->peak_pages));
	stats->limit_pages = READ_ONCE(store->limit_pages);
	stats->compacted_pages = atomic_long_read(&pool_stats.pages_compacted);
	stats->cached_pages = zd_store_cached(store);
	stats->fixed_bytes = store->fixed_bytes;
	if (zd_packer_ready(store->packer))
		stats->fixed_bytes += zd_packer_buffers_size(store);
}

/**
 * zd_store_set_limit() - limit the RAM for the pages' data
 * @store: the store
 * @pages: a write fails that would take the pool past this, unless packing makes
 *	room for it; 0 for no limit
 */
void zd_store_set_limit(struct zd_store *store, unsigned long pages)
{
	WRITE_ONCE(store->limit_pages, pages);
}

/**
 * zd_store_reset_peak() - forget the greatest size that the pool has had
 * @store: the store
 */
void zd_store_reset_peak(struct zd_store *store)
{
	atomic_long_set(&store->peak_pages, zd_pool_pages(store));
}

/**
 * zd_store_compact() - give back the RAM that lies unused between objects
 * @store: the store
 */
void zd_store_compact(struct zd_store *store)
{
	zs_compact(store->pool);
}
