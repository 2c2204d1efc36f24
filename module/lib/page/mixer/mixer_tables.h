/* SPDX-License-Identifier: GPL-2.0-only */
/* The trained tables of the mixer, and each model's place in them. */
#ifndef ZD_MIXER_TABLES_H
#define ZD_MIXER_TABLES_H

#include "../../common/cdf.h"
#include "../../common/training.h"

/* One context picks its counts directly, and the others through a hash. */
#define ZD_MIX_HASHED 2
#define ZD_MIX_INPUTS (1 + ZD_MIX_HASHED)

/*
 * Counts are halved while all totals add up to more than the limit. So their sum
 * fits 15 bits, and any of them plus a gain fits 16.
 */
#define ZD_MIX_LIMIT 32767
#define ZD_MOST_GAIN 8192

/* A prior gives each symbol this much, which is worth a slot at the limit. */
#define ZD_LEAST_COUNT 8

/* The range of a prior's total, which says how far the prior is trusted. */
#define ZD_LEAST_PRIOR 1024
#define ZD_MOST_PRIOR (ZD_MIX_LIMIT / 2)

static_assert(ZD_LEAST_COUNT * ZD_RANS_TOTAL > ZD_MIX_LIMIT);

/* What is coded. Each has rates for its first nibble, and for later ones. */
enum zd_mix_model {
	ZD_MIX_KIND,
	ZD_MIX_REFERENCE,
	ZD_MIX_MASK,
	ZD_MIX_DIGIT,
	ZD_MIX_TOP_DIGIT,
	ZD_MIX_TOKEN,
	ZD_MIX_RUN,
	ZD_MIX_FIRST_LITERAL,
	ZD_MIX_LITERAL,
	ZD_MIX_OFFSET,
	ZD_MIX_LENGTH,
	ZD_MIX_MODELS
};

/* A number's first nibble is itself, or says that 1 to 4 more follow. */
#define ZD_NUMBER_ROWS (1 + 1 + 2 + 3 + 4)

/* A byte has a row for its high nibble, and one for each value of that. */
#define ZD_BYTE_ROWS (1 + ZD_NIBBLES)

/* Where each model's priors start. */
enum {
	ZD_KIND_PRIORS = 0,
	ZD_REFERENCE_PRIORS = ZD_KIND_PRIORS + 2 * 256,
	ZD_MASK_PRIORS = ZD_REFERENCE_PRIORS + 2 * ZD_NUMBER_ROWS,
	ZD_DIGIT_HIGH_PRIORS = ZD_MASK_PRIORS + 4 * ZD_BYTE_ROWS + 4,
	ZD_DIGIT_LOW_PRIORS = ZD_DIGIT_HIGH_PRIORS + 2 * 2 * 8 * 4,
	ZD_TOKEN_PRIORS = ZD_DIGIT_LOW_PRIORS + 8 * ZD_NIBBLES,
	ZD_RUN_PRIORS = ZD_TOKEN_PRIORS + ZD_NIBBLES,
	ZD_LITERAL_HIGH_PRIORS = ZD_RUN_PRIORS + ZD_NUMBER_ROWS,
	ZD_LITERAL_LOW_PRIORS = ZD_LITERAL_HIGH_PRIORS + 256 + 32,
	ZD_OFFSET_PRIORS = ZD_LITERAL_LOW_PRIORS + 33 * ZD_NIBBLES,
	ZD_LENGTH_PRIORS = ZD_OFFSET_PRIORS + 2 * ZD_NIBBLES + 5,
	ZD_MIX_PRIORS = ZD_LENGTH_PRIORS + 6 * ZD_NUMBER_ROWS
};

/* Rates depend on how many slots the symbol had. */
#define ZD_LIKELIHOODS 8

static __always_inline u32 zd_mix_likelihood(u32 slots)
{
	return slots / (ZD_RANS_TOTAL / ZD_LIKELIHOODS);
}

/* Counts are multiplied by keep / 2^16, and the symbol's gets the gain. */
enum {
	ZD_MIX_KEEP,
	ZD_MIX_GAIN
};

extern ZD_TABLE u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES];
extern ZD_TABLE u16
	zd_mix_rates[2 * ZD_MIX_MODELS][ZD_LIKELIHOODS][ZD_MIX_INPUTS][2];

#endif /* ZD_MIXER_TABLES_H */
