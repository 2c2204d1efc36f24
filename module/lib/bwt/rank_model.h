/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The trained statistics of move-to-front tokens, and their rANS coding.
 *
 * A distribution is the first slot of each symbol, then ZD_RANS_TOTAL. Its
 * look-up splits the slots into equal groups, and gives the symbol that holds
 * the first slot of each.
 */
#ifndef ZD_RANK_MODEL_H
#define ZD_RANK_MODEL_H

#include "../common/rans.h"
#include "../common/training.h"
#include "mtf.h"

/* A block picks one set of token statistics, and one of literals. */
#define ZD_TOKEN_SET_BITS 2
#define ZD_TOKEN_SETS (1 << ZD_TOKEN_SET_BITS)
#define ZD_TOKEN_CONTEXTS 21
#define ZD_TOKEN_LOOKUP_BITS 8

#define ZD_LITERAL_SET_BITS 3
#define ZD_LITERAL_SETS (1 << ZD_LITERAL_SET_BITS)
#define ZD_LITERAL_LOOKUP_BITS 10

/* A number below 8 is its own symbol; others give their bit length, plus 4. */
#define ZD_NUMBER_DIRECT 8
#define ZD_BWT_NUMBER_SYMBOLS 21
#define ZD_NUMBER_LOOKUP_BITS 8
#define ZD_LENGTH_CONTEXTS 6

enum zd_number_kind {
	ZD_NUMBER_REPEAT_COUNT,
	ZD_NUMBER_REPEAT_GAP,
	ZD_NUMBER_REPEAT_LEN,
	ZD_NUMBER_REPEAT_DISTANCE,
	ZD_NUMBER_RUN_LENGTH,
	ZD_NUMBER_KINDS = ZD_NUMBER_RUN_LENGTH + ZD_LENGTH_CONTEXTS,
};

extern ZD_TABLE u16
	zd_token_starts[ZD_TOKEN_SETS][ZD_TOKEN_CONTEXTS][ZD_MTF_TOKENS + 1];
extern ZD_TABLE u8 zd_token_lookup[ZD_TOKEN_SETS][ZD_TOKEN_CONTEXTS]
				  [1 << ZD_TOKEN_LOOKUP_BITS];
extern ZD_TABLE u16 zd_literal_starts[ZD_LITERAL_SETS][256 + 1];
extern ZD_TABLE u8
	zd_literal_lookup[ZD_LITERAL_SETS][1 << ZD_LITERAL_LOOKUP_BITS];
extern ZD_TABLE u16 zd_number_starts[ZD_NUMBER_KINDS][ZD_BWT_NUMBER_SYMBOLS + 1];
extern ZD_TABLE u8 zd_number_lookup[ZD_NUMBER_KINDS][1 << ZD_NUMBER_LOOKUP_BITS];

/*
 * A token's context comes from two moving sums, kept in the halves of one word:
 * of the ranks' logarithms below, and of the run flags above. They advance
 * after every second token, so the two rANS states never wait for each other.
 */
#define ZD_TOKEN_FIRST_SUMS (256 << 16 | 1600)

/* clang-format off */
#define ZD_RANK_WEIGHTS(run) \
	(run) + 0, (run) + 35, (run) + 55, (run) + 70, (run) + 81, (run) + 90, \
	(run) + 98, (run) + 105, (run) + 111, (run) + 116, (run) + 121, \
	(run) + 125, (run) + 130, (run) + 133, (run) + 137, (run) + 140, \
	(run) + 143, (run) + 146, (run) + 149, (run) + 151, (run) + 154, \
	(run) + 156, (run) + 158, (run) + 160, (run) + 163, (run) + 165, \
	(run) + 166, (run) + 168, (run) + 170, (run) + 172, (run) + 173, \
	(run) + 223

/* clang-format on */

static __always_inline u32 zd_token_sums(u32 sums, u32 first, u32 second)
{
	static const u32 weights[ZD_MTF_TOKENS] = { ZD_RANK_WEIGHTS(0),
						    ZD_RANK_WEIGHTS(95 << 16) };

	return sums - (sums >> 2 & 0x3fff3fff) + weights[first] +
	       weights[second];
}

/* The sums stay below 7 * 256 and 3 * 256. */
static __always_inline u32 zd_token_context(u32 sums)
{
	return (sums >> 8 & 0xff) * 3 + (sums >> 24);
}

static __always_inline u32 zd_number_symbol(u32 number)
{
	return number < ZD_NUMBER_DIRECT ? number : fls(number) + 4;
}

/* A run length's context comes from a moving sum of the symbols before it. */
static __always_inline u32 zd_length_sum(u32 sum, u32 symbol)
{
	return sum - sum / 4 + 4 * symbol;
}

static __always_inline u32 zd_length_kind(u32 sum)
{
	return ZD_NUMBER_RUN_LENGTH +
	       min(fls(sum / 4 | 1) - 1, ZD_LENGTH_CONTEXTS - 1);
}

/* The most spans that zd_put_runs() makes for a column of @len bytes. */
#define ZD_RUN_SPANS(len) (2 * (len) + 4)

/* These append to a list of spans, and return its new end. */
u32 *zd_put_field(u32 *spans, u32 value, u32 bits);
u32 *zd_put_number(u32 *spans, enum zd_number_kind kind, u16 number);
u32 *zd_put_runs(u32 *spans, const struct zd_mtf_runs *runs, u32 max_len);

/* These are safe after an overrun, which zd_rans_finished() then reports. */
u32 zd_take_field(struct zd_rans_decoder *rans, u32 bits);
u16 zd_take_number(struct zd_rans_decoder *rans, enum zd_number_kind kind);

/**
 * zd_take_runs() - decode what zd_put_runs() coded
 * @rans: the position in the stream
 * @runs: set up by zd_mtf_init() for @max_len bytes
 * @max_len: the bound on the column's length that the encoder gave
 *
 * Return: the column's length, or 0 if the stream is bad.
 */
u32 zd_take_runs(struct zd_rans_decoder *rans, struct zd_mtf_runs *runs,
		 u32 max_len);

#endif /* ZD_RANK_MODEL_H */
