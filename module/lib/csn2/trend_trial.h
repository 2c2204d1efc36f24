/* SPDX-License-Identifier: GPL-2.0-only */
/* The tracking filters and their trial, for both the scalar and the vector code. */
#ifndef ZD_TREND_TRIAL_H
#define ZD_TREND_TRIAL_H

#include "trend.h"

/* Shares and the filters' state have this many bits below the point. */
#define POINT 8

/* The filters from ZD_TREND_SECOND_DIFFERENCE on: the quickest comes first. */
#define TRACKERS (ZD_TREND_FILTERS - ZD_TREND_SECOND_DIFFERENCE)
static const u32 level_shares[] = { 256, 240, 208, 168, 128, 88, 64, 32 };
static const u32 slope_shares[] = { 256, 224, 144, 80, 40, 17, 8, 2 };
static const u32 curve_shares[] = { 0, 96, 40, 14, 5, 1, 0, 0 };

/* A trial lets the filters settle, then measures their errors in windows. */
#define SETTLING 32
#define WINDOW 64
#define WINDOWS 4
#define TRIAL_LEN (SETTLING + WINDOWS * WINDOW)

#endif /* ZD_TREND_TRIAL_H */
