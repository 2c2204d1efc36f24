// SPDX-License-Identifier: GPL-2.0-only
/* A store on a clock of the test's own, its chores, and the checks at its end. */
#include "common.h"

char check_context[100];

static u64 now_ns;

/* The counts of events, over all runs since took_every_path(). */
static u64 totals[ZD_COUNTERS];

void check_failed(const char *file, int line, const char *what)
{
	printf("not ok - %s: %s:%d: %s\n", check_context, file, line, what);
	fflush(stdout);
	_Exit(1);
}

u64 advance_clock(u64 ns)
{
	return __atomic_add_fetch(&now_ns, ns, __ATOMIC_RELAXED);
}

static u64 clock_ns(void)
{
	return advance_clock(10000);
}

static void ignore(void *arg)
{
}

/* Set the clock back. Return: the settings for a store with the toy codecs. */
struct zd_store_config start_run(unsigned long slots, unsigned int readers)
{
	struct zd_store_config config = {
		.name = "test",
		.slots = slots,
		.cpus = readers,
		.ram_pages = (64ULL << 30) / PAGE_SIZE,
		.wake = ignore,
		.hurry = ignore,
	};

	now_ns = 0;
	shim_hooks.clock_ns = clock_ns;
	shim_hooks.sleep = advance_clock;
	toy_use_codecs(&config);
	return config;
}

/* What the driver's thread does before its idle work. */
static void await_work(struct zd_store *store)
{
	if (zd_store_pending(store))
		zd_store_prepare(store);
	advance_clock(ZD_IDLE_PERIOD_MS * NSEC_PER_MSEC);
}

static void idle(struct zd_store *store, unsigned int periods)
{
	while (periods--) {
		await_work(store);
		while (zd_store_idle(store))
			;
	}
}

/* Return: the pages that the chore has freed, if it tells, or a negative errno. */
long do_chore(struct zd_store *store, enum chore chore, u64 *random)
{
	struct zd_store_stats stats;

	switch (chore) {
	case IDLE_STEP:
		/* This may leave a list of candidates for others to outdate. */
		await_work(store);
		zd_store_idle(store);
		return 0;
	case IDLE_PERIODS:
		idle(store, 1 + pick(random, 4));
		return 0;
	case RECLAIM:
		return zd_store_reclaim(store, store->config.ram_pages);
	case RECLAIM_IN_SHORTAGE:
		return zd_store_reclaim(store, 0);
	case RESCUE:
		return zd_store_rescue(store);
	case PACK_ALL:
		return zd_store_pack_all(store);
	case SHRINK_CACHE:
		return zd_store_shrink_cache(store, pick(random, 40));
	default:
		zd_store_stats(store, &stats);
		zd_store_reset_peak(store);
		return 0;
	}
}

/* So that a store of a few pages is worth packing in a shortage. -1 undoes it. */
void overstate_gain(struct zd_store *store, long sign)
{
	zd_count(store, ZD_PACKABLE_BYTES, sign * (1L << 30));
}

/* Unlike zd_counter_sum(), this shows a counter that has drifted below 0. */
static s64 exact_sum(struct zd_store *store, enum zd_counter counter)
{
	s64 sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += per_cpu_ptr(store->counters, cpu)->count[counter];
	return sum;
}

/* Empty the store, check that nothing is left in it, and destroy it. */
void end_run(struct zd_store *store)
{
	enum zd_counter counter;
	unsigned long index;

	for (index = 0; index < store->config.slots; index++)
		if (zd_window_of(store, index)->leaves[zd_leaf_of(index)])
			zd_store_free(store, index);
	for (counter = 0; counter < ZD_COUNTERS; counter++) {
		CHECK(counter > ZD_PACKABLE_BYTES ||
		      !exact_sum(store, counter));
		totals[counter] += exact_sum(store, counter);
	}
	CHECK(!exact_sum(store, ZD_BAD_PACKS));
	zd_store_destroy(store);
}

/* Return: true if the runs since the last call have read and made every form. */
bool took_every_path(void)
{
	static const enum zd_counter paths[] = {
		ZD_UNCODED_READS,  ZD_CACHED_READS, ZD_SINGLE_READS,
		ZD_WARM_READS,	   ZD_COLD_READS,   ZD_RAW_WRITES,
		ZD_PAGES_UNPACKED,
	};
	bool all = true;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(paths); i++) {
		if (!totals[paths[i]]) {
			printf("# counter %d stayed at 0\n", paths[i]);
			all = false;
		}
	}
	memset(totals, 0, sizeof(totals));
	return all;
}
