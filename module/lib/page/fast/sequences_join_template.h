/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns sequences back into bytes. */
#include "../../common/lz.h"
#include "sequences.h"

/* A token's field, plus the next number if the field is long. */
static __always_inline size_t extended(size_t field, const u16 *lengths,
				       size_t *taken)
{
	size_t is_long = (field + 1) / (ZD_LONG_FIELD + 1);

	field += is_long * lengths[*taken];
	*taken += is_long;
	return field;
}

/*
 * The runs take no more literals than they make bytes, and there is room for as
 * many literals as bytes. So a lack of literals need only be noticed at the end.
 */
static __always_inline bool
join_sequences_template(const struct zd_sequences *s)
{
	const u8 *token = s->tokens, *last = token + s->count,
		 *literals = s->literals;
	const u16 *lengths = s->lengths, *offsets = s->offsets - 1;
	size_t pos = 0, end = s->len, lengths_taken = 0;
	u8 *bytes = s->bytes;

	for (; token < last; token++) {
		size_t fields = *token, run, len, offset, start;

		run = extended(fields & ZD_LONG_FIELD, lengths, &lengths_taken);
		len = extended(fields >> ZD_LENGTH_SHIFT & ZD_LONG_FIELD,
			       lengths, &lengths_taken) +
		      ZD_MIN_SEQUENCE;
		offsets += fields >> ZD_NEW_OFFSET_SHIFT;
		offset = *offsets + 1UL;
		start = pos + run;
		if (unlikely(start + len > end || offset > start))
			return false;

		zd_copy_literals(bytes + pos, literals, run);
		literals += run;
		zd_copy_match(bytes + start, offset, len);
		pos = start + len;
	}
	if (end - pos != s->literals + s->literal_count - literals)
		return false;
	memcpy(bytes + pos, literals, end - pos);
	return true;
}
