/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the store's files share. Locks are taken in this order, and the holder of the
 * packer's never waits for a reader's or a processor's stream's:
 *
 *	the waiting stream's mutex
 *	the packer's mutex, or a reader's and then a processor's stream's
 *	one window's spinlock
 *	zsmalloc's locks
 *
 * Only under the first may an allocation enter reclaim, which never takes that one.
 * A read takes neither that one nor the packer's.
 */
#ifndef ZD_STORE_INTERNAL_H
#define ZD_STORE_INTERNAL_H

#include "pack.h"
#include "single.h"
#include "table.h"

#define ZD_GFP_NOWAIT (GFP_NOWAIT | __GFP_NOWARN)

/* A store's buffers are no reason to kill a program. */
#define ZD_GFP_SET_UP (GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

/* For memory that the store can do without, even when reclaim is the caller. */
#define ZD_GFP_OPTIONAL (ZD_GFP_NOWAIT | __GFP_NOMEMALLOC)

/* How much smaller cold packs usually are than single pages, and than warm packs. */
#define ZD_PACKING_SAVES_ONE_IN 3
#define ZD_COLD_SAVES_ONE_IN 8

struct zd_counters {
	s64 count[ZD_COUNTERS];
};

enum zd_direction {
	ZD_ENCODE,
	ZD_DECODE,
	ZD_DIRECTIONS
};

/**
 * struct zd_store - a store
 * @config: what it was made with
 * @pool: holds all the pages' data, but for the tails of packs
 * @huge_size: an object of this size or more takes a whole page of the pool
 * @windows: the table
 * @window_count: its length
 * @leaf_cache: where the windows' leaves come from
 * @streams: one for each of @config.cpus, and then the waiting stream
 * @readers: the decoders and caches of packs
 * @reader_count: their number
 * @packer: makes packs
 * @policy: decides when
 * @counters: statistics
 * @fixed_bytes: the RAM that the members above took
 * @reserve_pages: the part of that which is in the pool, for the packer's reserve
 * @hopeless_until: the time in seconds until which no write waits for the OOM killer;
 *	guarded by the waiting stream
 * @limit_pages: writes fail that take the pool past this, unless it is 0
 * @peak_pages: the pool's greatest size after a write
 * @tail_bytes: the sum of the packs' tails
 * @pending_windows: the number of windows that are pending
 * @cost_ns: what each tier's codec takes for a page; 0 until it has been timed
 *
 * Those from @limit_pages on are read and written without a lock.
 */
struct zd_store {
	struct zd_store_config config;
	struct zs_pool *pool;
	u32 huge_size;
	struct zd_window *windows;
	unsigned long window_count;
	struct kmem_cache *leaf_cache;
	struct zd_stream *streams;
	struct zd_reader *readers;
	unsigned int reader_count;
	struct zd_packer *packer;
	struct zd_policy *policy;
	struct zd_counters __percpu *counters;
	size_t fixed_bytes;
	unsigned long reserve_pages;
	u32 hopeless_until;

	unsigned long limit_pages;
	atomic_long_t peak_pages ____cacheline_aligned_in_smp;
	atomic_long_t tail_bytes;
	atomic_long_t pending_windows;
	u32 cost_ns[ZD_TIERS][ZD_DIRECTIONS];
};

static inline struct zd_window *zd_window_of(struct zd_store *store,
					     unsigned long index)
{
	return &store->windows[index / ZD_WINDOW_SLOTS];
}

/* Return: the RAM for the slots' data: what zsmalloc has taken, and the tails. */
static inline unsigned long zd_pool_pages(struct zd_store *store)
{
	unsigned long pages = zs_get_total_pages(store->pool);

	return pages - min(pages, store->reserve_pages) +
	       DIV_ROUND_UP(atomic_long_read(&store->tail_bytes), PAGE_SIZE);
}

static inline void zd_count(struct zd_store *store, enum zd_counter counter,
			    s64 change)
{
	this_cpu_add(store->counters->count[counter], change);
}

/*
 * Count about what the tiers above @tried would take off so many @bytes, or with a @sign
 * of -1 take that off the counters.
 */
static inline void zd_count_gain(struct zd_store *store, long sign, u32 bytes,
				 enum zd_tier tried)
{
	long gain = 0;

	if (tried == ZD_QUICK) {
		gain = bytes / ZD_PACKING_SAVES_ONE_IN;
	} else if (tried == ZD_WARM) {
		gain = bytes / ZD_COLD_SAVES_ONE_IN;
		zd_count(store, ZD_COLD_PACKABLE_BYTES, sign * gain);
	}
	zd_count(store, ZD_PACKABLE_BYTES, sign * gain);
}

/* store.c */
void *zd_buffer_alloc(size_t size);
void *zd_fixed_alloc(struct zd_store *store, size_t size);
u32 zd_class_step(struct zd_store *store, u32 pages);
u32 zd_object_room(struct zd_store *store, u32 len, u32 pages);
u64 zd_counter_sum(struct zd_store *store, enum zd_counter counter);

/* cost.c */
struct zd_stopwatch {
	u64 start_ns;
	unsigned long preemptions;
};

struct zd_stopwatch zd_stopwatch_start(void);
u64 zd_stopwatch_stop(struct zd_store *store, struct zd_stopwatch watch,
		      enum zd_tier tier, enum zd_direction direction,
		      u32 pages);
u32 zd_cost_ns(struct zd_store *store, enum zd_tier tier,
	       enum zd_direction direction);

/* policy.c */
int zd_policy_init(struct zd_store *store);
void zd_policy_destroy(struct zd_store *store);
bool zd_policy_unpacks(struct zd_store *store, const struct zd_pack *pack);

#endif /* ZD_STORE_INTERNAL_H */
