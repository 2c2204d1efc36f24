/* SPDX-License-Identifier: GPL-2.0-only */
/* The trained tables of method 13, and each model's part of them. */
#ifndef ZD_STEP_TABLES_H
#define ZD_STEP_TABLES_H

#include "steps.h"

/* What is coded. Each has rates for its first nibble, and for later ones. */
enum zd_step_model {
	ZD_MODEL_KIND,
	ZD_MODEL_REPEATED,
	ZD_MODEL_COUNT,
	ZD_MODEL_REFERENCE, /* and the next if the word has digits */
	ZD_MODEL_MASK = ZD_MODEL_REFERENCE + 2,
	ZD_MODEL_DIGIT, /* plus 1 for the top one, and 2 if the base is not zero */
	ZD_MODEL_TOKEN = ZD_MODEL_DIGIT + 4,
	ZD_MODEL_RUN,
	ZD_MODEL_FIRST_LITERAL,
	ZD_MODEL_LITERAL,
	ZD_MODEL_OFFSET,
	ZD_MODEL_LENGTH,
	ZD_STEP_MODELS
};

/* A mask takes a nibble, and then perhaps a byte. */
#define ZD_MASK_ROWS (1 + ZD_BYTE_ROWS)

/* A digit's group: its base, whether its place is 0, and whether it is the top one. */
#define ZD_STEP_GROUPS (ZD_WORD_BASES * 2 * 2)

/* A token's context is the one before, or that the text has just started. */
#define ZD_STEP_TOKENS (ZD_NIBBLES + 1)

/* Where each model's priors start, and what picks one, outermost index first. */
/* clang-format off */
enum {
	/* [the distance is the stride][followed is of kind 0][kind above][kind before] */
	ZD_STEP_KIND_PRIORS = 0,
	ZD_STEP_REPEATED_PRIORS = ZD_STEP_KIND_PRIORS + 4 * ZD_NIBBLES * ZD_NIBBLES,
	/* [kind of the run's words][row of a number] */
	ZD_STEP_COUNT_PRIORS = ZD_STEP_REPEATED_PRIORS + 1,
	/* [8-byte words][the word has digits][row of a number] */
	ZD_STEP_REFERENCE_PRIORS = ZD_STEP_COUNT_PRIORS + ZD_RUN_STEPS * ZD_NUMBER_ROWS,
	/* [base][row of a mask] for 8-byte words, and then [base] for 4-byte words */
	ZD_STEP_MASK_PRIORS = ZD_STEP_REFERENCE_PRIORS + 2 * 2 * ZD_NUMBER_ROWS,
	/* [8-byte words][base][place][it is the top digit][it is the last] */
	ZD_STEP_DIGIT_HIGH_PRIORS = ZD_STEP_MASK_PRIORS + ZD_WORD_BASES * (ZD_MASK_ROWS + 1),
	/* [the digit's group][high nibble] */
	ZD_STEP_DIGIT_LOW_PRIORS = ZD_STEP_DIGIT_HIGH_PRIORS + 2 * ZD_WORD_BASES * 8 * 2 * 2,
	/* [token before] */
	ZD_STEP_TOKEN_PRIORS = ZD_STEP_DIGIT_LOW_PRIORS + ZD_STEP_GROUPS * ZD_NIBBLES,
	/* [the text ends][row of a number] */
	ZD_STEP_RUN_PRIORS = ZD_STEP_TOKEN_PRIORS + ZD_STEP_TOKENS,
	/* [class of the byte that would have continued the match] */
	ZD_STEP_FIRST_HIGH_PRIORS = ZD_STEP_RUN_PRIORS + 2 * ZD_NUMBER_ROWS,
	/* [high nibble] */
	ZD_STEP_FIRST_LOW_PRIORS = ZD_STEP_FIRST_HIGH_PRIORS + ZD_BYTE_CLASSES,
	/* [class of the byte before] */
	ZD_STEP_LITERAL_HIGH_PRIORS = ZD_STEP_FIRST_LOW_PRIORS + ZD_NIBBLES,
	/* [class of the byte before][high nibble] */
	ZD_STEP_LITERAL_LOW_PRIORS = ZD_STEP_LITERAL_HIGH_PRIORS + ZD_BYTE_CLASSES,
	/* [the position's highest bit], and then [the offset's] */
	ZD_STEP_OFFSET_PRIORS = ZD_STEP_LITERAL_LOW_PRIORS + ZD_BYTE_CLASSES * ZD_NIBBLES,
	/* [kind of offset][literals came before][row of a number] */
	ZD_STEP_LENGTH_PRIORS = ZD_STEP_OFFSET_PRIORS + 2 * ZD_NIBBLES,
	ZD_STEP_PRIORS = ZD_STEP_LENGTH_PRIORS + ZD_OFFSET_KINDS * 2 * ZD_NUMBER_ROWS
};

