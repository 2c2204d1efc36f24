/* SPDX-License-Identifier: GPL-2.0-only */
/* The trained tables of method 13, and each model's part of them. */
#ifndef ZD_STEP_TABLES_H
#define ZD_STEP_TABLES_H

#include "../mixer/mixer_tables.h"

/* What is coded. */
enum zd_step_model {
	ZD_MODEL_KIND,
	ZD_MODEL_REPEATED,
	ZD_MODEL_COUNT,
	ZD_MODEL_REFERENCE,
	ZD_MODEL_MASK,
	ZD_MODEL_TOP_DIGIT,
	ZD_MODEL_DIGIT,
	ZD_MODEL_TOKEN,
	ZD_MODEL_RUN,
	ZD_MODEL_FIRST_LITERAL,
	ZD_MODEL_OFFSET,
	ZD_MODEL_LENGTH,
	ZD_MODEL_LITERAL, /* for its rates, plus the class of the byte before */
	ZD_STEP_MODELS = ZD_MODEL_LITERAL + ZD_BYTE_CLASSES
};

/* Words of the first so many kinds of step can form runs. */
#define ZD_RUN_STEPS 4

/* A mask takes a nibble, and then perhaps a byte. */
#define ZD_MASK_ROWS (1 + ZD_BYTE_ROWS)

/* For each base, the high nibbles of digits have this many rows, and so have the low. */
#define ZD_DIGIT_ROWS 64

/* A token's context is the one before, or that the text has just started. */
#define ZD_STEP_TOKENS (ZD_NIBBLES + 1)

/* Where each model's direct rows start, and what picks one, outermost index first. */
/* clang-format off */
enum {
	/* [kind above / 4][kind of the followed word][kind before] */
	ZD_STEP_KIND_PRIORS = 0,
	ZD_STEP_REPEATED_PRIORS = ZD_STEP_KIND_PRIORS + 4 * ZD_NIBBLES * ZD_NIBBLES,
	/* [kind of the run's words][row of a number] */
	ZD_STEP_COUNT_PRIORS = ZD_STEP_REPEATED_PRIORS + 1,
	/* [8-byte words][the word has digits][row of a number] */
	ZD_STEP_REFERENCE_PRIORS = ZD_STEP_COUNT_PRIORS + ZD_RUN_STEPS * ZD_NUMBER_ROWS,
	/* [base][row of a mask] for 8-byte words, and then [base] for 4-byte words */
	ZD_STEP_MASK_PRIORS = ZD_STEP_REFERENCE_PRIORS + 2 * 2 * ZD_NUMBER_ROWS,
	/* [base][8-byte words][it is the top digit][place][it is the last] */
	ZD_STEP_DIGIT_HIGH_PRIORS = ZD_STEP_MASK_PRIORS + ZD_WORD_BASES * (ZD_MASK_ROWS + 1),
	/* [base][it is the top digit][its place is not 0][high nibble] */
	ZD_STEP_DIGIT_LOW_PRIORS = ZD_STEP_DIGIT_HIGH_PRIORS + ZD_WORD_BASES * ZD_DIGIT_ROWS,
	/* [token before] */
	ZD_STEP_TOKEN_PRIORS = ZD_STEP_DIGIT_LOW_PRIORS + ZD_WORD_BASES * ZD_DIGIT_ROWS,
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

/* clang-format on */

/* An update keeps so many 2^15ths of each count, and adds the gain to the nibble's. */
struct zd_blend_rate {
	u16 keep;
	u16 gain;
};

/**
 * struct zd_blend_rates - how quickly a nibble's rows adapt
 * @direct: for the direct row
 * @hashed: for the key's, by the nibble's zd_mix_likelihood()
 */
struct zd_blend_rates {
	struct zd_blend_rate direct;
	struct zd_blend_rate hashed[ZD_LIKELIHOODS];
};

extern ZD_TABLE u16 zd_step_priors[ZD_STEP_PRIORS][ZD_NIBBLES];

/* Each model has rates for a value's first nibble, and for its later ones. */
extern ZD_TABLE struct zd_blend_rates zd_step_rates[ZD_STEP_MODELS][2];

#endif /* ZD_STEP_TABLES_H */
