// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to pack. A hand sweeps round the windows and ages their pages, and a page
 * moves to a denser tier at an age that depends on what that tier costs here.
 * Three things move the hand:
 *
 * Pressure. While reclaim is at work, there is a sweep for as many reads as the
 * store has pages. A page's age is then the faults that there have been, for each
 * page, while it lay unread. It is packed when that is what packing will cost, so
 * pages that keep coming back stay single, and packing takes a small part of the
 * time that faults do.
 *
 * Shortage. Where little RAM is left outside the store, sweeps follow one another
 * until there is enough again, or packing has little more to give.
 *
 * Idleness. While reads are so few that no program would notice if each had to
 * decode a pack, there is a sweep in each period.
 */
#include "internal.h"
#include "packer.h"

/* Distances of the hand are in these parts of a window. */
#define WINDOW_STEP BIT_ULL(24)

/* Making a warm pack cold saves a third as much as making it did. */
#define COLD_SWEEPS_A_FAULT 3

/* Reads under a cgroup's limit pile up between calls, and packing spares none. */
#define MOST_READS_A_CALL 8192

/* RAM is short if the pool is this many times what is left for all else. */
#define SHORTAGE_RATIO 16

/* A shortage is over when reclaim has not seen it for so many seconds. */
#define SHORTAGE_SECONDS 5

/*
 * Cold packs free RAM slowly. So that a program that leaks cannot keep a large
 * machine crawling for an hour, one shortage makes no more of them than this.
 */
#define SHORTAGE_COLD_PAGES ((long)((2ULL << 30) / PAGE_SIZE))

/* Packing does not fight a shortage for less than this share of the pool. */
#define WORTH_ONE_IN 64

/* Doubling takes a page from new to cold within so many sweeps. */
#define SWEEPS_TO_COLD 18

/* Reads may spend this share of the time on packs that only idleness has made. */
#define IDLE_COSTS_ONE_IN 64

/* The longest that packing keeps reclaim waiting, and a write or the OOM killer. */
#define RECLAIM_NS (20 * NSEC_PER_MSEC)
#define RESCUE_NS NSEC_PER_SEC
#define RESCUE_BYTES (32 * PAGE_SIZE)

/**
 * struct zd_policy - the hand, and what moves it
 * @lock: guards the packer, and all here but @waiters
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
};

int zd_policy_init(struct zd_store *store)
{
	store->policy = zd_fixed_alloc(store, sizeof(*store->policy));
	if (!store->policy)
		return -ENOMEM;
	mutex_init(&store->policy->lock);
	store->policy->period_start = ktime_get_ns();
	return 0;
}

void zd_policy_destroy(struct zd_store *store)
{
	kvfree(store->policy);
}

static u64 one_sweep(struct zd_store *store)
{
	return store->window_count * WINDOW_STEP;
}

static u64 pool_bytes(struct zd_store *store)
{
	return (u64)zd_pool_pages(store) * PAGE_SIZE;
}

static bool in_shortage(struct zd_store *store)
{
	return (u32)ktime_get_seconds() < READ_ONCE(store->shortage_end);
}

/* Return: the time to pack a page and one day read it, in the time of faults. */
static u32 cost_in_faults(struct zd_store *store, enum zd_tier tier)
{
	/* With the write that it leads to, a fault takes three encodings' time. */
	u32 fault_ns = 3 * zd_cost_ns(store, ZD_QUICK, ZD_ENCODE);
	u64 decode_ns = zd_cost_ns(store, tier, ZD_DECODE);

	return div_u64(zd_cost_ns(store, tier, ZD_ENCODE) +
			       decode_ns * (1 + ZD_PACK_PAGES),
		       fault_ns);
}

static struct zd_sweep plan_sweep(struct zd_store *store, enum zd_cause cause)
{
	struct zd_sweep sweep = { .cause = cause };
	u32 cold = cost_in_faults(store, ZD_COLD);

	/* A page is one sweep old as soon as the hand passes, so two is the least. */
	if (store->config.codecs[ZD_WARM]) {
		sweep.due[ZD_WARM] =
			clamp(cost_in_faults(store, ZD_WARM), 2U, 31U);
		sweep.due[ZD_COLD] =
			clamp(cold * COLD_SWEEPS_A_FAULT, 32U, 255U);
	} else {
		sweep.due[ZD_WARM] = U16_MAX;
		sweep.due[ZD_COLD] = clamp(cold, 2U, 255U);
	}
	return sweep;
}

