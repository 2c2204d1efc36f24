/* SPDX-License-Identifier: GPL-2.0-only */
/* The rANS coding of literals and matches: tokens, numbers, literals. */
#ifndef ZD_RANS_MATCHES_H
#define ZD_RANS_MATCHES_H

#include "own_table.h"
#include "tokens.h"

/**
 * zd_matches_put() - encode the symbols of a parse
 * @rans: the stream, which grows towards its start
 * @tokens: the parse, with its numbers' symbols and contexts
 * @len: the bytes that it stands for, at least 1
 * @own: memory to work in
 *
 * Return: false if the literals alone would not fit.
 */
bool zd_matches_put(struct zd_x4_encoder *rans, const struct zd_tokens *tokens,
		    u32 len, struct zd_own_table *own);

/**
 * zd_matches_take() - decode the symbols of a parse
 * @rans: the position in the stream
 * @tokens: gets all but the numbers' values
 * @len: the bytes that it stands for, at least 1
 * @own: memory to work in
 *
 * Return: false for a bad stream.
 */
bool zd_matches_take(struct zd_x4_decoder *rans, struct zd_tokens *tokens,
		     u32 len, struct zd_own_table *own);

#endif /* ZD_RANS_MATCHES_H */
