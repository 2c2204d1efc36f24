/* SPDX-License-Identifier: GPL-2.0-only */
/* Lists of integers as CSN-2 segments: each is its M and T, then its words. */
#ifndef ZD_CSN2_SEGMENT_H
#define ZD_CSN2_SEGMENT_H

#include "../codec.h"
#include "csn.h"

/* A list is cut between chunks of this many values. */
#define ZD_CSN2_CHUNK 64

/**
 * struct zd_csn2_output - a stream that is being written
 * @bits: its end so far
 * @end: where it has to end at the latest; %ZD_BLOCK_PAD bytes follow that
 * @block: the block that it is for
 *
 * Each segment tests @end, and the fields between two segments fit the padding.
 */
struct zd_csn2_output {
	struct zd_bit_writer bits;
	const u8 *end;
	const struct zd_block *block;
};

/**
 * struct zd_csn2_input - a stream that is being read
 * @bits: the position
 * @len: the stream's length; reads are clamped to it, and each segment tests it
 */
struct zd_csn2_input {
	struct zd_bit_reader bits;
	u32 len;
};

static inline bool zd_csn2_output_fits(const struct zd_csn2_output *out)
{
	return zd_bits_end(&out->bits) <= out->end;
}

static inline bool zd_csn2_input_fits(const struct zd_csn2_input *in)
{
	return zd_bytes_taken(&in->bits) <= in->len;
}

static __always_inline u64 zd_csn2_take_bits(struct zd_csn2_input *in, u32 bits)
{
	return zd_take_clamped_bits(&in->bits, in->len, bits);
}

/* A few bytes as they are. These return false if the stream is too short. */
bool zd_csn2_put_bytes(struct zd_csn2_output *out, const u8 *bytes, u32 count);
bool zd_csn2_take_bytes(struct zd_csn2_input *in, u8 *bytes, u32 count);

/* A number in as many bits as it needs, fewer the nearer it is to 0. */
void zd_csn2_put_signed(struct zd_csn2_output *out, u32 number);
u32 zd_csn2_take_signed(struct zd_csn2_input *in);

/*
 * A list of @count values, which may be 0, as one segment, or cut into several
 * where that pays. These return false if the stream is too short or is bad.
 * Those that take need room for %ZD_CSN_SLACK values more.
 */
bool zd_csn2_put_whole(struct zd_csn2_output *out, const u32 *values,
		       u32 count);
bool zd_csn2_take_whole(struct zd_csn2_input *in, u32 *values, u32 count);
bool zd_csn2_put_cut(struct zd_csn2_output *out, const u32 *values, u32 count);
bool zd_csn2_take_cut(struct zd_csn2_input *in, u32 *values, u32 count);

#endif /* ZD_CSN2_SEGMENT_H */