/* Freed objects leave gaps in zsmalloc's pages, and only this closes them. */
static void compact(struct zd_store *store)
{
	store->policy->loose_bytes = 0;
	zs_compact(store->pool);
}

/* Return: as zd_packer_step(). */
static int pack_next(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	int saved = zd_packer_step(store);

	policy->loose_bytes += max(saved, 0);
	if (saved < 0 ||
	    policy->loose_bytes > RESCUE_BYTES + pool_bytes(store) / 256)
		compact(store);
	return saved;
}

/*
 * Make a pack, or else move the hand to the next pending window and scan that.
 * Return: the bytes saved, or -ENOMEM, or -ENOENT if *@distance is used up.
 */
static int work(struct zd_store *store, const struct zd_sweep *sweep,
		u64 *distance)
{
	struct zd_policy *policy = store->policy;

	if (!zd_packer_ready(store->packer))
		return -ENOMEM;
	if (zd_packer_busy(store->packer))
		return pack_next(store);
	if (!zd_store_pending(store))
		*distance = 0;
	while (*distance >= WINDOW_STEP) {
		unsigned long number = policy->hand;

		*distance -= WINDOW_STEP;
		if (++policy->hand == store->window_count)
			policy->hand = 0;
		if (READ_ONCE(store->windows[number].pending)) {
			zd_packer_scan(store, number, sweep);
			return 0;
		}
	}
	return -ENOENT;
}

/* Return: the bytes saved, once they are @wanted or time or *@distance is used up. */
static u64 work_until(struct zd_store *store, const struct zd_sweep *sweep,
		      u64 *distance, u64 wanted, u64 time_ns)
{
	u64 deadline = ktime_get_ns() + time_ns, saved = 0;
	int ret;

	do {
		ret = work(store, sweep, distance);
		saved += max(ret, 0);
		cond_resched();
	} while (ret >= 0 && saved < wanted && ktime_get_ns() < deadline);
	return saved;
}

/* Take the lock ahead of idle work. Return: 0, or -EINTR if the caller is killed. */
static int lock_urgently(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	int err;

	if (mutex_trylock(&policy->lock))
		return 0;
	atomic_long_inc_return(&policy->waiters);
	store->config.hurry(store->config.arg);
	err = mutex_lock_killable(&policy->lock);
	atomic_long_dec(&policy->waiters);
	return err;
}

static bool worth_packing(struct zd_store *store, bool makes_cold)
{
	u64 least = RESCUE_BYTES + pool_bytes(store) / WORTH_ONE_IN;

	if (!makes_cold)
		least += zd_counter_sum(store, ZD_WARM_BYTES) /
			 ZD_COLD_SAVES_ONE_IN;
	return zd_counter_sum(store, ZD_PACKABLE_BYTES) > least;
}

/* Note that RAM is short. Return: true if this shortage may make more cold packs. */
static bool note_shortage(struct zd_store *store)
{
	unsigned long packed = zd_counter_sum(store, ZD_COLD_PAGES_PACKED);

	if (!in_shortage(store))
		WRITE_ONCE(store->cold_before_shortage, packed);
	WRITE_ONCE(store->shortage_end, ktime_get_seconds() + SHORTAGE_SECONDS);

	/* If there is no warm tier, the cold one is quick. */
	return !store->config.codecs[ZD_WARM] ||
	       (long)(packed - READ_ONCE(store->cold_before_shortage)) <
		       SHORTAGE_COLD_PAGES;
}

/* Pack against a shortage. Return: the bytes saved, which the pool has given up. */
static u64 relieve(struct zd_store *store, u64 wanted, u64 time_ns)
{
	struct zd_policy *policy = store->policy;
	struct zd_sweep sweep = plan_sweep(store, ZD_FOR_SHORTAGE);
	u64 distance = SWEEPS_TO_COLD * one_sweep(store), saved;
	bool makes_cold = note_shortage(store);

	if (!worth_packing(store, makes_cold) || lock_urgently(store))
		return 0;
	if (!makes_cold)
		sweep.due[ZD_COLD] = U16_MAX;
	saved = work_until(store, &sweep, &distance, wanted, time_ns);
	if (policy->loose_bytes >= PAGE_SIZE)
		compact(store);
	mutex_unlock(&policy->lock);
	return saved;
}

