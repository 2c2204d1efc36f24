// SPDX-License-Identifier: GPL-2.0-only
/* Packing in the time that nobody else wants. */
#include "policy.h"

/* Reads may spend this share of the time on packs that only idleness has made. */
#define IDLE_COSTS_ONE_IN 64

/* If a period is over, give the hand what its lack of reads has earned. */
static void judge_idleness(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	u64 now = ktime_get_ns(), period = now - policy->period_start;
	u64 allowed = period / IDLE_COSTS_ONE_IN, reads, spent, at_worst;

	/* The caller's timer may be a little early by this clock. */
	if (period < (u64)ZD_IDLE_PERIOD_MS * NSEC_PER_MSEC / 8 * 7)
		return;
	reads = zd_sum_of_tiers(store, ZD_SINGLE_READS);
	spent = zd_counter_sum(store, ZD_PACK_READ_NS);
	at_worst = (reads - policy->period_reads) * ZD_PACK_PAGES *
		   zd_cost_ns(store, ZD_COLD, ZD_DECODE);

	if (spent - policy->pack_read_ns > allowed)
		policy->idle_distance = 0;
	else
		policy->idle_distance += div64_u64(
			zd_one_sweep(store), 1 + div64_u64(at_worst, allowed));
	policy->idle_distance = min(policy->idle_distance, zd_one_sweep(store));
	policy->period_start = now;
	policy->period_reads = reads;
	policy->pack_read_ns = spent;
}

/**
 * zd_store_idle() - do one step of the work that can wait
 * @store: the store
 *
 * This packs nothing unless zd_store_prepared().
 *
 * Context: A task of low priority, which the store's @hurry raises. May sleep.
 * Return: true to be called again at once, false after %ZD_IDLE_PERIOD_MS.
 */
bool zd_store_idle(struct zd_store *store)
{
	struct zd_policy *policy = store->policy;
	struct zd_sweep sweep = zd_policy_plan(store, ZD_FOR_IDLENESS);
	int ret = -ENOENT;

	if (atomic_long_read(&policy->waiters))
		return false;
	mutex_lock(&policy->lock);
	judge_idleness(store);
	if (policy->idle_distance >= ZD_WINDOW_STEP || policy->sweeping)
		ret = zd_policy_work(store, &sweep, &policy->idle_distance);

	/* The last scan may have been reclaim's, which does not tidy up. */
	if (ret < 0 && (policy->sweeping ||
			(!zd_store_pending(store) && zd_store_prepared(store))))
		zd_policy_tidy(store);
	policy->sweeping = ret >= 0;
	mutex_unlock(&policy->lock);
	return ret >= 0;
}
