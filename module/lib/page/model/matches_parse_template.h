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
#define DELAYED_DEPTH 1

/*
 * Only a pack has more than a page of history. There the chains are followed further,
 * and a far match is passed over unless it saves this many bits.
 */
#define FAR 4096
#define FAR_DEPTH 4
#define LEAST_FAR_SAVING 7

/* From this length on, this many more are followed for a longer match; fewer in a pack. */
#define LONG_MATCH 16
#define LONG_DEPTH 96
#define FAR_LONG_DEPTH 8

/* Rough prices in bits. */
#define LITERAL_PRICE 6
#define NEW_OFFSET_PRICE 9
#define LAST_OFFSET_PRICE 4
#define OLDER_OFFSET_PRICE 5
#define DELAY_PRICE 4

/* Given a bit for each equal byte, keep the bits that start three in a row. */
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
	return len * (LITERAL_PRICE << 24 | 1 << 18) +
	       ((32 - price - DELAY_PRICE * delay) << 24 | delay << 16) +
	       offset;
}

static __always_inline u32 better(u32 best, u32 candidate)
{
	best = max(best, candidate);
	/*
	 * Without this barrier, GCC prices all candidates before it compares
	 * any, and runs out of registers.
	 */
	OPTIMIZER_HIDE_VAR(best);
	return best;
}

/* @unequal has a bit for each byte from the match's start that does not match. */
static __always_inline u32 recent_candidate(u32 unequal, u32 delay, u32 offset,
					    u32 price)
{
	u32 len = __builtin_ctzll(unequal | BIT_ULL(ZD_WINDOW));

	return zd_pick(len >= ZD_MIN_RECENT_MATCH,
		       pack_candidate(len, price, delay, offset), 0);
}

static __always_inline u32 linked_candidate(const u8 *bytes, const u16 *offsets,
					    size_t pos, u32 delay, u32 depth)
{
	size_t offset = 0;
	u32 best = 0, i;

	pos += delay;
#pragma GCC unroll 4
	for (i = 0; i < depth; i++) {
		/* At the chain's end the last candidate is repeated. */
		offset += offsets[pos - offset];
		best = better(best,
			      pack_candidate(zd_equal_run(bytes + pos, offset),
					     NEW_OFFSET_PRICE + 31, delay,
					     offset) +
				      (__builtin_clz(offset | 1) << 24));
	}
	return zd_pick(offset, best, 0);
}

static __always_inline u32 whole_length(const u8 *bytes, u32 pos, u32 offset,
					u32 end)
{
	u32 len = zd_equal_run(bytes + pos, offset);

	return len < ZD_WINDOW ? len : zd_long_match(bytes, pos, offset, end);
}

/*
 * A long match saves enough time to follow the links further. That finds the
 * longest among those that fill the window too. Return: its length.
 */
static __always_inline u32 longest_match(const u8 *bytes, const u16 *offsets,
					 size_t pos, size_t end,
					 u32 *best_offset)
{
	size_t best = whole_length(bytes, pos, *best_offset, end),
	       earlier = pos, depth = pos < FAR ? LONG_DEPTH : FAR_LONG_DEPTH,
	       i;

	for (i = 0; i < depth && pos + best < end && offsets[earlier]; i++) {
		u32 len;

		/*
		 * A longer match must also agree where the best so far ends.
		 * Most do not, so test there first.
		 */
		earlier -= offsets[earlier];
		if (get_unaligned_le64(bytes + pos + best - 4) !=
		    get_unaligned_le64(bytes + earlier + best - 4))
			continue;
		len = whole_length(bytes, pos, pos - earlier, end);
		if (len > best) {
			best = len;
			*best_offset = pos - earlier;
		}
	}
	return best;
}

static __always_inline void
parse_matches_template(struct zd_matches *matches,
		       const struct zd_links *shared)
{
	struct zd_recent_offsets recent = ZD_FIRST_OFFSETS;
	struct zd_match *match = matches->list;
	const u8 *bytes = matches->bytes;
	size_t end = matches->len, pos = matches->start;
	const struct zd_links links = *shared;

	while (pos < end) {
		u32 at_last = zd_equal_bytes(bytes + pos, recent.last);
		u32 at_older = zd_equal_bytes(bytes + pos, recent.older);
		u32 starts = get_unaligned_le32(links.linked + pos / 8) >>
			     pos % 8;
		u32 skipped, best, len, offset;

		starts |= starts_of_three(at_last) | starts_of_three(at_older);
		if (!(starts & (BIT(SEARCHED) - 1))) {
			pos += SEARCHED;
			continue;
		}
		skipped = zd_lowest_bit(starts);
		pos += skipped;
		if (pos >= end)
			break;

		/* A match up to the last byte compared counts as filling a window. */
		best = recent_candidate(~at_last >> skipped, 0, recent.last,
					LAST_OFFSET_PRICE);
		best = better(best,
			      recent_candidate(~at_last >> skipped >> 1, 1,
					       recent.last, LAST_OFFSET_PRICE));
		best = better(best, recent_candidate(~at_older >> skipped, 0,
						     recent.older,
						     OLDER_OFFSET_PRICE));
		if (pos < FAR)
			best = better(best,
				      linked_candidate(bytes, links.offsets,
						       pos, 0, DEPTH));
		else
			best = better(best,
				      linked_candidate(bytes, links.offsets,
						       pos, 0, FAR_DEPTH));
		best = better(best, linked_candidate(bytes, links.offsets, pos,
						     1, DELAYED_DEPTH));
		offset = (u16)best;
		if (unlikely(offset > FAR &&
			     best >> 24 < 32 + LEAST_FAR_SAVING)) {
			pos++;
			continue;
		}
		pos += best >> 16 & 3;
		len = best >> 18 & 63;
		if (pos + ZD_MIN_NEW_MATCH > end)
			break;
		if (len >= LONG_MATCH)
			len = min_t(u32,
				    longest_match(bytes, links.offsets, pos,
						  end, &offset),
				    U16_MAX);
		len = min_t(size_t, len, end - pos);

		*match++ = (struct zd_match){ pos, len, offset };
		zd_offset_used(&recent, offset);
		pos += len;
	}
	matches->count = match - matches->list;
}

#endif /* ZD_MATCHES_PARSE_TEMPLATE_H */
