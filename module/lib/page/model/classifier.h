/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Predicts the width that suits a block, by a small trained network. No decoder
 * depends on it, so it may change between versions.
 */
#ifndef ZD_CLASSIFIER_H
#define ZD_CLASSIFIER_H

#include "../../common/training.h"
#include "features.h"

/* The widths to choose from are 0, 4 and 8. */
#define ZD_WIDTHS 3
#define ZD_HIDDEN_UNITS 8

/* A class is one of those widths, or else 4 or 8 for a second coder. */
#define ZD_MAX_CLASSES (ZD_WIDTHS + 2)

static inline u32 zd_class_width(u32 class)
{
	return 4 * (class < ZD_WIDTHS ? class : class - 2);
}

/**
 * struct zd_classifier - a network with one hidden layer
 * @classes: how many it chooses from
 * @hidden: each unit is a weighted sum of the features, or 0 if that is negative
 * @output: each class's score is a weighted sum of the units; the highest wins
 */
struct zd_classifier {
	u16 classes;
	s16 hidden[ZD_HIDDEN_UNITS][ZD_FEATURES];
	s16 output[ZD_MAX_CLASSES][ZD_HIDDEN_UNITS];
};

/* Work out the hidden @units from a block's @features. */
static __always_inline void
zd_hidden_units(s32 *units, const struct zd_classifier *classifier,
		const u8 *features)
{
	u32 unit, i;

	for (unit = 0; unit < ZD_HIDDEN_UNITS; unit++) {
		s32 sum = 0;

#pragma GCC unroll 32
		for (i = 0; i < ZD_FEATURES; i++)
			sum += classifier->hidden[unit][i] * features[i];
		units[unit] = max(sum, 0);
	}
}

static __always_inline s64 zd_class_score(
	const struct zd_classifier *classifier, u32 class, const s32 *units)
{
	s64 score = 0;
	u32 unit;

#pragma GCC unroll 8
	for (unit = 0; unit < ZD_HIDDEN_UNITS; unit++)
		score += (s64)units[unit] * classifier->output[class][unit];
	return score;
}

/**
 * zd_classify() - predict which class suits a block best
 * @classifier: the network for the algorithm
 * @features: the block's
 *
 * Return: the class.
 */
u32 zd_classify(const struct zd_classifier *classifier, const u8 *features);

/**
 * zd_plan_for_width() - make the likeliest plan that has a given width
 * @block: the block, whose scratch is used
 * @width: 0, 4 or 8
 * @sample: for zd_find_strides()
 *
 * Return: the plan.
 */
struct zd_plan zd_plan_for_width(const struct zd_block *block, u32 width,
				 u32 sample);

#endif /* ZD_CLASSIFIER_H */
