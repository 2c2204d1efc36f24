// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a list of matches to tokens, and the contexts of their numbers. To avoid
 * a branch, these loops store each possible entry, and advance only if it is
 * wanted.
 */
#include "tokens_template.h"

/* The fields of a token: see tokens.h. */
#define RUN_SHIFT 5
#define LONG_RUN 7
#define NEW_OFFSET (8 * ZD_OFFSET_NEW)
#define OLDER_OFFSET (8 * ZD_OFFSET_OLDER)

/* Positions from 4096 on share a context. Here they count from the first context. */
#define LAST_POSITION (4096U + 256 * ZD_OFFSET_CONTEXTS)

/* The most that is read or written past the end of any array. */
#define SLACK 32

/*
 * The mask of a token's length, which is also the value that a number adds to.
 */
#define LONG_LENGTH(is_new) (7 + 8 * (is_new))
#define IS_NEW(token) ((token) / NEW_OFFSET % 2)
#define MEANING(t)                                                          \
	{ (t) >> RUN_SHIFT,                                                 \
	  ZD_MIN_RECENT_MATCH + IS_NEW(t) + ((t) & LONG_LENGTH(IS_NEW(t))), \
	  (t) >> RUN_SHIFT == LONG_RUN,                                     \
	  IS_NEW(t),                                                        \
	  !(~(t) & LONG_LENGTH(IS_NEW(t))),                                 \
	  (t) & OLDER_OFFSET }

const struct zd_token_meaning zd_token_meanings[256] = { ZD_EVERY_BYTE(
	MEANING) };

void zd_tokens_alloc(struct zd_tokens *tokens, struct zd_arena *arena, u32 len)
{
	u32 numbers = zd_most_numbers(len) + SLACK;

	tokens->tokens =
		zd_arena_alloc_headroom(arena, 1, len / ZD_MIN_RECENT_MATCH);
	tokens->literals = zd_arena_alloc_headroom(arena, 1, len + SLACK);
	tokens->numbers = zd_arena_alloc(arena, sizeof(u16) * numbers);
	tokens->number_contexts = zd_arena_alloc(arena, numbers);
	tokens->number_symbols = zd_arena_alloc(arena, numbers);
}

void zd_tokens_split(struct zd_tokens *out, const struct zd_matches *matches)
{
	const struct zd_match *match = matches->list;
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	u8 *token = out->tokens, *literals = out->literals;
	u8 *end = token + matches->count;
	const u8 *bytes = matches->bytes;
	u16 *number = out->numbers;
	u32 pos = matches->start;

	token[-1] = 0;
	literals[-1] = 0;
	for (; token < end; match++) {
		u32 kind = zd_offset_kind(&recent, match->offset);
		u32 extra = match->len - zd_min_match(kind);
		u32 longest = LONG_LENGTH(kind == ZD_OFFSET_NEW);
		u32 run = match->pos - pos;

		zd_copy_literals(literals, bytes + pos, run);
		literals += run;
		*number = run - LONG_RUN;
		number += run >= LONG_RUN;
		*number = match->offset - 1;
		number += kind == ZD_OFFSET_NEW;
		*number = extra - longest;
		number += extra >= longest;
		zd_offset_used(&recent, match->offset);
		pos = match->pos + match->len;
		*token++ = min_t(u32, run, LONG_RUN) << RUN_SHIFT |
			   (8 * kind + min(extra, longest));
	}
	memcpy(literals, bytes + pos, matches->len - pos);
	out->literal_count = literals - out->literals + matches->len - pos;
	out->token_count = matches->count;
}

bool zd_tokens_list_numbers(struct zd_tokens *tokens, u32 start, u32 len)
{
	const u8 *token = tokens->tokens, *last = token + tokens->token_count;
	u32 step = len / max(tokens->token_count, 1U),
	    likely_pos = start + 256 * ZD_OFFSET_CONTEXTS;
	u8 *context = tokens->number_contexts;
	u8 *end = context + zd_most_numbers(len);

	/*
	 * The position bounds an offset, but is unknown until the numbers are
	 * decoded. So it is estimated as if all tokens were equally long.
	 */
	for (; token < last; token++, likely_pos += step) {
		const struct zd_token_meaning *meaning =
			&zd_token_meanings[*token];
		size_t is_new = meaning->is_new;

		if (unlikely(context > end))
			break;
		*context = ZD_RUN_CONTEXT;
		context += meaning->long_run;
		*context = min(likely_pos, LAST_POSITION) / 256;
		context += is_new;
		*context = ZD_LENGTH_CONTEXTS + is_new;
		context += meaning->long_len;
	}
	tokens->number_count = context - tokens->number_contexts;
	return context <= end;
}

static noinline bool join_tokens(const struct zd_tokens *tokens,
				 const struct zd_matches *text)
{
	return join_tokens_template(tokens, text);
}

bool zd_tokens_join(const struct zd_tokens *tokens,
		    const struct zd_matches *text, bool vector)
{
	/* One entry past the last is read, and multiplied by 0. */
	tokens->numbers[tokens->number_count] = 0;
	return ZD_DISPATCH(vector, join_tokens, tokens, text);
}

static_assert(ZD_MIN_NEW_MATCH == ZD_MIN_RECENT_MATCH + 1);
