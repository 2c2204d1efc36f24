/* SPDX-License-Identifier: GPL-2.0-only */
/* Fits the tables of a method that codes with the mixer. */
#ifndef MIXER_FIT_H
#define MIXER_FIT_H

#include "../../../module/lib/codec.h"
#include "../../../module/lib/page/mixer/mixer.h"
#include "train.h"

/**
 * struct mixer_tables - the library's arrays for one method
 * @priors: its priors
 * @prior_count: their number
 * @rates: its sets of rates
 * @rate_sets: their number
 * @most_total: if not 0, no prior and no row may ever count more
 */
struct mixer_tables {
	u16 (*priors)[ZD_NIBBLES];
	u32 prior_count;
	zd_mix_rate_set *rates;
	u32 rate_sets;
	u32 most_total;
};

/**
 * fit_mixer() - fit the tables to what an encoder codes with them
 * @to_fit: the tables
 * @blocks_per_step: how many blocks each step of the descent goes by
 * @encode: codes the block that has @number, modulo their count
 * @blocks: its first argument
 */
void fit_mixer(const struct mixer_tables *to_fit, u32 blocks_per_step,
	       void (*encode)(const void *blocks, u64 number),
	       const void *blocks);

#endif /* MIXER_FIT_H */
