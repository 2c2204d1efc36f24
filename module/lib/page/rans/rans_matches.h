/* SPDX-License-Identifier: GPL-2.0-only */
/* The rANS coding of literals and matches: tokens, numbers, literals. */
#ifndef ZD_RANS_MATCHES_H
#define ZD_RANS_MATCHES_H

#include "own_table.h"
#include "tokens.h"

/**
 * struct zd_match_tables - memory for the tables of one array
 * @lengths: copies of the tables of the numbers that are not offsets
 * @own: a table that travels with the block
 */
struct zd_match_tables {
	struct zd_byte_table lengths[ZD_OFFSET_CONTEXTS];
	struct zd_own_table own;
};

/**
 * zd_choose_literal_table() - decide how the literals are coded
 * @choice: gets that
 * @tokens: the parse
 * @own: gets their own table, if they are to have one
 */
void zd_choose_literal_table(struct zd_own_choice *choice,
			     const struct zd_tokens *tokens,
			     struct zd_own_table *own);

/**
 * zd_matches_put() - encode the symbols of a parse
 * @rans: the stream, which grows towards its start
 * @tokens: the parse, with its numbers' symbols and contexts; its literals are
 *	overwritten
 * @len: the bytes that it stands for, at least 1
 * @tables: as zd_choose_literal_table() left them
 * @own: has that choice, and gets the others
 */
void zd_matches_put(struct zd_x4_encoder *rans, const struct zd_tokens *tokens,
		    u32 len, struct zd_match_tables *tables,
		    struct zd_own_choice *own);

/**
 * zd_matches_take() - decode the symbols of a parse
 * @rans: the position in the stream
 * @tokens: gets all but the numbers' values and raw literals
 * @len: the bytes that it stands for, at least 1
 * @tables: memory to work in
 * @own_flags: the arrays that have a table of their own
 *
 * Return: false for a bad stream.
 */
bool zd_matches_take(struct zd_x4_decoder *rans, struct zd_tokens *tokens,
		     u32 len, struct zd_match_tables *tables, u32 own_flags);

#endif /* ZD_RANS_MATCHES_H */
