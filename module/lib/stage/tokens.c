// SPDX-License-Identifier: GPL-2.0-only
/* These loops store each number whether it is wanted or not, to avoid a branch. */
#include "tokens.h"

#define RUN_SHIFT 5
#define LONG_RUN 7
#define NEW_OFFSET (8 * ZD_OFFSET_NEW)
#define OLDER_OFFSET (8 * ZD_OFFSET_BEFORE_LAST)

/* The most that is read or written past the end of any array. */
#define SLACK 32

/* Where each sort of number's contexts start. */
enum {
	RUN_CONTEXT,
	LENGTH_CONTEXTS = RUN_CONTEXT + 1, /* by whether the offset is new */
	OFFSET_CONTEXTS = LENGTH_CONTEXTS + 2, /* by the likely place */
};

void zd_tokens_carve(struct zd_tokens *tokens, struct zd_arena *arena, u32 len)
{
	u32 numbers = zd_most_numbers(len) + SLACK;

	tokens->tokens = zd_carve_after(arena, 1, len / ZD_MIN_RECENT_MATCH);
	tokens->literals = zd_carve_after(arena, 1, len + SLACK);
	tokens->numbers = zd_carve(arena, sizeof(u16) * numbers);
	tokens->number_contexts = zd_carve(arena, numbers);
	tokens->number_symbols = zd_carve(arena, numbers);
}

static __always_inline u32 long_length(bool is_new)
{
	return 7 + 8 * is_new;
}

static __always_inline void copy_literals(u8 *to, const u8 *from, size_t len)
{
	size_t at = 0;

	do {
		put_unaligned_le64(get_unaligned_le64(from + at), to + at);
		put_unaligned_le64(get_unaligned_le64(from + at + 8),
				   to + at + 8);
		put_unaligned_le64(get_unaligned_le64(from + at + 16),
				   to + at + 16);
		at += 24;
	} while (at < len);
}

void zd_tokens_split(struct zd_tokens *out, const struct zd_matches *matches)
{
	const struct zd_match *match = matches->list;
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	u8 *token = out->tokens, *literals = out->literals;
	u8 *end = token + matches->count;
	const u8 *bytes = matches->bytes;
	u16 *number = out->numbers;
	u32 at = 0;

	token[-1] = 0;
	literals[-1] = 0;
	for (; token < end; match++) {
		u32 kind = zd_offset_kind(&recent, match->offset);
		u32 extra = match->len - zd_min_match(kind);
		u32 longest = long_length(kind == ZD_OFFSET_NEW);
		u32 run = match->at - at;

		copy_literals(literals, bytes + at, run);
		literals += run;
		*number = run - LONG_RUN;
		number += run >= LONG_RUN;
		*number = match->offset - 1;
		number += kind == ZD_OFFSET_NEW;
		*number = extra - longest;
		number += extra >= longest;
		zd_offset_used(&recent, match->offset);
		at = match->at + match->len;
		*token++ = min_t(u32, run, LONG_RUN) << RUN_SHIFT |
			   (8 * kind + min(extra, longest));
	}
	memcpy(literals, bytes + at, matches->len - at);
	out->literal_count = literals - out->literals + matches->len - at;
	out->token_count = matches->count;
}

bool zd_tokens_list_numbers(struct zd_tokens *tokens, u32 len)
{
	u32 count = tokens->token_count, step = len / max(count, 1U), i;
	u8 *context = tokens->number_contexts;
	u8 *end = context + zd_most_numbers(len);
	const u8 *token = tokens->tokens;

	for (i = 0; i < count && context <= end; i++) {
		u32 value = token[i];
		bool is_new = value & NEW_OFFSET;

		*context = RUN_CONTEXT;
		context += value >> RUN_SHIFT == LONG_RUN;
		*context = OFFSET_CONTEXTS + min(i * step / 256, 16U);
		context += is_new;
		*context = LENGTH_CONTEXTS + is_new;
		context += !(~value & long_length(is_new));
	}
	tokens->number_count = context - tokens->number_contexts;
	return context <= end;
}

bool zd_tokens_join(const struct zd_tokens *in, u8 *bytes, u32 len)
{
	const u8 *token = in->tokens, *last = token + in->token_count;
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	long literals_left = in->literal_count;
	long copies_left = len - literals_left;
	const u8 *literals = in->literals;
	const u16 *number = in->numbers;
	u8 *p = bytes;

	/* The loop reads one entry past the last. */
	in->numbers[in->number_count] = 0;
	for (; token < last; token++) {
		u32 value = *token, run = value >> RUN_SHIFT, offset, longest,
		    n;
		bool is_new = value & NEW_OFFSET, more = run == LONG_RUN;

		run += zd_only_if(more, *number);
		number += more;

		offset = recent.last ^
			 zd_only_if(value & OLDER_OFFSET,
				    recent.last ^ recent.before_last);
		offset ^= zd_only_if(is_new, offset ^ (*number + 1));
		number += is_new;

		longest = long_length(is_new);
		more = (value & longest) == longest;
		n = ZD_MIN_RECENT_MATCH + is_new + (value & longest) +
		    zd_only_if(more, *number);
		number += more;

		literals_left -= run;
		copies_left -= n;
		if ((literals_left | copies_left) < 0 ||
		    offset > p - bytes + run + ZD_MATCH_REACH_BEFORE)
			return false;
		copy_literals(p, literals, run);
		literals += run;
		zd_copy_match(p + run, offset, n);
		p += run + n;
		zd_offset_used(&recent, offset);
	}
	if (copies_left)
		return false;
	memcpy(p, literals, literals_left);
	return true;
}

static_assert(ZD_MIN_NEW_MATCH == ZD_MIN_RECENT_MATCH + 1);
