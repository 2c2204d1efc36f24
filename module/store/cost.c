// SPDX-License-Identifier: GPL-2.0-only
/* What the codecs cost on this machine, as running means of their real work. */
#include "internal.h"

/* Until a tier has been timed, it is taken to relate to the quick one as is usual. */
static const struct zd_cost usual_costs[ZD_TIERS] = {
	[ZD_QUICK] = { 7000, 2500 },
	[ZD_WARM] = { 15000, 3000 },
	[ZD_COLD] = { 170000, 20000 },
};

struct zd_stopwatch zd_stopwatch_start(void)
{
	return (struct zd_stopwatch){ ktime_get_ns(), zd_preemptions() };
}

/*
 * Work the time for @pages into *@cost_ns, unless another task ran meanwhile. If two
 * callers race, one sample is lost. Return: the time that has passed.
 */
u64 zd_stopwatch_stop(struct zd_stopwatch watch, u32 *cost_ns, u32 pages)
{
	u64 elapsed = ktime_get_ns() - watch.start_ns;
	u32 sample = min_t(u64, elapsed, NSEC_PER_SEC);
	u32 mean = READ_ONCE(*cost_ns);

	if (watch.preemptions != zd_preemptions() || !pages)
		return elapsed;
	sample /= pages;

	/* Interrupts, or a hypervisor, can stretch a sample without limit. */
	if (mean)
		sample = mean - mean / 16 + min(sample, 4 * mean) / 16;
	WRITE_ONCE(*cost_ns, sample);
	return elapsed;
}

static u32 known_or_scaled(const u32 *known, u32 usual, u32 quick)
{
	u32 scaled =
		div_u64((u64)usual * quick, usual_costs[ZD_QUICK].encode_ns);

	return READ_ONCE(*known) ?: scaled ?: usual;
}

/* Return: the times for a page, which are never 0. */
struct zd_cost zd_cost_of(struct zd_store *store, enum zd_tier tier)
{
	const struct zd_cost *known = &store->costs[tier];
	const struct zd_cost *usual = &usual_costs[tier];
	u32 quick = READ_ONCE(store->costs[ZD_QUICK].encode_ns);

	return (struct zd_cost){
		known_or_scaled(&known->encode_ns, usual->encode_ns, quick),
		known_or_scaled(&known->decode_ns, usual->decode_ns, quick),
	};
}
