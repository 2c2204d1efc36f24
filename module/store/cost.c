// SPDX-License-Identifier: GPL-2.0-only
/* What the codecs cost on this machine, as running means of their real work. */
#include "internal.h"

/* A new sample counts for this share of a mean. */
#define SAMPLE_ONE_IN 16

/* Until a tier has been timed, it is taken to relate to the quick one as is usual. */
static const u32 usual_ns[ZD_TIERS][ZD_DIRECTIONS] = {
	[ZD_QUICK] = { 7000, 2500 },
	[ZD_WARM] = { 15000, 3000 },
	[ZD_COLD] = { 170000, 20000 },
};

/* Return: the time for a page, which is never 0. */
u32 zd_cost_ns(struct zd_store *store, enum zd_tier tier,
	       enum zd_direction direction)
{
	u64 quick = READ_ONCE(store->cost_ns[ZD_QUICK][ZD_ENCODE]);
	u32 usual = usual_ns[tier][direction];
	u64 scaled = div_u64(quick * usual, usual_ns[ZD_QUICK][ZD_ENCODE]);

	return READ_ONCE(store->cost_ns[tier][direction]) ?:
		       min_t(u64, scaled, NSEC_PER_SEC)	  ?:
							    usual;
}

struct zd_stopwatch zd_stopwatch_start(void)
{
	return (struct zd_stopwatch){ ktime_get_ns(), zd_preemptions() };
}

/*
 * Work the time for so many @pages into the mean. If two callers race, one sample is
 * lost. Return: the time that has passed.
 */
u64 zd_stopwatch_stop(struct zd_store *store, struct zd_stopwatch watch,
		      enum zd_tier tier, enum zd_direction direction, u32 pages)
{
	u64 elapsed = ktime_get_ns() - watch.start_ns;
	u32 mean = zd_cost_ns(store, tier, direction), sample;

	/* In a short pack, the costs of starting would pass for those of its pages. */
	if (watch.preemptions != zd_preemptions() ||
	    (tier != ZD_QUICK && 2 * pages < ZD_PACK_PAGES) || !pages)
		return elapsed;

	/* Interrupts, or a hypervisor, can stretch a sample without limit. */
	sample = min((u32)min_t(u64, elapsed, NSEC_PER_SEC) / pages, 4 * mean);
	WRITE_ONCE(store->cost_ns[tier][direction],
		   mean - mean / SAMPLE_ONE_IN + sample / SAMPLE_ONE_IN);
	return elapsed;
}
