/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the parsers of matches share: hash chains, built in one pass beforehand.
 */
#ifndef ZD_MATCH_FINDER_H
#define ZD_MATCH_FINDER_H

#include "matches.h"

#ifndef zd_linked_bits
/* A bit for each of 32 @offsets that is not 0. */
static __always_inline u32 zd_linked_bits(const u16 *offsets)
{
	u32 bits = 0, i;

#pragma GCC unroll 32
	for (i = 32; i--;)
		bits = 2 * bits + (offsets[i] != 0);
	return bits;
}
#endif

static __always_inline void
link_positions_template(const struct zd_links *shared, const u8 *bytes,
			u32 start, u32 end)
{
	const struct zd_links links = *shared;
	u16 *latest = links.latest;
	size_t first, i;

	for (first = start; first < end; first += 8) {
#pragma GCC unroll 8
		for (i = 0; i < 8; i++) {
			size_t pos = first + i;
			u32 four = get_unaligned_le32(bytes + pos);
			size_t hash = zd_hash32(four, links.bits),
			       earlier = latest[hash];

			latest[hash] = pos;
			links.offsets[pos] =
				pos - zd_pick(get_unaligned_le32(
						      bytes + earlier) == four,
					      earlier, pos);
		}
	}
	memset(links.offsets + first, 0, sizeof(u16) * ZD_WINDOW);
	for (i = start; i < first; i += 32)
		put_unaligned_le32(zd_linked_bits(links.offsets + i),
				   links.linked + i / 8);
	put_unaligned_le32(0, links.linked + i / 8);
}

/* The whole length of a match at @pos that fills the window, up to @end. */
static __always_inline u32 zd_long_match(const u8 *bytes, u32 pos, u32 offset,
					 u32 end)
{
	u32 len = ZD_WINDOW, more = ZD_WINDOW;

	while (more == ZD_WINDOW && pos + len < end) {
		more = zd_equal_run(bytes + pos + len, offset);
		len += more;
	}
	return len;
}

#endif /* ZD_MATCH_FINDER_H */