/* Return: the sum of a counter over the tiers, given that for %ZD_QUICK. */
static u64 sum_of_tiers(struct zd_store *store, enum zd_counter first)
{
	return zd_counter_sum(store, first + ZD_QUICK) +
	       zd_counter_sum(store, first + ZD_WARM) +
	       zd_counter_sum(store, first + ZD_COLD);
}

/* Turn the reads since the last call into distance for the hand. */
static void pay_for_reads(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	u64 reads = sum_of_tiers(store, ZD_SINGLE_READS);
	u64 fresh = min_t(u64, reads - policy->paid_reads, MOST_READS_A_CALL);
	u64 pages = sum_of_tiers(store, ZD_SINGLE_PAGES) + ZD_WINDOW_SLOTS;

	policy->paid_reads = reads;
	policy->pressure_distance += div64_u64(one_sweep(store), pages) * fresh;
	policy->pressure_distance =
		min(policy->pressure_distance, one_sweep(store));
}

/**
 * zd_store_reclaim() - pack as far as pressure on the whole machine calls for
 * @store: the store
 * @room: the pages of RAM that are free, or that reclaim could free
 *
 * Context: Reclaim, at each of its rounds. Sleeps, but not for long.
 * Return: about how many pages were freed.
 */
unsigned long zd_store_reclaim(struct zd_store *store, unsigned long room)
{
	unsigned long enough = zd_pool_pages(store) / SHORTAGE_RATIO;
	struct zd_policy *policy = store->policy;
	struct zd_sweep sweep;
	u64 saved = 0;

	if (room < enough)
		return relieve(store, (u64)(enough - room) * PAGE_SIZE,
			       RECLAIM_NS) /
		       PAGE_SIZE;

	if (!mutex_trylock(&policy->lock))
		return 0;
	pay_for_reads(store);
	sweep = plan_sweep(store, ZD_FOR_PRESSURE);
	if (policy->pressure_distance >= WINDOW_STEP ||
	    store->packer->cause == ZD_FOR_PRESSURE)
		saved = work_until(store, &sweep, &policy->pressure_distance,
				   U64_MAX, RECLAIM_NS);
	mutex_unlock(&policy->lock);
	return saved / PAGE_SIZE;
}

/**
 * zd_store_rescue() - free some RAM, before a write fails or a program is killed
 * @store: the store
 *
 * Context: Sleeps for about a second at most, and does not enter reclaim.
 * Return: about how many pages were freed; 0 if packing has little more to give.
 */
unsigned long zd_store_rescue(struct zd_store *store)
{
	return relieve(store, RESCUE_BYTES, RESCUE_NS) / PAGE_SIZE;
}

/* Return: true if reading @pack has taken as long as storing its pages singly would. */
bool zd_policy_unpacks(struct zd_store *store, const struct zd_pack *pack)
{
	u64 spent = (u64)zd_cost_ns(store, pack->tier, ZD_DECODE) *
		    pack->count * (pack->decodes + 1);

	return !in_shortage(store) &&
	       spent >= (u64)zd_cost_ns(store, ZD_QUICK, ZD_ENCODE) *
				zd_pack_live(pack);
}

/**
 * zd_store_pending() - tell whether zd_store_idle() has anything to do
 * @store: the store
 *
 * Return: false if it has not, and will not until the store calls @wake.
 */
bool zd_store_pending(struct zd_store *store)
{
	return atomic_long_read(&store->pending_windows);
}

/**
 * zd_store_prepared() - tell whether a store can pack without more memory
 * @store: the store
 *
 * A store that has packed all it can gives back the packer's buffers.
 *
 * Return: false if it has done so, and zd_store_prepare() is yet to follow.
 */
bool zd_store_prepared(struct zd_store *store)
{
	return zd_packer_ready(store->packer);
}

/**
 * zd_store_prepare() - get the packer's buffers back
 * @store: the store
 *
 * Call this as soon as work is pending, which is long before packing has much to give.
 *
 * Context: May enter reclaim.
 * Return: 0 or -ENOMEM.
 */
int zd_store_prepare(struct zd_store *store)
{
	u8 *memory;

	if (zd_store_prepared(store))
		return 0;
	memory = zd_buffer_alloc(zd_packer_buffers_size(store));
	if (!memory)
		return -ENOMEM;
	mutex_lock(&store->policy->lock);
	if (!zd_store_prepared(store))
		memory = zd_packer_swap_buffers(store, memory);
	mutex_unlock(&store->policy->lock);
	kvfree(memory);
	return 0;
}

