/* SPDX-License-Identifier: GPL-2.0-only */
/* The quick coding of literals and matches, by one of several sets of tables. */
#ifndef ZD_MATCHES_FIXED_H
#define ZD_MATCHES_FIXED_H

#include "matches.h"
#include "own_table.h"

#define ZD_MATCH_SET_BITS 3
#define ZD_MATCH_SETS (1 << ZD_MATCH_SET_BITS)

/* Where each sort of context starts in a map. */
enum {
	ZD_TOKEN_CONTEXTS = 0, /* by whether the last offset was new */
	ZD_RUN_CONTEXT = ZD_TOKEN_CONTEXTS + 2,
	ZD_LENGTH_CONTEXTS = ZD_RUN_CONTEXT + 1, /* by whether the offset is */
	ZD_OFFSET_CONTEXTS = ZD_LENGTH_CONTEXTS + 2, /* by the place */
	ZD_ROOT_CONTEXTS = ZD_OFFSET_CONTEXTS + 4, /* by the root before */
	ZD_LITERAL_CONTEXTS = ZD_ROOT_CONTEXTS + 8, /* by the byte before */
	/* By the byte with which the last match would have gone on */
	ZD_FIRST_LITERAL_CONTEXTS = ZD_LITERAL_CONTEXTS + 256,
	ZD_MATCH_CONTEXTS = ZD_FIRST_LITERAL_CONTEXTS + 256
};

extern ZD_TABLE u8 zd_match_table_of[ZD_MATCH_SETS][ZD_MATCH_CONTEXTS];
extern ZD_TABLE u8 zd_match_hot_tables[ZD_MATCH_SETS][8];

/**
 * zd_matches_fixed_encode() - list the spans of a parse
 * @matches: the parse, of at least one byte
 * @own: memory to work in
 * @list: gets the spans
 */
void zd_matches_fixed_encode(const struct zd_matches *matches,
			     struct zd_own_table *own,
			     struct zd_span_list *list);

/**
 * zd_matches_fixed_decode() - read literals and matches
 * @bytes: where they go, padded like a block
 * @len: the number of bytes to make, at least 1
 * @own: memory to work in
 * @rans: the stream
 *
 * Return: 0, or -EINVAL.
 */
int zd_matches_fixed_decode(u8 *bytes, u32 len, struct zd_own_table *own,
			    struct zd_rans_decoder *rans);

#endif /* ZD_MATCHES_FIXED_H */
