/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Move-to-front coding with its zero runs: one token for each run of equal
 * bytes, which holds the byte's rank and tells whether zero ranks follow.
 *
 * The list has 32 entries, one vector. Any other byte is a literal, since its
 * value says more about it than its age does. A byte that does not repeat is
 * often noise, so it moves only part of the way to the front.
 */
#ifndef ZD_MTF_H
#define ZD_MTF_H

#include "../platform.h"

/* A token is a rank or ZD_MTF_LITERAL, plus ZD_MTF_RUN for 2 bytes or more. */
#define ZD_MTF_LITERAL 31
#define ZD_MTF_RUN 32
#define ZD_MTF_TOKENS 64

/* Bytes that may be read or written after the column. */
#define ZD_MTF_PAD 32

/* Room for the three arrays, and for a few spare entries after each. */
#define ZD_MTF_SIZE(len) (3 * (size_t)(len) + 16)

/**
 * struct zd_mtf_runs - a coded column
 * @tokens: one for each run
 * @literals: the byte of each token with %ZD_MTF_LITERAL
 * @lengths: the length, less 2, of each token with %ZD_MTF_RUN
 * @token_count: the entries in @tokens
 * @literal_count: in @literals
 * @length_count: in @lengths
 */
struct zd_mtf_runs {
	u8 *tokens;
	u8 *literals;
	u16 *lengths;
	u32 token_count;
	u32 literal_count;
	u32 length_count;
};

/* Place the arrays in ZD_MTF_SIZE(@len) bytes of @room, aligned to 2. */
static inline void zd_mtf_init(struct zd_mtf_runs *runs, u32 len, void *room)
{
	runs->lengths = room;
	runs->tokens = (u8 *)(runs->lengths + len / 2 + 1);
	runs->literals = runs->tokens + len;
}

/**
 * zd_mtf_encode() - code a column
 * @column: the bytes, which are overwritten
 * @len: their number, from 1 to 65536
 * @runs: set up by zd_mtf_init()
 * @vector: vector code may be used
 */
void zd_mtf_encode(u8 *column, u32 len, struct zd_mtf_runs *runs, bool vector);

/**
 * zd_mtf_decode() - restore a column
 * @runs: the tokens, with as many literals and lengths as they call for
 * @column: room for all the runs, and %ZD_MTF_PAD bytes more
 * @vector: vector code may be used
 */
void zd_mtf_decode(const struct zd_mtf_runs *runs, u8 *column, bool vector);

#endif /* ZD_MTF_H */
