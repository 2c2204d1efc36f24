/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The contexts by which the mixer codes literals and matches.
 *
 * Each match starts with a token: 3 * min(the run of literals before it,
 * LONG_RUN) + the kind of its offset. Then come the rest of a long run, the
 * literals, the offset if it is new, and the length. The last token may end
 * after its literals.
 */
#ifndef ZD_MIXER_MATCHES_TEMPLATE_H
#define ZD_MIXER_MATCHES_TEMPLATE_H

#include "mixer_models.h"
#include "mixer_template.h"

#define LONG_RUN 4

/* Where each model's direct counts start. */
enum {
	TOKEN_COUNTS = 0,
	RUN_COUNTS = TOKEN_COUNTS + ZD_NIBBLES,
	LITERAL_COUNTS = RUN_COUNTS + ZD_NUMBER_ROWS,
	OFFSET_COUNTS = LITERAL_COUNTS + 2 * ZD_BYTE_ROWS,
	LENGTH_COUNTS = OFFSET_COUNTS + 4,
	ALL_COUNTS = LENGTH_COUNTS + ZD_OFFSET_KINDS * ZD_NUMBER_ROWS
};

static_assert(ALL_COUNTS <= ZD_MIX_DIRECT_COUNTS);

/**
 * struct cursor - a position in the bytes, and what led to it
 * @p: the next byte
 * @pos: its index
 * @recent: the last offsets
 * @token: the last token
 * @last_match: the last match's length, up to 255, above its token
 */
struct cursor {
	u8 *p;
	u32 pos;
	struct zd_recent_offsets recent;
	u32 token;
	u32 last_match;
};

/*
 * A literal goes by the byte before it, and by the classes of the last three. A
 * run's first has a model of its own, as it is unlikely to be the byte that
 * would have continued the last match.
 */
static __always_inline void mix_literals(struct zd_mixer *mixer, bool decoding,
					 struct cursor *c, u32 run)
{
	u32 history = get_unaligned_le32(c->p - 4), i;

	for (i = 0; i < run && !zd_mix_overrun(mixer, decoding); i++) {
		u32 last = history >> 24, byte = decoding ? 0 : c->p[i];
		u32 expected = *(c->p + i - c->recent.last);

		if (i)
			byte = zd_mix_byte(
				mixer, decoding,
				zd_mix_context(
					ZD_MIX_LITERAL,
					ZD_LITERAL_HIGH_PRIORS + last,
					LITERAL_COUNTS, last,
					zd_byte_classes[last] << 10 |
						zd_byte_classes[(u8)(history >>
								     16)]
							<< 5 |
						zd_byte_classes[(u8)(history >>
								     8)]),
				ZD_LITERAL_LOW_PRIORS +
					zd_byte_classes[last] * ZD_NIBBLES,
				byte);
		else
			byte = zd_mix_byte(
				mixer, decoding,
				zd_mix_context(ZD_MIX_FIRST_LITERAL,
					       ZD_FIRST_LITERAL_HIGH_PRIORS +
						       zd_byte_classes[expected],
					       LITERAL_COUNTS + ZD_BYTE_ROWS,
					       last, expected),
				ZD_FIRST_LITERAL_LOW_PRIORS, byte);
		c->p[i] = byte;
		zd_yield_at_span(c->p + i, 1);
		history = history >> 8 | byte << 24;
	}
	c->p += run;
	c->pos += run;
}

static __always_inline u32 mix_token(struct zd_mixer *mixer, bool decoding,
				     const struct cursor *c, u32 token)
{
	struct zd_mix_context context = zd_mix_context(
		ZD_MIX_TOKEN, ZD_TOKEN_PRIORS + c->token,
		TOKEN_COUNTS + c->token, c->last_match, c->p[-1]);

	return zd_mix_nibble(mixer, decoding, &context, token);
}

static __always_inline u32 mix_run(struct zd_mixer *mixer, bool decoding,
				   const struct cursor *c, u32 run)
{
	struct zd_mix_context context = zd_mix_context(
		ZD_MIX_RUN, ZD_RUN_PRIORS, RUN_COUNTS, c->last_match, c->p[-1]);

	return zd_mix_number(mixer, decoding, context, run);
}

/*
 * An offset is three nibbles, or four from position 4096 on, the highest first.
 * The position bounds the first, and so picks its prior.
 */
