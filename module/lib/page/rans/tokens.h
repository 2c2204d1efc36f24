/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Literals and matches as three arrays: tokens, literals and numbers.
 *
 * A token is a byte that stands for a run of literals and the match after it:
 *
 *	rrr00lll   at the last offset, length 3 + lll
 *	rrr01lll   at the older offset, length 3 + lll
 *	rrr1llll   at a new offset, length 4 + llll
 *
 * rrr is the run. If it or the length is all ones, a number adds to it. A new
 * offset, less 1, is a number too. So 9 literals and then 6 bytes from 300 back
 * are the token 111 1 0010 and the numbers 2 and 299.
 */
#ifndef ZD_TOKENS_H
#define ZD_TOKENS_H

#include "../../common/arena.h"
#include "../model/matches.h"

/* Where each type of number's contexts start. */
enum {
	ZD_RUN_CONTEXT,
	/* By whether the offset is new. */
	ZD_LENGTH_CONTEXTS = ZD_RUN_CONTEXT + 1,
	/* By the likely position / 256. */
	ZD_OFFSET_CONTEXTS = ZD_LENGTH_CONTEXTS + 2,
};

/**
 * struct zd_tokens - a parse as the arrays that are coded
 * @tokens: one for each match, after a zero
 * @token_count: their number, at most a third of the length
 * @literals: all literals, after a zero; those that no token takes come last
 * @literal_count: their number
 * @numbers: in the order of the tokens: run, offset, length
 * @number_contexts: a context for each
 * @number_symbols: their symbols
 * @number_count: their number
 */
struct zd_tokens {
	u8 *tokens;
	u32 token_count;
	u8 *literals;
	u32 literal_count;
	u16 *numbers;
	u8 *number_contexts;
	u8 *number_symbols;
	u32 number_count;
};

static inline u32 zd_most_tokens(u32 len, u32 literal_count)
{
	return (len - literal_count) / ZD_MIN_RECENT_MATCH;
}

/* A match with k numbers covers at least 4 * k bytes, with its run. */
static inline u32 zd_most_numbers(u32 len)
{
	return len / 4;
}

/**
 * zd_tokens_alloc() - find room for the arrays
 * @tokens: gets its pointers
 * @arena: the scratch that they are allocated from
 * @len: the most bytes that they will stand for
 */
void zd_tokens_alloc(struct zd_tokens *tokens, struct zd_arena *arena, u32 len);

/**
 * zd_tokens_split() - sort a parse into tokens, literals and numbers
 * @tokens: gets them
 * @matches: the bytes and their list of matches
 */
void zd_tokens_split(struct zd_tokens *tokens,
		     const struct zd_matches *matches);

/**
 * zd_tokens_list_numbers() - count the numbers, and give each its context
 * @tokens: has its tokens
 * @start: the bytes before those that they stand for
 * @len: the number of those
 *
 * Return: false if there are more than zd_most_numbers().
 */
bool zd_tokens_list_numbers(struct zd_tokens *tokens, u32 start, u32 len);

/**
 * zd_tokens_join() - make the bytes
 * @tokens: has its tokens, literals and numbers
 * @text: says where they go, and how many
 * @vector: vector code may be used
 *
 * Return: false unless they make just that many.
 */
bool zd_tokens_join(const struct zd_tokens *tokens,
		    const struct zd_matches *text, bool vector);

#endif /* ZD_TOKENS_H */
