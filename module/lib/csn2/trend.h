/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Prediction of a series by a tracking filter. It keeps a level, a slope and a
 * curvature, and each error in its prediction adds a fixed share to each.
 *
 * With whole shares the errors are the first or second differences. Smaller
 * ones average over the past, and so do not amplify noise as differences do.
 */
#ifndef ZD_TREND_H
#define ZD_TREND_H

#include "../platform.h"

enum {
	ZD_TREND_NONE,
	ZD_TREND_FIRST_DIFFERENCE,
	ZD_TREND_SECOND_DIFFERENCE,
	ZD_TREND_FILTERS = ZD_TREND_SECOND_DIFFERENCE + 8,
};

/**
 * struct zd_trend - a filter and its state before the first value
 * @filter: below %ZD_TREND_FILTERS
 * @level: the prediction of the first value
 * @slope: the step expected from one value to the next
 */
struct zd_trend {
	u32 filter;
	u32 level;
	u32 slope;
};

/* Choose a trend for @count values, at least one. */
void zd_trend_choose(struct zd_trend *trend, const u32 *values, u32 count,
		     bool vector);

/* Replace values by the errors in their prediction, modulo 2^32, and back. */
void zd_trend_remove(const struct zd_trend *trend, u32 *values, u32 count);
void zd_trend_restore(const struct zd_trend *trend, u32 *values, u32 count);

#endif /* ZD_TREND_H */
