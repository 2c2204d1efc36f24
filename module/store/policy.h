/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * When to pack. A hand sweeps round the windows and ages their pages, and a page
 * moves to a denser tier at an age that depends on what that tier costs here.
 * Three things move the hand:
 *
 * Pressure. While reclaim is at work, there is a sweep for as many reads as the
 * store has pages. So a page of age 5 has lain unread while the store served five
 * faults for each page in it. A page is packed when that many faults cost as much as
 * packing it will. Pages that keep coming back thus stay single, and packing takes a
 * small part of the time that faults do.
 *
 * Shortage. Where little RAM is left outside the store, sweeps follow one another
 * until there is enough again, or packing has little more to give.
 *
 * Idleness. While reads are so few that no program would notice if each had to
 * decode a pack, there is a sweep in each period.
 */
#ifndef ZD_POLICY_H
#define ZD_POLICY_H

#include "internal.h"
#include "packer.h"

/* Distances of the hand are in these parts of a window. */
#define ZD_WINDOW_STEP BIT_ULL(24)

/* The least that is worth freeing at once: what reclaim frees in a round. */
#define ZD_BATCH_BYTES (32 * PAGE_SIZE)

/* Nor is anything less than this share of the pool. */
#define ZD_WORTH_ONE_IN 256

/**
 * struct zd_policy - the hand, and what moves it
 * @lock: guards the packer, and the members down to @loose_bytes, but for @waiters
 * @waiters: the callers that wait for the lock, and go before idle work
 * @hand: the window to be visited next
 * @pressure_distance: how far reads under pressure have paid for the hand to move
 * @idle_distance: the same for idleness
 * @sweeping: idle work has begun, and has yet to tidy up
 * @paid_reads: the count of reads that has been turned into distance
 * @period_start: when idleness was last judged
 * @period_reads: the count of reads at that time
 * @pack_read_ns: and the time that they had spent on packs
 * @loose_bytes: saved since the pool was last compacted
 * @saved_bytes: saved by all packing so far; wraps round
 * @shortage_end: the time in seconds until which RAM counts as short
 * @cold_ms_before_shortage: the time that cold packs had taken when that began
 * @pages_before_shortage: the pages that were held then
 * @most_pages: the most pages that reclaim has seen here since RAM was ample
 */
struct zd_policy {
	struct mutex lock; /* See internal.h for the order. */
	atomic_long_t waiters;
	unsigned long hand;
	u64 pressure_distance;
	u64 idle_distance;
	bool sweeping;
	u64 paid_reads;
	u64 period_start;
	u64 period_reads;
	u64 pack_read_ns;
	u64 loose_bytes;

	unsigned long saved_bytes;
	u32 shortage_end;
	u32 cold_ms_before_shortage;
	unsigned long pages_before_shortage;
	atomic_long_t most_pages;
};

static inline u64 zd_one_sweep(struct zd_store *store)
{
	return store->window_count * ZD_WINDOW_STEP;
}

static inline u64 zd_pool_bytes(struct zd_store *store)
{
	return (u64)zd_pool_pages(store) * PAGE_SIZE;
}

/* Return: the sum of a counter over the tiers, given that for %ZD_QUICK. */
static inline u64 zd_sum_of_tiers(struct zd_store *store, enum zd_counter first)
{
	return zd_counter_sum(store, first + ZD_QUICK) +
	       zd_counter_sum(store, first + ZD_WARM) +
	       zd_counter_sum(store, first + ZD_COLD);
}

/* Return: the least that is worth a caller's wait, or a compaction. */
static inline u64 zd_worthwhile_bytes(struct zd_store *store)
{
	return ZD_BATCH_BYTES + zd_pool_bytes(store) / ZD_WORTH_ONE_IN;
}

static inline bool zd_in_shortage(struct zd_store *store)
{
	/* Pairs with the release in plan_for_shortage(). */
	u32 end = smp_load_acquire(&store->policy->shortage_end);

	return (u32)ktime_get_seconds() < end;
}

struct zd_sweep zd_policy_plan(struct zd_store *store, enum zd_cause cause);
int zd_policy_lock(struct zd_store *store);

/* These need the lock. */
int zd_policy_work(struct zd_store *store, const struct zd_sweep *sweep,
		   u64 *distance);
void zd_policy_compact(struct zd_store *store);
void zd_policy_tidy(struct zd_store *store);

#endif /* ZD_POLICY_H */
