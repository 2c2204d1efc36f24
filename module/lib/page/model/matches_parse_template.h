/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A lazy match finder that branches once a match, not once a byte. A first pass
 * links every position to the last one with the same four bytes. The second
 * skips to the next position where a match starts, prices a fixed set of
 * candidates there and one byte on, and takes the best.
 */
#ifndef ZD_MATCHES_PARSE_TEMPLATE_H
#define ZD_MATCHES_PARSE_TEMPLATE_H

#include "match_finder.h"

/* The positions that one step searches for the start of a match. */
#define SEARCHED 24

/* Links that are followed at the start, and one byte on. */
#define DEPTH 3
#define DELAYED_DEPTH 2

/* Rough prices in bits. */
#define LITERAL_PRICE 6
#define NEW_OFFSET_PRICE 9
#define LAST_OFFSET_PRICE 4
#define OLDER_OFFSET_PRICE 5
#define DELAY_PRICE 4

/* Of a bit for each equal byte, those that start three in a row. */
static __always_inline u32 starts_of_three(u32 equal)
{
	return equal & (equal >> 1) & (equal >> 2);
}

/*
 * A candidate is packed so that max() picks the one that saves most, and so
 * that any real one is above 0. It starts @delay bytes on.
 *
 *	bits 31-24: saving + 32   23-18: length   17-16: delay   15-0: offset
 */
static __always_inline u32 pack_candidate(u32 len, u32 price, u32 delay,
					  u32 offset)
{
	return (LITERAL_PRICE * len + 32 - price - DELAY_PRICE * delay) << 24 |
	       len << 18 | delay << 16 | offset;
}

static __always_inline u32 recent_candidate(const u8 *bytes, u32 pos, u32 delay,
					    u32 offset, u32 price)
{
	u32 len = zd_equal_run(bytes + pos + delay, offset);

	return zd_only_if(len >= ZD_MIN_RECENT_MATCH,
			  pack_candidate(len, price, delay, offset));
}

static __always_inline u32 linked_candidate(const u8 *bytes, const u16 *offsets,
					    u32 pos, u32 delay, u32 depth)
{
	u32 offset = 0, best = 0, i;

	pos += delay;
#pragma GCC unroll 4
	for (i = 0; i < depth; i++) {
		u32 len;

		/* At the chain's end the last candidate is repeated. */
		offset += offsets[pos - offset];
		len = zd_equal_run(bytes + pos, offset);
		best = max(best,
			   pack_candidate(len,
					  NEW_OFFSET_PRICE +
						  zd_highest_bit(offset | 1),
					  delay, offset));
	}
	return zd_only_if(offset, best);
}

static __always_inline u32 best_candidate(const u8 *bytes, const u16 *offsets,
					  u32 pos,
					  const struct zd_recent_offsets *recent)
{
	u32 best = linked_candidate(bytes, offsets, pos, 0, DEPTH);

	best = max(best,
		   linked_candidate(bytes, offsets, pos, 1, DELAYED_DEPTH));
	best = max(best, recent_candidate(bytes, pos, 0, recent->last,
					  LAST_OFFSET_PRICE));
	best = max(best, recent_candidate(bytes, pos, 0, recent->older,
					  OLDER_OFFSET_PRICE));
	best = max(best, recent_candidate(bytes, pos, 1, recent->last,
					  LAST_OFFSET_PRICE));
	return best;
}

static __always_inline void parse_matches_template(struct zd_matches *matches,
						   void *memory)
{
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	struct zd_match *match = matches->list;
	const u8 *bytes = matches->bytes;
	u32 end = matches->len, pos = 0;
	struct zd_links links = zd_link_positions(bytes, end, memory);

	while (pos < end) {
		u32 starts = get_unaligned_le32(links.linked + pos / 8) >>
			     pos % 8;
		u32 best, len, offset;

		starts |= starts_of_three(
			zd_equal_bytes(bytes + pos, recent.last));
		starts |= starts_of_three(
			zd_equal_bytes(bytes + pos, recent.older));
		if (!(starts & (BIT(SEARCHED) - 1))) {
			pos += SEARCHED;
			continue;
		}
		pos += zd_lowest_bit(starts);
		if (pos >= end)
			break;

		best = best_candidate(bytes, links.offsets, pos, &recent);
		offset = (u16)best;
		pos += best >> 16 & 3;
		len = best >> 18 & 63;
		if (pos + ZD_MIN_NEW_MATCH > end)
			break;
		if (len == ZD_WINDOW)
			len = zd_long_match(bytes, pos, offset, end);
		len = min(len, min_t(u32, end - pos, U16_MAX));

		*match++ = (struct zd_match){ pos, len, offset };
		zd_offset_used(&recent, offset);
		pos += len;
	}
	matches->count = match - matches->list;
}

#endif /* ZD_MATCHES_PARSE_TEMPLATE_H */
