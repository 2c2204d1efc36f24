// SPDX-License-Identifier: GPL-2.0-only
/* The tracking filters, and the trial that chooses among them. */
#include "../arch/arch.h"
#include "csn.h"
#include "trend_trial.h"

/* Tracking is serial and slow: more values would make the worst page too slow. */
#define MAX_TRACKED 2048

/*
 * Trials keep 32 bits of state, which is exact while the values stay within
 * 2^23 of the first. Beyond that they see large errors, and differences win.
 */
static void try_trackers(u32 *spans, const u32 *values, u32 first_slope)
{
	u32 tracker, i;

	for (tracker = 0; tracker < TRACKERS; tracker++) {
		u32 level = 0, slope = first_slope << POINT, curve = 0;
		s32 least = 0, most = 0;

		for (i = 0; i < TRIAL_LEN; i++) {
			u32 error =
				values[i] - values[0] - ((s32)level >> POINT);

			curve += error * curve_shares[tracker];
			slope += error * slope_shares[tracker] + curve;
			level += error * level_shares[tracker] + slope;
			if (i % WINDOW == SETTLING)
				least = most = error;
			least = min_t(s32, least, error);
			most = max_t(s32, most, error);
			if (i % WINDOW == SETTLING - 1)
				spans[i / WINDOW * TRACKERS + tracker] =
					(u32)most - (u32)least;
		}
	}
}

/* The cost of a digit for @count values, at most WINDOW, or for their steps. */
static noinline u32 window_cost(const u32 *values, u32 count, bool steps,
				bool vector)
{
	struct zd_csn_bounds bounds;
	u32 differences[WINDOW], i;

	if (steps) {
		for (i = 0; i < count; i++)
			differences[i] = values[i + 1] - values[i];
		values = differences;
	}
	zd_csn_measure(&bounds, values, count, values[0], vector);
	return zd_csn_digit_cost(zd_csn2_range(&bounds, 0).span);
}

/* Return: the best tracker's cost over the trial's windows. */
static noinline u32 best_tracker(struct zd_trend *trend, const u32 *values,
				 bool vector)
{
	u32 spans[1 + WINDOWS][TRACKERS], best = U32_MAX, tracker, window;

	/* A slope from one step would be mostly noise, and take long to mend. */
	trend->level = values[0];
	trend->slope = (s32)(values[8] - values[0]) >> 3;
	ZD_DISPATCH(vector, try_trackers, (u32 *)spans, values, trend->slope);
	for (tracker = 0; tracker < TRACKERS; tracker++) {
		u32 cost = 0;

		for (window = 1; window <= WINDOWS; window++)
			cost += zd_csn_digit_cost(spans[window][tracker]);
		if (cost < best) {
			best = cost;
			trend->filter = ZD_TREND_SECOND_DIFFERENCE + tracker;
		}
	}
	return best;
}

void zd_trend_choose(struct zd_trend *trend, const u32 *values, u32 count,
		     bool vector)
{
	u32 window = min_t(u32, count - 1, WINDOW), plain = 0, stepped = 0, i;
	const u32 *sample = values + (count > TRIAL_LEN ? SETTLING : 0);
	u32 windows = count > TRIAL_LEN ? WINDOWS : 1;
	struct zd_trend tracked;

	*trend = (struct zd_trend){ .filter = ZD_TREND_NONE };
	if (!window)
		return;
	for (i = 0; i < windows; i++, sample += window) {
		plain += window_cost(sample, window, false, vector);
		stepped += window_cost(sample, window, true, vector);
	}

	/* The first value and the slope take about 32 bits. */
	stepped += windows * 32 * 64 / count;
	if (stepped < plain)
		*trend = (struct zd_trend){ ZD_TREND_FIRST_DIFFERENCE,
					    values[0], values[1] - values[0] };

	/*
	 * The best of eight filters looks good partly by chance, so it must
	 * save an eighth of a bit for each value.
	 */
	if (count > TRIAL_LEN && count <= MAX_TRACKED &&
	    best_tracker(&tracked, values, vector) + WINDOWS * 8 <
		    min(plain, stepped))
		*trend = tracked;
}

static __always_inline void difference(const struct zd_trend *trend,
				       u32 *values, u32 count, bool restoring)
{
	u32 level = trend->level, slope = trend->slope, i;

#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		u32 value = restoring ? values[i] + level : values[i];

		values[i] = restoring ? value : value - level;
		level = value + slope;
	}
}

static __always_inline void track(const struct zd_trend *trend, u32 *values,
				  u32 count, bool restoring)
{
	u32 tracker = trend->filter - ZD_TREND_SECOND_DIFFERENCE, i;
	u64 level_share = level_shares[tracker];
	u64 slope_share = slope_shares[tracker];
	u64 curve_share = curve_shares[tracker];
	u64 level = (u64)trend->level << POINT;
	u64 slope = (u64)trend->slope << POINT, curve = 0;

	for (i = 0; i < count; i++) {
		u32 predicted = level >> POINT;
		s32 error = restoring ? values[i] : values[i] - predicted;

		values[i] = restoring ? predicted + error : error;
		curve += error * curve_share;
		slope += error * slope_share + curve;
		level += error * level_share + slope;
	}
}

void zd_trend_remove(const struct zd_trend *trend, u32 *values, u32 count)
{
	if (trend->filter == ZD_TREND_FIRST_DIFFERENCE)
		difference(trend, values, count, false);
	else if (trend->filter != ZD_TREND_NONE)
		track(trend, values, count, false);
}

void zd_trend_restore(const struct zd_trend *trend, u32 *values, u32 count)
{
	if (trend->filter == ZD_TREND_FIRST_DIFFERENCE)
		difference(trend, values, count, true);
	else if (trend->filter != ZD_TREND_NONE)
		track(trend, values, count, true);
}
