/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the parsers of matches share: hash chains, built in one pass beforehand.
 */
#ifndef ZD_MATCH_FINDER_H
#define ZD_MATCH_FINDER_H

#include "matches.h"

/**
 * struct zd_links - where the four bytes at each position were last seen
 * @offsets: for each position, how far back; 0 if nowhere
 * @linked: a bit for each position, set where @offsets is not 0
 */
struct zd_links {
	u16 *offsets;
	u8 *linked;
};

static inline u32 zd_link_hash_bits(u32 len)
{
	return min(fls(len) + 1, len <= 4096 ? 13 : 15);
}

static inline size_t zd_links_size(u32 len)
{
	return ALIGN(sizeof(u16) * (len + ZD_WINDOW) + len / 8 + 16, 64);
}

/* Bytes that zd_link_positions() needs; it is done with all past the links' size. */
static inline size_t zd_linking_size(u32 len)
{
	return zd_links_size(len) + (sizeof(u16) << zd_link_hash_bits(len));
}

static __always_inline u32 zd_link_position(const u8 *bytes, u32 pos,
					    u16 *offsets, u16 *latest, u32 bits)
{
	u32 four = get_unaligned_le32(bytes + pos);
	u16 *entry = &latest[zd_hash32(four, bits)];
	u32 earlier = *entry;
	bool same = get_unaligned_le32(bytes + earlier) == four;

	*entry = pos;
	offsets[pos] = zd_only_if(same, pos - earlier);
	return same;
}

static __always_inline struct zd_links zd_link_positions(const u8 *bytes,
							 u32 len, void *memory)
{
	struct zd_links links = { memory,
				  memory + sizeof(u16) * (len + ZD_WINDOW) };
	u16 *latest = memory + zd_links_size(len);
	u32 bits = zd_link_hash_bits(len), pos;

	memset(latest, 0, sizeof(*latest) << bits);
	for (pos = 0; pos < len; pos += 8) {
		u32 linked = 0, i;

#pragma GCC unroll 8
		for (i = 0; i < 8; i++)
			linked |= zd_link_position(bytes, pos + i,
						   links.offsets, latest, bits)
				  << i;
		links.linked[pos / 8] = linked;
	}
	/*
	 * An empty table entry is position 0, so that one has linked to itself.
	 */
	links.linked[0] &= ~1;
	put_unaligned_le64(0, links.linked + pos / 8);
	put_unaligned_le64(0, links.offsets + pos);
	return links;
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
