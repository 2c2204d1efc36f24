/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns sequences back into bytes. */
#include "../../common/lz.h"
#include "sequences.h"

/* 1 if a number adds to this field of a token, and else 0. */
static __always_inline size_t is_long(size_t field)
{
	return (field + 1) / (ZD_LONG_FIELD + 1);
}

/*
 * The runs take no more literals than they make bytes, and there is room for as
 * many literals as bytes. So a lack of literals need only be noticed at the end.
 *
 * The position is the sum of the literals taken and the bytes matched, so checking
 * it bounds both. The proof follows each copy in bands of 32 bytes, as the padding
 * has room for that much doubt.
 */
static __always_inline bool
join_sequences_template(const struct zd_sequences *s)
{
	const u8 *token = s->tokens, *last = token + s->count,
		 *literals = s->literals;
	const u16 *lengths = s->lengths, *offsets = s->offsets - 1;
	size_t end = s->len, taken = 0, matched = 0, pos, rest;
	u8 *bytes = s->bytes;

	for (; token < last; token++) {
		size_t fields = *token, run = fields & ZD_LONG_FIELD;
		size_t len = fields >> ZD_LENGTH_SHIFT & ZD_LONG_FIELD;
		size_t long_run = is_long(run), long_len = is_long(len);
		size_t back, start;

		pos = taken + matched;
		run += long_run * *lengths;
		lengths += long_run;
		len += long_len * *lengths + ZD_MIN_SEQUENCE;
		lengths += long_len;
		offsets += fields >> ZD_NEW_OFFSET_SHIFT & 1;
		back = *offsets;
		start = pos + run;
		if (unlikely(start + len > end || back >= start))
			return false;

		/*@ split run & ~31; */
		zd_copy_literals(bytes + pos, literals + taken, run);
		/*@ merge run & ~31; */
		/*@ split start & ~31; */
		zd_copy_match(bytes + start, back + 1, len);
		/*@ merge start & ~31; */
		taken += run;
		matched += len;
	}
	pos = taken + matched;
	rest = s->literal_count - taken;
	if (taken > s->literal_count || rest > end || pos + rest != end)
		return false;
	/*@ split rest & ~31; */
	memcpy(bytes + pos, literals + taken, rest);
	/*@ merge rest & ~31; */
	return true;
}
