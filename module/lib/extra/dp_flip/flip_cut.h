/* SPDX-License-Identifier: GPL-2.0-only */
/* The cheapest cut of bytes into segments of one width each, flipped or not. */
#ifndef ZD_FLIP_CUT_H
#define ZD_FLIP_CUT_H

#include "../../platform.h"

#define ZD_FLIP_MAX_LEN 255
#define ZD_FLIP_HEADER_BITS 12

/* A segment is its header: length in 8 bits, width - 1 in 3, and the flip. */
static inline u16 zd_flip_segment(u32 len, u32 width, bool flipped)
{
	return len | (width - 1) << 8 | flipped << 11;
}

static inline u32 zd_flip_len(u16 segment)
{
	return segment & U8_MAX;
}

static inline u32 zd_flip_width(u16 segment)
{
	return (segment >> 8 & 7) + 1;
}

/* What a segment's values are XORed with: 255 - x is x ^ 255. */
static inline u8 zd_flip_mask(u16 segment)
{
	return segment >> 11 ? U8_MAX : 0;
}

/**
 * struct zd_flip_cut - a cut, and the room to find it
 * @segments: room for a segment for each byte; the cut starts at the first
 * @count: the number of segments
 * @bits: their size, headers included
 */
struct zd_flip_cut {
	u16 *segments;
	u32 count;
	u32 bits;
};

size_t zd_flip_cut_scratch_size(void);

/**
 * zd_flip_cut() - find the cheapest cut, in linear time
 * @cut: the result; the caller sets its @segments
 * @in: the bytes
 * @len: their number
 * @scratch: zd_flip_cut_scratch_size() bytes, aligned for a u32
 */
void zd_flip_cut(struct zd_flip_cut *cut, const u8 *in, u32 len, void *scratch);

#endif /* ZD_FLIP_CUT_H */
