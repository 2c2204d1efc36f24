// SPDX-License-Identifier: GPL-2.0-only
/* Packing that programs wait for: under pressure, and in a shortage. */
#include "policy.h"

/*
 * Reads that a cgroup's limit causes pile up between calls. Packing would prevent none
 * of them, so no more than this many count.
 */
#define MOST_READS_A_CALL 8192

/*
 * RAM is short if the pool is this many times what is left for all else. For a store
 * that grows it is short sooner: packing is slow, and if it began only when nothing
 * else could be reclaimed, every program would stand still until it had caught up.
 */
#define SHORTAGE_RATIO 16
#define GROWING_SHORTAGE_RATIO 4

/* A shortage is over when reclaim has not seen it for this many seconds. */
#define SHORTAGE_SECONDS 5

/*
 * Cold packs free RAM slowly. So that a program that leaks cannot keep a large or slow
 * machine crawling for an hour, one shortage spends about this long on them at most.
 */
#define SHORTAGE_COLD_MS 45000

/*
 * If the store grows by this share during a shortage, it will probably go on growing.
 * Warm packs would all have to be made cold in the end, and for so little gain each
 * that programs would stand still meanwhile. So they are no longer made.
 */
#define GROWTH_ONE_IN 32

/* About the most that direct reclaim writes in one round. */
#define DIRECT_RECLAIM_PAGES 48L

/* Doubling takes a page from new to cold within this many sweeps. */
#define SWEEPS_TO_COLD 18

/*
 * Reclaim waits for as long as RECLAIM_PAGES cold pages take, which frees a little more
 * than a round of its writes has used. If it has made the store grow, it waits for longer.
 */
#define RECLAIM_PAGES 192
#define LONGEST_WAIT_NS NSEC_PER_SEC

static bool worth_packing(struct zd_store *store, const struct zd_sweep *sweep)
{
	u64 least = zd_worthwhile_bytes(store);

	if (sweep->skips_cold)
		least += zd_counter_sum(store, ZD_COLD_PACKABLE_BYTES);
	return zd_counter_sum(store, ZD_PACKABLE_BYTES) > least;
}

/* Note that RAM is short, and return how to sweep for it. */
static struct zd_sweep plan_for_shortage(struct zd_store *store)
{
	struct zd_sweep sweep = zd_policy_plan(store, ZD_FOR_SHORTAGE);
	struct zd_policy *policy = store->policy;
	unsigned long pages = zd_sum_of_tiers(store, ZD_SINGLE_PAGES);
	u32 cold_ms = div_u64(zd_counter_sum(store, ZD_SHORTAGE_COLD_NS),
			      NSEC_PER_MSEC);

	if (!zd_in_shortage(store)) {
		WRITE_ONCE(policy->cold_ms_before_shortage, cold_ms);
		WRITE_ONCE(policy->pages_before_shortage, pages);
	}

	/* Whoever sees this shortage in zd_in_shortage() also sees how it began. */
	smp_store_release(&policy->shortage_end,
			  ktime_get_seconds() + SHORTAGE_SECONDS);

	/* With no warm tier, a fast codec makes the cold packs, and needs no limit. */
	cold_ms -= READ_ONCE(policy->cold_ms_before_shortage);
	sweep.skips_cold = store->config.codecs[ZD_WARM] &&
			   (s32)cold_ms >= SHORTAGE_COLD_MS;
	sweep.skips_warm = !sweep.skips_cold &&
			   pages - pages / GROWTH_ONE_IN >
				   READ_ONCE(policy->pages_before_shortage);
	return sweep;
}

/*
 * Pack against a shortage, until @wanted bytes are saved or the time is up. Callers take
 * turns pack by pack, so one that wants little is soon done. The hand moves at most
 * *@distance, which becomes 0 if there is no point in going on. Return: the bytes saved.
 */
static u64 relieve(struct zd_store *store, u64 wanted, u64 time_ns,
		   u64 *distance)
{
	struct zd_policy *policy = store->policy;
	struct zd_sweep sweep = plan_for_shortage(store);
	u64 deadline = ktime_get_ns() + time_ns, saved = 0;
	int ret = worth_packing(store, &sweep) ? 0 : -ENOENT;
	bool done = ret;

	while (!done && !zd_policy_lock(store)) {
		ret = zd_policy_work(store, &sweep, distance);
		saved += max(ret, 0);
		done = ret < 0 || saved >= wanted || ktime_get_ns() >= deadline;
		if (done && policy->loose_bytes >= PAGE_SIZE)
			zd_policy_compact(store);
		mutex_unlock(&policy->lock);
		cond_resched();
	}
	if (ret < 0)
		*distance = 0;
	return saved;
}

/* Turn the reads since the last call into distance for the hand. */
static void pay_for_reads(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	u64 reads = zd_sum_of_tiers(store, ZD_SINGLE_READS);
	u64 fresh = min_t(u64, reads - policy->paid_reads, MOST_READS_A_CALL);
	u64 pages = zd_sum_of_tiers(store, ZD_SINGLE_PAGES) + ZD_WINDOW_SLOTS;

	policy->paid_reads = reads;
	policy->pressure_distance +=
		div64_u64(zd_one_sweep(store), pages) * fresh;
	policy->pressure_distance =
		min(policy->pressure_distance, zd_one_sweep(store));
}

