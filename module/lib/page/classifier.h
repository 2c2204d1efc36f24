/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Predicts a block's best plan from its features, by a small trained network.
 */
#ifndef ZD_CLASSIFIER_H
#define ZD_CLASSIFIER_H

#include "../common/training.h"
#include "features.h"
#include "model/plan.h"
#include "model/strides.h"

/* The widths to choose from are 0, 4 and 8. */
#define ZD_WIDTHS 3
#define ZD_HIDDEN_UNITS 16

/* The text threshold that suits most blocks. */
#define ZD_USUAL_PRINTABLE 6

/*
 * One hidden layer: each unit is a weighted sum of the features, or 0 if that
 * is negative. A width's score is a weighted sum of the units, and the highest
 * wins. Weights are in 256ths.
 */
extern ZD_TABLE s16 zd_hidden_weights[ZD_HIDDEN_UNITS][ZD_FEATURES];
extern ZD_TABLE s16 zd_output_weights[ZD_WIDTHS][ZD_HIDDEN_UNITS];

/**
 * zd_plan_for_width() - make the likeliest plan that has a given width
 * @block: the block, whose scratch is used
 * @width: 0, 4 or 8
 *
 * Return: the plan.
 */
struct zd_plan zd_plan_for_width(const struct zd_block *block, u32 width);

/**
 * zd_classify() - predict which plan codes a block best
 * @block: the block, whose scratch is used
 *
 * Return: the plan.
 */
struct zd_plan zd_classify(const struct zd_block *block);

#endif /* ZD_CLASSIFIER_H */
