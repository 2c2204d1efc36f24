// SPDX-License-Identifier: GPL-2.0-only
/* Moves the hand and runs the packer, for whoever asks. See policy.h. */
#include "policy.h"

/* Making a warm pack cold saves a third as much, so it waits three times as long. */
#define COLD_SWEEPS_A_FAULT 3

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

struct zd_sweep zd_policy_plan(struct zd_store *store, enum zd_cause cause)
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
void zd_policy_compact(struct zd_store *store)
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
	WRITE_ONCE(policy->saved_bytes, policy->saved_bytes + max(saved, 0));
	if (saved < 0 || policy->loose_bytes > zd_worthwhile_bytes(store))
		zd_policy_compact(store);
	return saved;
}

/*
 * Make a pack, or else move the hand to the next pending window and scan that.
 * Return: the bytes saved, or -ENOMEM, or -ENOENT if *@distance is used up.
 */
int zd_policy_work(struct zd_store *store, const struct zd_sweep *sweep,
		   u64 *distance)
{
	struct zd_policy *policy = store->policy;

	if (!zd_packer_ready(store->packer))
		return -ENOMEM;
	if (zd_packer_busy(store->packer))
		return pack_next(store);
	if (!zd_store_pending(store))
		*distance = 0;
	while (*distance >= ZD_WINDOW_STEP) {
		unsigned long number = policy->hand;

		*distance -= ZD_WINDOW_STEP;
		if (++policy->hand == store->window_count)
			policy->hand = 0;
		if (READ_ONCE(store->windows[number].pending)) {
			zd_packer_scan(store, number, sweep);
			return 0;
		}
	}
	return -ENOENT;
}

/*
 * Take the lock ahead of idle work. A task that is killed gives up only in reclaim:
 * elsewhere it may be writing a file system's data, which would be lost.
 *
 * Return: 0, or -EINTR if it gave up.
 */
int zd_policy_lock(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	int err = 0;

	if (mutex_trylock(&policy->lock))
		return 0;
	atomic_long_inc_return(&policy->waiters);
	store->config.hurry(store->config.arg);
	if (zd_in_reclaim())
		err = mutex_lock_killable(&policy->lock);
	else
		mutex_lock(&policy->lock);
	atomic_long_dec(&policy->waiters);
	return err;
}

/* Return: true if reading @pack has taken as long as storing its pages singly would. */
bool zd_policy_unpacks(struct zd_store *store, const struct zd_pack *pack)
{
	u64 spent = (u64)zd_cost_ns(store, pack->tier, ZD_DECODE) *
		    pack->count * (pack->decodes + 1);

	return !zd_in_shortage(store) &&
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
 * Return: 0, -ENOMEM, or -EINTR if the caller is killed.
 */
int zd_store_prepare(struct zd_store *store)
{
	u8 *memory;
	int err;

	if (zd_store_prepared(store))
		return 0;
	memory = zd_buffer_alloc(zd_packer_buffers_size(store));
	if (!memory)
		return -ENOMEM;
	err = zd_policy_lock(store);
	if (!err) {
		if (!zd_store_prepared(store))
			memory = zd_packer_swap_buffers(store, memory);
		mutex_unlock(&store->policy->lock);
	}
	kvfree(memory);
	return err;
}

/* After a sweep, give back what memory is not needed. The caller holds the lock. */
void zd_policy_tidy(struct zd_store *store)
{
	zd_policy_compact(store);

	/* A read may have to wait for this, so not at a low priority. */
	store->config.hurry(store->config.arg);
	zd_store_shrink_cache(store, ULONG_MAX);

	/* In a shortage, the buffers might not be had again. */
	if (zd_store_pending(store) || zd_packer_busy(store->packer) ||
	    zd_in_shortage(store))
		return;
	kvfree_sensitive(zd_packer_swap_buffers(store, NULL),
			 zd_packer_buffers_size(store));

	/* A write may just have woken somebody who still found the buffers there. */
	store->config.wake(store->config.arg);
}

/* Scan a window and pack its list, with which other callers may help. */
static int pack_window(struct zd_store *store, unsigned long number)
{
	static const struct zd_sweep sweep = { .cause = ZD_FOR_REQUEST };
	struct zd_packer *packer = store->packer;
	bool scanned = false, done = false;
	int ret = 0;

	while (!done && ret >= 0) {
		ret = zd_store_prepare(store);
		if (ret)
			return ret;

		/* Any signal, or a suspend would fail while it waited for this task. */
		if (signal_pending(current) || zd_policy_lock(store))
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
 * Return: 0, -ENOMEM, or -EINTR if a signal is pending. What is packed stays so.
 */
int zd_store_pack_all(struct zd_store *store)
{
	unsigned long number;
	int err = 0;

	/* A window is pending until a scan finds nothing to do, so each is scanned twice. */
	for (number = 0; !err && number < 2 * store->window_count; number++)
		err = pack_window(store, number / 2);
	if (!err)
		err = zd_policy_lock(store);
	if (!err) {
		zd_policy_tidy(store);
		mutex_unlock(&store->policy->lock);
	}
	return err;
}
