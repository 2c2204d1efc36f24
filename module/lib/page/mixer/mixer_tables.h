/* SPDX-License-Identifier: GPL-2.0-only */
/* The trained tables of the mixer, and each model's part of them. */
#ifndef ZD_MIXER_TABLES_H
#define ZD_MIXER_TABLES_H

#include "../../common/cdf.h"
#include "../../common/training.h"
#include "../model/matches.h"
#include "../model/words.h"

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
	ZD_MIX_TOP_DIGIT, /* mix_digits() relies on this order */
	ZD_MIX_TOKEN,
	ZD_MIX_RUN,
	ZD_MIX_FIRST_LITERAL,
	ZD_MIX_LITERAL,
	ZD_MIX_OFFSET,
	ZD_MIX_LENGTH,
	ZD_MIX_MODELS
};

/* The CDFs that zd_mix_number() takes: one for each nibble of each length. */
#define ZD_NUMBER_ROWS (1 + 1 + 2 + 3 + 4)

/* The CDFs that zd_mix_byte() takes: the high nibble's, and 16 for the low. */
#define ZD_BYTE_ROWS (1 + ZD_NIBBLES)

/* The contexts of a digit: see mix_digits(). */
#define ZD_DIGIT_IDS 32
#define ZD_DIGIT_GROUPS 8

/* Literals are sorted into classes, which are a smaller context than bytes. */
#define ZD_BYTE_CLASSES 32
extern const u8 zd_byte_classes[256];

/*
 * The priors for an offset's later nibbles. Nibbles 0 and 1 have two each, by
 * whether all above them are zero, and nibble 2 has one.
 */
#define ZD_LATER_OFFSET_ROWS 5

/* Where each model's priors start, and what picks one, outermost index first. */
/* clang-format off */
enum {
	/* [8-byte words][kind above][kind before] */
	ZD_KIND_PRIORS = 0,
	/* [the word has digits][row of a number] */
	ZD_REFERENCE_PRIORS = ZD_KIND_PRIORS + 2 * ZD_WORD_KINDS * ZD_WORD_KINDS,
	/* [base][row of a byte], for 8-byte words */
	ZD_MASK_PRIORS = ZD_REFERENCE_PRIORS + 2 * ZD_NUMBER_ROWS,
	/* [base], for 4-byte words */
	ZD_SHORT_MASK_PRIORS = ZD_MASK_PRIORS + ZD_WORD_BASES * ZD_BYTE_ROWS,
	/* [8-byte words][the digit's id][it is the word's last] */
	ZD_DIGIT_HIGH_PRIORS = ZD_SHORT_MASK_PRIORS + ZD_WORD_BASES,
	/* [the digit's group][high nibble] */
	ZD_DIGIT_LOW_PRIORS = ZD_DIGIT_HIGH_PRIORS + 2 * ZD_DIGIT_IDS * 2,
	/* [token before] */
	ZD_TOKEN_PRIORS = ZD_DIGIT_LOW_PRIORS + ZD_DIGIT_GROUPS * ZD_NIBBLES,
	/* [row of a number] */
	ZD_RUN_PRIORS = ZD_TOKEN_PRIORS + ZD_NIBBLES,
	/* [byte before] */
	ZD_LITERAL_HIGH_PRIORS = ZD_RUN_PRIORS + ZD_NUMBER_ROWS,
	/* [class of the byte that would have continued the match] */
	ZD_FIRST_LITERAL_HIGH_PRIORS = ZD_LITERAL_HIGH_PRIORS + 256,
	/* [class of the byte before][high nibble] */
	ZD_LITERAL_LOW_PRIORS = ZD_FIRST_LITERAL_HIGH_PRIORS + ZD_BYTE_CLASSES,
	/* [high nibble] */
	ZD_FIRST_LITERAL_LOW_PRIORS = ZD_LITERAL_LOW_PRIORS + ZD_BYTE_CLASSES * ZD_NIBBLES,
	/* [the offset has four nibbles][the position's top nibble] */
	ZD_OFFSET_PRIORS = ZD_FIRST_LITERAL_LOW_PRIORS + ZD_NIBBLES,
	/* [row of a later nibble] */
	ZD_LATER_OFFSET_PRIORS = ZD_OFFSET_PRIORS + 2 * ZD_NIBBLES,
	/* [kind of offset][literals came before][row of a number] */
	ZD_LENGTH_PRIORS = ZD_LATER_OFFSET_PRIORS + ZD_LATER_OFFSET_ROWS,
	ZD_MIX_PRIORS = ZD_LENGTH_PRIORS + ZD_OFFSET_KINDS * 2 * ZD_NUMBER_ROWS
};

/* clang-format on */

/* The rates depend on the probability that the symbol had, in eighths. */
#define ZD_LIKELIHOODS 8

static __always_inline u32 zd_mix_likelihood(u32 slots)
{
	return slots / (ZD_RANS_TOTAL / ZD_LIKELIHOODS);
}

/*
 * An update multiplies all counts by keep / 2^16, and adds gain to the
 * symbol's.
 */
enum {
	ZD_MIX_KEEP,
	ZD_MIX_GAIN
};

typedef u16 zd_mix_rate_set[ZD_LIKELIHOODS][ZD_MIX_INPUTS][2];

extern ZD_TABLE u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES];
extern ZD_TABLE zd_mix_rate_set zd_mix_rates[2 * ZD_MIX_MODELS];

#endif /* ZD_MIXER_TABLES_H */
