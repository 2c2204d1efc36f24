/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Literals and matches as three arrays. A token byte tells a run of literals
 * and the match after it. Its top three bits are the run. The rest are 8 lengths
 * at each recent offset and 16 at a new one. The highest value of either field
 * says that a number adds to it, and a new offset is a number too.
 */
#ifndef ZD_TOKENS_H
#define ZD_TOKENS_H

#include "../../common/arena.h"
#include "../model/matches.h"

/**
 * struct zd_tokens - a parse, sorted by what is coded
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

/* Each number stands for at least four bytes. */
static inline u32 zd_most_numbers(u32 len)
{
	return len / 4;
}

/**
 * zd_tokens_alloc() - find room for the arrays
 * @tokens: gets its pointers
 * @arena: the memory
 * @len: the most bytes that they will stand for
 */
void zd_tokens_alloc(struct zd_tokens *tokens, struct zd_arena *arena, u32 len);

/**
 * zd_tokens_split() - sort a parse into tokens, literals and numbers
 * @tokens: gets them
 * @matches: the parse
 */
void zd_tokens_split(struct zd_tokens *tokens,
		     const struct zd_matches *matches);

/**
 * zd_tokens_list_numbers() - count the numbers, and give each its context
 * @tokens: has its tokens
 * @len: the bytes that they stand for
 *
 * Return: false if there are more than zd_most_numbers().
 */
bool zd_tokens_list_numbers(struct zd_tokens *tokens, u32 len);

/**
 * zd_tokens_join() - make the bytes
 * @tokens: has its tokens, literals and numbers
 * @bytes: where they go, padded like a block
 * @len: their number
 * @vector: vector code may be used
 *
 * Return: false unless they make just that many.
 */
bool zd_tokens_join(const struct zd_tokens *tokens, u8 *bytes, u32 len,
		    bool vector);

#endif /* ZD_TOKENS_H */
