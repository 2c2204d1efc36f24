// SPDX-License-Identifier: GPL-2.0-only
/* These loops store each number whether it is wanted or not, to avoid a branch. */
#include "../../arch/x86/avx2.h"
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

/**
 * struct meaning - a token, taken apart
 * @run: the literals before the match
 * @len: the match's length
 * @long_run: 1 if a number adds to @run
 * @is_new: 1 if a number gives the offset
 * @long_len: 1 if a number adds to @len
 * @is_older: the offset is the one before the last, unless it is new
 */
struct meaning {
	u8 run;
	u8 len;
	u8 long_run;
	u8 is_new;
	u8 long_len;
	u8 is_older;
} __aligned(8);

#define LONG_LENGTH(is_new) (7 + 8 * (is_new))
#define IS_NEW(token) ((token) / NEW_OFFSET % 2)
#define MEANING(t)                                                       \
	{                                                                \
		(t) >> RUN_SHIFT,                                        \
			ZD_MIN_RECENT_MATCH + IS_NEW(t) +                \
				((t)&LONG_LENGTH(IS_NEW(t))),            \
			(t) >> RUN_SHIFT == LONG_RUN, IS_NEW(t),         \
			!(~(t)&LONG_LENGTH(IS_NEW(t))), (t)&OLDER_OFFSET \
	}

static const struct meaning meanings[256] = { ZD_EVERY_BYTE(MEANING) };

void zd_tokens_carve(struct zd_tokens *tokens, struct zd_arena *arena, u32 len)
{
	u32 numbers = zd_most_numbers(len) + SLACK;

	tokens->tokens = zd_carve_after(arena, 1, len / ZD_MIN_RECENT_MATCH);
	tokens->literals = zd_carve_after(arena, 1, len + SLACK);
	tokens->numbers = zd_carve(arena, sizeof(u16) * numbers);
	tokens->number_contexts = zd_carve(arena, numbers);
	tokens->number_symbols = zd_carve(arena, numbers);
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
		u32 longest = LONG_LENGTH(kind == ZD_OFFSET_NEW);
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
	const u8 *token = tokens->tokens, *last = token + tokens->token_count;
	u32 step = len / max(tokens->token_count, 1U), place = 0;
	u8 *context = tokens->number_contexts;
	u8 *end = context + zd_most_numbers(len);

	for (; token < last && context <= end; token++, place += step) {
		const struct meaning *says = &meanings[*token];

		*context = RUN_CONTEXT;
		context += says->long_run;
		*context = OFFSET_CONTEXTS + min(place / 256, 16U);
		context += says->is_new;
		*context = LENGTH_CONTEXTS + says->is_new;
		context += says->long_len;
	}
	tokens->number_count = context - tokens->number_contexts;
	return context <= end;
}

static __always_inline void copy_match(u8 *to, size_t offset, size_t len)
{
	zd_copy_match(to, offset, len);
}

#ifdef ZD_HAVE_AVX2
static inline __zd_avx2 void copy_literals_avx2(u8 *to, const u8 *from,
						size_t len)
{
	size_t at;

	*(zd_u8x32 *)to = *(const zd_u8x32 *)from;
	for (at = 32; unlikely(at < len); at += 32)
		*(zd_u8x32 *)(to + at) = *(const zd_u8x32 *)(from + at);
}

static inline __zd_avx2 void copy_match_avx2(u8 *to, size_t offset, size_t len)
{
	if (likely(offset >= min_t(size_t, len, 32)))
		copy_literals_avx2(to, to - offset, len);
	else
		zd_copy_match(to, offset, len);
}
#endif

static __always_inline bool join_by(const struct zd_tokens *in, u8 *bytes,
				    u32 len, bool vector)
{
	const u8 *token = in->tokens, *last = token + in->token_count;
	const u8 *literals = in->literals,
		 *literals_end = literals + in->literal_count;
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	const u16 *number = in->numbers;
	size_t at = 0;

	for (; token < last; token++) {
		const struct meaning *says = &meanings[*token];
		size_t run, offset, n;

		run = says->run + (size_t)says->long_run * *number;
		number += says->long_run;
		offset = zd_pick(says->is_older, recent.before_last,
				 recent.last);
		offset = zd_pick(says->is_new, *number + 1, offset);
		number += says->is_new;
		n = says->len + (size_t)says->long_len * *number;
		number += says->long_len;

		if (run > literals_end - literals || at + run + n > len ||
		    offset > at + run + ZD_MATCH_REACH_BEFORE)
			return false;
		ZD_TWIN(vector, copy_literals, bytes + at, literals, run);
		literals += run;
		at += run;
		ZD_TWIN(vector, copy_match, bytes + at, offset, n);
		at += n;
		zd_offset_used(&recent, offset);
	}
	if (len - at != literals_end - literals)
		return false;
	memcpy(bytes + at, literals, len - at);
	return true;
}

static noinline bool join(const struct zd_tokens *tokens, u8 *bytes, u32 len)
{
	return join_by(tokens, bytes, len, false);
}

#ifdef ZD_HAVE_AVX2
static __zd_avx2 __zd_flatten bool join_avx2(const struct zd_tokens *tokens,
					     u8 *bytes, u32 len)
{
	return join_by(tokens, bytes, len, true);
}
#endif

bool zd_tokens_join(const struct zd_tokens *tokens, u8 *bytes, u32 len,
		    bool vector)
{
	/* One entry past the last is read, and multiplied by 0. */
	tokens->numbers[tokens->number_count] = 0;
	return ZD_TWIN(vector, join, tokens, bytes, len);
}

static_assert(ZD_MIN_NEW_MATCH == ZD_MIN_RECENT_MATCH + 1);
