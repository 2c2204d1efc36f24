/* SPDX-License-Identifier: GPL-2.0-only */
/* The decoder's loop over tokens, which copies their literals and matches. */
#ifndef ZD_TOKENS_TEMPLATE_H
#define ZD_TOKENS_TEMPLATE_H

#include "tokens.h"

/**
 * struct zd_token_meaning - a token, taken apart
 * @run: the literals before the match
 * @len: the match's length
 * @long_run: 1 if a number adds to @run
 * @is_new: 1 if a number gives the offset
 * @long_len: 1 if a number adds to @len
 * @is_older: the offset is the one before the last, unless it is new
 */
struct zd_token_meaning {
	u8 run;
	u8 len;
	u8 long_run;
	u8 is_new;
	u8 long_len;
	u8 is_older;
} __aligned(8);

extern const struct zd_token_meaning zd_token_meanings[256];

/*
 * The runs take no more literals than they make bytes, and there is room for as
 * many literals as bytes. So a lack of literals need only be noticed at the end.
 */
static __always_inline bool join_tokens_template(const struct zd_tokens *in,
						 const struct zd_matches *text)
{
	const u8 *token = in->tokens, *last = token + in->token_count;
	const u8 *literals = in->literals;
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	const u16 *number = in->numbers;
	size_t pos = text->start, len = text->len;
	u8 *bytes = text->bytes;

	for (; token < last; token++) {
		const struct zd_token_meaning *meaning =
			&zd_token_meanings[*token];
		size_t run, offset, n;

		run = meaning->run + (size_t)meaning->long_run * *number;
		number += meaning->long_run;
		offset = zd_pick(meaning->is_older, recent.older, recent.last);
		offset = zd_pick(meaning->is_new, *number + 1, offset);
		number += meaning->is_new;
		n = meaning->len + (size_t)meaning->long_len * *number;
		number += meaning->long_len;

		if (pos + run + n > len ||
		    offset > pos + run + ZD_MATCH_REACH_BEFORE)
			return false;
		zd_copy_literals(bytes + pos, literals, run);
		literals += run;
		pos += run;
		zd_copy_match(bytes + pos, offset, n);
		pos += n;
		zd_offset_used(&recent, offset);
	}
	if (len - pos != in->literals + in->literal_count - literals)
		return false;
	memcpy(bytes + pos, literals, len - pos);
	return true;
}

#endif /* ZD_TOKENS_TEMPLATE_H */