/* Where each model's direct counts start. */
enum {
	ZD_STEP_KIND_COUNTS = 0,
	ZD_STEP_REPEATED_COUNTS = ZD_STEP_KIND_COUNTS + ZD_NIBBLES * ZD_NIBBLES,
	ZD_STEP_COUNT_COUNTS = ZD_STEP_REPEATED_COUNTS + 1,
	ZD_STEP_REFERENCE_COUNTS = ZD_STEP_COUNT_COUNTS + ZD_NUMBER_ROWS,
	ZD_STEP_MASK_COUNTS = ZD_STEP_REFERENCE_COUNTS + 2 * ZD_NUMBER_ROWS,
	ZD_STEP_DIGIT_COUNTS = ZD_STEP_MASK_COUNTS + ZD_WORD_BASES * ZD_MASK_ROWS,
	ZD_STEP_TOKEN_COUNTS = ZD_STEP_DIGIT_COUNTS + ZD_STEP_GROUPS * ZD_BYTE_ROWS,
	ZD_STEP_RUN_COUNTS = ZD_STEP_TOKEN_COUNTS + ZD_STEP_TOKENS,
	ZD_STEP_LITERAL_COUNTS = ZD_STEP_RUN_COUNTS + ZD_NUMBER_ROWS,
	ZD_STEP_OFFSET_COUNTS = ZD_STEP_LITERAL_COUNTS + 2 * ZD_BYTE_ROWS,
	ZD_STEP_LENGTH_COUNTS = ZD_STEP_OFFSET_COUNTS + 1 + ZD_NIBBLES,
	ZD_STEP_COUNTS = ZD_STEP_LENGTH_COUNTS + ZD_OFFSET_KINDS * ZD_NUMBER_ROWS
};

/* clang-format on */

/* No prior counts more than this, nor can the rates make a row do so. */
#define ZD_STEP_MOST_TOTAL (ZD_MIX_LIMIT / (1 + ZD_MIX_INPUTS))

extern ZD_TABLE u16 zd_step_priors[ZD_STEP_PRIORS][ZD_NIBBLES];
extern ZD_TABLE zd_mix_rate_set zd_step_rates[2 * ZD_STEP_MODELS];

/* As zd_mix_context(), with these tables. */
static __always_inline struct zd_mix_context
zd_two_keys(enum zd_step_model model, u32 prior, u32 direct, u32 key0, u32 key1)
{
	struct zd_mix_context context =
		zd_mix_context(model, prior, direct, key0, key1);

	context.priors = zd_step_priors;
	context.all_rates = zd_step_rates;
	context.direct_rows = ZD_STEP_COUNTS;
	context.bounded = true;
	context.steady = model == ZD_MODEL_KIND;
	return context;
}

/* For most values, a second large context is not worth its time. */
static __always_inline struct zd_mix_context
zd_one_key(enum zd_step_model model, u32 prior, u32 direct, u32 key)
{
	struct zd_mix_context context =
		zd_two_keys(model, prior, direct, key, 0);

	context.hashed = 1;
	return context;
}

#endif /* ZD_STEP_TABLES_H */
