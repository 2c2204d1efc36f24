// SPDX-License-Identifier: GPL-2.0-only
/* Lets a store pack: in idle time, in reclaim, and before the OOM killer. */
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/oom.h>
#include <linux/vmstat.h>

#include "compat.h"
#include "device.h"

#define PREPARE_RETRY_MS 100

/* Reclaim cannot pack until this is done, so a failure must not wait for a period. */
static void prepare(struct zd_pressure *pressure)
{
	while (!kthread_should_stop() && zd_store_prepare(pressure->store))
		wait_event_freezable_timeout(
			pressure->wait, kthread_should_stop(),
			msecs_to_jiffies(PREPARE_RETRY_MS));
}

/*
 * Sleep until work has been pending for a period, and see that the store has the
 * buffers for it. A request to pack may give those back at any time.
 */
static void await_work(struct zd_pressure *pressure)
{
	struct zd_store *store = pressure->store;
	long left = msecs_to_jiffies(ZD_IDLE_PERIOD_MS);

	set_user_nice(current, MAX_NICE);
	do {
		wait_event_freezable(pressure->wait,
				     zd_store_pending(store) ||
					     kthread_should_stop());
		prepare(pressure);
		left = wait_event_freezable_timeout(
			pressure->wait,
			kthread_should_stop() || !zd_store_prepared(store),
			left);
	} while (left > 0 && !kthread_should_stop());
}

static int idle_thread(void *arg)
{
	struct zd_pressure *pressure = arg;

	set_freezable();
	while (!kthread_should_stop()) {
		await_work(pressure);
		while (!kthread_freezable_should_stop(NULL)) {
			/* Undo hurry(), before the store looks for waiters. */
			set_user_nice(current, MAX_NICE);
			smp_mb(); /* Pairs with the increment of its waiters. */
			if (!zd_store_idle(pressure->store))
				break;
			cond_resched();
		}
	}
	return 0;
}

static void wake(void *arg)
{
	struct zd_pressure *pressure = arg;

	wake_up(&pressure->wait);
}

/* Reclaim waits for the thread, so busy programs must not keep that from running. */
static void hurry(void *arg)
{
	struct zd_pressure *pressure = arg;

	set_user_nice(pressure->thread, 0);
}

/* Return: the pages that programs have, or could have, without more packing. */
static unsigned long room(void)
{
	return si_mem_available() + global_node_page_state(NR_ACTIVE_ANON) +
	       global_node_page_state(NR_INACTIVE_ANON);
}

/*
 * The store knows how much it should do, so it wants one call in each round of
 * reclaim. With no seeks, reclaim scans half the objects whatever its priority.
 * drop_caches calls shrinkers too, but is no sign of pressure.
 */
static unsigned long count_packing(struct shrinker *shrinker,
				   struct shrink_control *control)
{
	struct zd_pressure *pressure = zd_shrinker_data(shrinker);

	return current->reclaim_state && zd_store_pending(pressure->store) ? 2 :
									     0;
}

static unsigned long scan_packing(struct shrinker *shrinker,
				  struct shrink_control *control)
{
	struct zd_pressure *pressure = zd_shrinker_data(shrinker);
	unsigned long freed;

	/* It is for the thread to get the packer's buffers back. */
	if (!zd_store_prepared(pressure->store))
		hurry(pressure);
	freed = zd_store_reclaim(pressure->store, room());

	/* zsmalloc does not tell reclaim what it frees. */
	mm_account_reclaimed_pages(freed);
	return freed;
}

static unsigned long count_cache(struct shrinker *shrinker,
				 struct shrink_control *control)
{
	return zd_store_cached(zd_shrinker_data(shrinker));
}

static unsigned long scan_cache(struct shrinker *shrinker,
				struct shrink_control *control)
{
	unsigned long freed = zd_store_shrink_cache(zd_shrinker_data(shrinker),
						    control->nr_to_scan);

	mm_account_reclaimed_pages(freed);
	return freed ?: SHRINK_STOP;
}

static const struct shrinker packing_model = {
	.count_objects = count_packing,
	.scan_objects = scan_packing,
	.batch = 1,
};

static const struct shrinker cache_model = {
	.count_objects = count_cache,
	.scan_objects = scan_cache,
	.seeks = DEFAULT_SEEKS,
	.batch = 16,
};

/* room() counts pages that reclaim may turn out unable to free. This catches that. */
static int before_oom(struct notifier_block *block, unsigned long action,
		      void *freed)
{
	struct zd_pressure *pressure =
		container_of(block, struct zd_pressure, oom);

	*(unsigned long *)freed += zd_store_rescue(pressure->store);
	return NOTIFY_OK;
}

/* Fill in the callbacks of a store that is about to be made. */
void zd_pressure_init(struct zd_pressure *pressure,
		      struct zd_store_config *config)
{
	*pressure = (struct zd_pressure){ .oom.notifier_call = before_oom };
	init_waitqueue_head(&pressure->wait);
	config->wake = wake;
	config->hurry = hurry;
	config->arg = pressure;
}

/* Return: 0, or a negative errno with nothing started. */
int zd_pressure_start(struct zd_pressure *pressure, struct zd_store *store,
		      const char *name)
{
	pressure->store = store;
	pressure->thread = kthread_create(idle_thread, pressure, "%s", name);
	if (IS_ERR(pressure->thread))
		return PTR_ERR(pressure->thread);
	wake_up_process(pressure->thread);
	register_oom_notifier(&pressure->oom);
	pressure->packing =
		zd_shrinker_add(&packing_model, pressure, name, "pack");
	pressure->cache = zd_shrinker_add(&cache_model, store, name, "cache");
	if (pressure->packing && pressure->cache)
		return 0;
	zd_pressure_stop(pressure);
	return -ENOMEM;
}

/* The thread goes last, since the others may hurry it. */
void zd_pressure_stop(struct zd_pressure *pressure)
{
	zd_shrinker_remove(pressure->cache);
	zd_shrinker_remove(pressure->packing);
	unregister_oom_notifier(&pressure->oom);
	hurry(pressure);
	kthread_stop(pressure->thread);
}