/* Move the hand as far as reads have paid for. Return: the bytes saved. */
static u64 follow_reads(struct zd_store *store, u64 time_ns)
{
	struct zd_policy *policy = store->policy;
	struct zd_sweep sweep = zd_policy_plan(store, ZD_FOR_PRESSURE);
	u64 deadline = ktime_get_ns() + time_ns, saved = 0;
	int ret = 0;

	if (!mutex_trylock(&policy->lock))
		return 0;
	pay_for_reads(store);

	/* A list that was made for another cause is not this caller's to finish. */
	if (policy->pressure_distance < ZD_WINDOW_STEP &&
	    store->packer->cause != ZD_FOR_PRESSURE)
		ret = -ENOENT;
	while (ret >= 0 && ktime_get_ns() < deadline) {
		ret = zd_policy_work(store, &sweep, &policy->pressure_distance);
		saved += max(ret, 0);

		/* This work can wait, so it makes way for any other. */
		mutex_unlock(&policy->lock);
		cond_resched();
		if (atomic_long_read(&policy->waiters) ||
		    !mutex_trylock(&policy->lock))
			return saved;
	}
	mutex_unlock(&policy->lock);
	return saved;
}

/*
 * Return: by how much @pages exceeds the most that the store has held since RAM was
 * last @ample. Each new page is reported to one caller at most. Reclaim calls just after
 * its writes, so whoever made the store grow makes room again, and others go on.
 */
static long claim_growth(struct zd_store *store, long pages, bool ample)
{
	long before = atomic_long_read(&store->policy->most_pages);

	if (!ample && pages <= before)
		return 0;
	if (!atomic_long_try_cmpxchg(&store->policy->most_pages, &before,
				     pages))
		return 0;
	if (ample)
		return 0;

	/*
	 * If direct reclaim finds more pages than it can have written, the rest are
	 * probably kswapd's. A program should not wait for those.
	 */
	return current_is_kswapd() ? pages - before :
				     min(pages - before, DIRECT_RECLAIM_PAGES);
}

/**
 * zd_store_reclaim() - pack as far as pressure on the whole machine calls for
 * @store: the store
 * @room: the pages of RAM that are free, or that reclaim could free
 *
 * Context: Reclaim, at each of its rounds. Sleeps for about a second at most.
 * Return: about how many pages were freed.
 */
unsigned long zd_store_reclaim(struct zd_store *store, unsigned long room)
{
	unsigned long pool = zd_pool_pages(store),
		      enough = pool / SHORTAGE_RATIO;
	long pages = zd_sum_of_tiers(store, ZD_SINGLE_PAGES) +
		     zd_counter_sum(store, ZD_RAW_PAGES);
	long growth = claim_growth(store, pages,
				   room >= pool / GROWING_SHORTAGE_RATIO);
	u64 page_ns = zd_cost_ns(store, ZD_COLD, ZD_ENCODE);
	u64 time_ns = min_t(u64, page_ns * RECLAIM_PAGES, LONGEST_WAIT_NS);
	u64 distance = SWEEPS_TO_COLD * zd_one_sweep(store), saved;

	if (growth)
		saved = relieve(store,
				div64_u64(zd_pool_bytes(store), pages) * growth,
				LONGEST_WAIT_NS, &distance);
	else if (room < enough)
		saved = relieve(store, (u64)(enough - room) * PAGE_SIZE,
				time_ns, &distance);
	else
		saved = follow_reads(store, time_ns);
	return saved / PAGE_SIZE;
}

/*
 * The thread may not have got the packer's buffers back: it had no turn yet, or no
 * memory. If packing will free more than they take, they come from the kernel's reserves.
 */
static void prepare_from_reserves(struct zd_store *store)
{
	unsigned int flags;

	if (zd_store_prepared(store) ||
	    zd_counter_sum(store, ZD_PACKABLE_BYTES) <=
		    zd_packer_buffers_size(store))
		return;
	flags = memalloc_noreclaim_save();
	zd_store_prepare(store);
	memalloc_noreclaim_restore(flags);
}

/**
 * zd_store_rescue() - free some RAM, before a write fails or a program is killed
 * @store: the store
 *
 * In a large store, the sweeps that make the first page due can take many seconds. So
 * this has no time limit before a page is freed.
 *
 * Context: May sleep, and does not enter reclaim.
 * Return: about how many pages anyone's packing has freed meanwhile; 0 if it has little
 * more to give.
 */
unsigned long zd_store_rescue(struct zd_store *store)
{
	unsigned long before = READ_ONCE(store->policy->saved_bytes), freed;
	u64 distance = SWEEPS_TO_COLD * zd_one_sweep(store);

	prepare_from_reserves(store);
	do {
		relieve(store, ZD_BATCH_BYTES, LONGEST_WAIT_NS, &distance);

		/* Others may make all the packs while this caller waits for its turns. */
		freed = (READ_ONCE(store->policy->saved_bytes) - before) /
			PAGE_SIZE;
	} while (!freed && distance &&
		 !(zd_in_reclaim() && fatal_signal_pending(current)));
	return freed;
}