/* After a sweep, give back what memory is not needed. The caller holds the lock. */
static void tidy_up(struct zd_store *store)
{
	compact(store);

	/* A read may have to wait for this, so not at a low priority. */
	store->config.hurry(store->config.arg);
	zd_store_shrink_cache(store, ULONG_MAX);

	/* In a shortage, the buffers might not be had again. */
	if (!zd_store_pending(store) && !zd_packer_busy(store->packer) &&
	    !in_shortage(store))
		kvfree_sensitive(zd_packer_swap_buffers(store, NULL),
				 zd_packer_buffers_size(store));
}

/* If a period is over, give the hand what its lack of reads has earned. */
static void judge_idleness(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	u64 now = ktime_get_ns(), period = now - policy->period_start;
	u64 allowed = period / IDLE_COSTS_ONE_IN, reads, spent, at_worst;

	/* The caller's timer may be a little early by this clock. */
	if (period < (u64)ZD_IDLE_PERIOD_MS * NSEC_PER_MSEC / 8 * 7)
		return;
	reads = sum_of_tiers(store, ZD_SINGLE_READS);
	spent = zd_counter_sum(store, ZD_PACK_READ_NS);
	at_worst = (reads - policy->period_reads) * ZD_PACK_PAGES *
		   zd_cost_ns(store, ZD_COLD, ZD_DECODE);

	if (spent - policy->pack_read_ns > allowed)
		policy->idle_distance = 0;
	else
		policy->idle_distance += div64_u64(
			one_sweep(store), 1 + div64_u64(at_worst, allowed));
	policy->idle_distance = min(policy->idle_distance, one_sweep(store));
	policy->period_start = now;
	policy->period_reads = reads;
	policy->pack_read_ns = spent;
}

/**
 * zd_store_idle() - do one step of the work that can wait
 * @store: the store
 *
 * Context: A task of low priority, which the store's @hurry raises. May sleep.
 * Return: true to be called again at once, false after %ZD_IDLE_PERIOD_MS.
 */
bool zd_store_idle(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	struct zd_sweep sweep = plan_sweep(store, ZD_FOR_IDLENESS);
	int ret = -ENOENT;

	if ((zd_store_pending(store) && zd_store_prepare(store)) ||
	    atomic_long_read(&policy->waiters))
		return false;
	mutex_lock(&policy->lock);
	judge_idleness(store);
	if (policy->idle_distance >= WINDOW_STEP || policy->sweeping)
		ret = work(store, &sweep, &policy->idle_distance);
	if (ret < 0 && policy->sweeping)
		tidy_up(store);
	policy->sweeping = ret >= 0;
	mutex_unlock(&policy->lock);
	return ret >= 0;
}

/* Scan a window and pack its list, with which other callers may help. */
static int pack_window(struct zd_store *store, unsigned long number)
{
	static const struct zd_sweep sweep = { .cause = ZD_FOR_REQUEST };
	struct zd_packer *packer = store->packer;
	bool scanned = false, done = false;
	int ret = 0;

	while (!done && ret >= 0) {
		if (zd_store_prepare(store))
			return -ENOMEM;
		if (fatal_signal_pending(current) || lock_urgently(store))
			return -EINTR;
		if (zd_packer_busy(packer))
			ret = pack_next(store);

		/* Another caller may be waiting for the list that is there. */
		if (!scanned && !zd_packer_busy(packer)) {
			scanned = zd_packer_ready(packer);
			if (scanned)
				zd_packer_scan(store, number, &sweep);
		}
		done = scanned && (packer->first != number * ZD_WINDOW_SLOTS ||
				   !zd_packer_busy(packer));
		mutex_unlock(&store->policy->lock);
		cond_resched();
	}
	return min(ret, 0);
}

/**
 * zd_store_pack_all() - bring every page into its densest form
 * @store: the store
 *
 * Context: Sleeps for as long as that takes.
 * Return: 0, -ENOMEM, or -EINTR if the caller is killed.
 */
int zd_store_pack_all(struct zd_store *store)
{
	unsigned long number;
	int err = 0;

	/* A window is pending until a scan finds nothing to do, which takes a second one. */
	for (number = 0; !err && number < 2 * store->window_count; number++)
		err = pack_window(store, number / 2);
	if (!err)
		err = lock_urgently(store);
	if (!err) {
		tidy_up(store);
		mutex_unlock(&store->policy->lock);
	}
	return err;
}