static __always_inline u32 mix_offset(struct zd_mixer *mixer, bool decoding,
				      const struct cursor *c, u32 offset)
{
	u32 value = 0, i = c->pos < 4096 ? 2 : 3;
	struct zd_mix_context context = zd_mix_context(
		ZD_MIX_OFFSET,
		ZD_OFFSET_PRIORS + (i - 2) * ZD_NIBBLES + (c->pos >> 4 * i),
		OFFSET_COUNTS + i, 0, c->p[-1]);

	for (;;) {
		u32 nibble = zd_mix_nibble(mixer, decoding, &context,
					   offset >> 4 * i & 15);

		value = value << 4 | nibble;
		if (!i--)
			return value;
		zd_mix_descend(&context, 4 * value + i + 1,
			       ZD_LATER_OFFSET_PRIORS +
				       min(2 * i + !value,
					   ZD_LATER_OFFSET_ROWS - 1U),
			       OFFSET_COUNTS + i);
	}
}

/*
 * A match tends to be as long as the last one that began with the same bytes.
 */
static __always_inline u32 mix_length(struct zd_mixer *mixer, bool decoding,
				      const struct cursor *c, u32 token,
				      u32 offset, u32 extra)
{
	const u8 *source = c->p - offset;
	u32 kind = token % ZD_OFFSET_KINDS,
	    start = source[0] | source[offset > 1] << 8;
	struct zd_mix_context context = zd_mix_context(
		ZD_MIX_LENGTH,
		ZD_LENGTH_PRIORS + (2 * kind + (token >= ZD_OFFSET_KINDS)) *
					   ZD_NUMBER_ROWS,
		LENGTH_COUNTS + kind * ZD_NUMBER_ROWS,
		start << 1 | (kind == ZD_OFFSET_NEW),
		c->last_match << 4 | token);

	return zd_mix_number(mixer, decoding, context, extra);
}

/*
 * Each mix_*() call encodes its last argument and returns it, or ignores it and
 * returns what it decoded. An encoder passes all the checks.
 */
static __always_inline int
mix_matches_template(const struct zd_matches *matches, struct zd_mixer *mixer,
		     bool decoding)
{
	struct cursor c = { .p = matches->bytes, .recent = ZD_FIRST_OFFSETS };
	u32 end = matches->len, i;

	zd_mixer_clear_direct(mixer);
	for (i = 0; c.pos < end; i++) {
		u32 run = end - c.pos, kind = ZD_OFFSET_NEW, offset = 0,
		    len = 0, token;

		if (!decoding && i < matches->count) {
			run = matches->list[i].pos - c.pos;
			len = matches->list[i].len;
			offset = matches->list[i].offset;
			kind = zd_offset_kind(&c.recent, offset);
		}

		if (zd_mix_overrun(mixer, decoding))
			return -EINVAL;
		token = mix_token(mixer, decoding, &c,
				  min_t(u32, run, LONG_RUN) * ZD_OFFSET_KINDS +
					  kind);
		kind = token % ZD_OFFSET_KINDS;
		if (token / ZD_OFFSET_KINDS == LONG_RUN)
			run = LONG_RUN +
			      mix_run(mixer, decoding, &c, run - LONG_RUN);
		else
			run = token / ZD_OFFSET_KINDS;
		if (token / ZD_OFFSET_KINDS > LONG_RUN || run > end - c.pos)
			return -EINVAL;
		mix_literals(mixer, decoding, &c, run);
		if (zd_mix_overrun(mixer, decoding))
			return -EINVAL;
		if (c.pos == end)
			break;

		if (kind == ZD_OFFSET_NEW)
			offset = mix_offset(mixer, decoding, &c, offset);
		else
			offset = kind == ZD_OFFSET_LAST ? c.recent.last :
							  c.recent.older;
		if (!offset || offset > c.pos + ZD_MATCH_REACH_BEFORE)
			return -EINVAL;
		len = zd_min_match(kind) + mix_length(mixer, decoding, &c,
						      token, offset,
						      len - zd_min_match(kind));
		if (len > end - c.pos)
			return -EINVAL;

		if (decoding)
			zd_copy_match(c.p, offset, len);
		zd_offset_used(&c.recent, offset);
		zd_yield_at_span(c.p, len);
		c.p += len;
		c.pos += len;
		c.token = token;
		c.last_match = min(len, 255U) << 4 | token;
	}
	return 0;
}

#endif /* ZD_MIXER_MATCHES_TEMPLATE_H */
