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
	return ALIGN(sizeof(u16) * (len + ZD_WINDOW + 8) + len / 8 + 16, 64);
}

/* Bytes that zd_link_positions() needs; it is done with all past the links' size. */
static inline size_t zd_linking_size(u32 len)
{
	return zd_links_size(len) + (sizeof(u16) << zd_link_hash_bits(len));
}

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

static __always_inline struct zd_links zd_link_positions(const u8 *bytes,
							 u32 len, void *memory)
{
	struct zd_links links = {
		memory, memory + sizeof(u16) * (len + ZD_WINDOW + 8)
	};
	u16 *latest = memory + zd_links_size(len);
	u32 bits = zd_link_hash_bits(len);
	size_t first, i;

	/* An empty entry is position 0, which so links to itself. */
	memset(latest, 0, sizeof(*latest) << bits);
	for (first = 0; first < len; first += 8) {
#pragma GCC unroll 8
		for (i = 0; i < 8; i++) {
			size_t pos = first + i;
			u32 four = get_unaligned_le32(bytes + pos);
			size_t hash = zd_hash32(four, bits),
			       earlier = latest[hash];

			latest[hash] = pos;
			links.offsets[pos] =
				pos - zd_pick(get_unaligned_le32(
						      bytes + earlier) == four,
					      earlier, pos);
		}
	}
	memset(links.offsets + first, 0, sizeof(u16) * ZD_WINDOW);
	for (i = 0; i < first; i += 32)
		put_unaligned_le32(zd_linked_bits(links.offsets + i),
				   links.linked + i / 8);
	put_unaligned_le32(0, links.linked + i / 8);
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
