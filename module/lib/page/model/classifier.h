/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Predicts the width that suits a block, by a small trained network. No decoder
 * depends on it, so it may change between versions.
 */
#ifndef ZD_CLASSIFIER_H
#define ZD_CLASSIFIER_H

#include "../../common/training.h"
#include "plan.h"

/* The widths to choose from are 0, 4 and 8. */
#define ZD_WIDTHS 3
#define ZD_HIDDEN_UNITS 8

/* A feature is a count among this many groups of 8 bytes. */
#define ZD_FEATURE_SAMPLE 64

/* The last three have a feature for each byte of a group, and leave out text. */
enum zd_feature {
	ZD_FEATURE_CONSTANT,
	ZD_FEATURE_ZERO_GROUPS,
	ZD_FEATURE_TEXT_GROUPS,
	ZD_FEATURE_NOT_ZERO,
	ZD_FEATURE_AS_8_BEFORE = ZD_FEATURE_NOT_ZERO + 8,
	ZD_FEATURE_PRINTABLE = ZD_FEATURE_AS_8_BEFORE + 8,
	ZD_FEATURES = ZD_FEATURE_PRINTABLE + 8
};

/**
 * struct zd_classifier - a network with one hidden layer
 * @hidden: each unit is a weighted sum of the features, or 0 if that is negative
 * @output: each width's score is a weighted sum of the units; the highest wins
 */
struct zd_classifier {
	s16 hidden[ZD_HIDDEN_UNITS][ZD_FEATURES];
	s16 output[ZD_WIDTHS][ZD_HIDDEN_UNITS];
};

/**
 * zd_extract_features() - describe a block in a few numbers
 * @features: gets %ZD_FEATURES of them
 * @plain: the block, padded
 * @len: its length
 */
void zd_extract_features(u8 *features, const u8 *plain, u32 len);

/**
 * zd_classify() - predict which width codes a block best
 * @classifier: the network for the coder that will be used
 * @plain: the block, padded
 * @len: its length
 *
 * Return: 0, 4 or 8.
 */
u32 zd_classify(const struct zd_classifier *classifier, const u8 *plain,
		u32 len);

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
