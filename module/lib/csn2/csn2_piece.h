/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The forms of a piece of a csn2 block: an array of integers, records, or
 * decimal text.
 *
 * Those functions that put or take return false if the stream is too short or
 * is bad. Their @values is working space for ZD_CSN2_PIECE + ZD_CSN_SLACK. Those
 * that take may overwrite %ZD_BLOCK_PAD bytes after the piece.
 */
#ifndef ZD_CSN2_PIECE_H
#define ZD_CSN2_PIECE_H

#include "csn2_segment.h"
#include "decimal.h"
#include "fields.h"

#define ZD_CSN2_PIECE (4 * ZD_MAX_FIELDS)

/**
 * struct zd_csn2_sample - what a sample says about a piece
 * @element_size: the size that suits it best as an array: 1, 2, 4 or 8
 * @bytes: about what it then takes
 * @repeats: how many of 32 sampled words of 64 bits were seen before
 */
struct zd_csn2_sample {
	u32 element_size;
	u32 bytes;
	u32 repeats;
};

void zd_csn2_sample(struct zd_csn2_sample *sample, const u8 *piece, u32 len);

/* @count little-endian integers of @size bytes: up to 2048 if that is 8. */
bool zd_csn2_put_elements(struct zd_csn2_output *out, const u8 *elements,
			  u32 count, u32 size, u32 *values);
bool zd_csn2_take_elements(struct zd_csn2_input *in, u8 *elements, u32 count,
			   u32 size, u32 *values);

bool zd_csn2_put_array(struct zd_csn2_output *out, const u8 *piece, u32 len,
		       u32 size, u32 *values);
bool zd_csn2_take_array(struct zd_csn2_input *in, u8 *piece, u32 len,
			u32 *values);

bool zd_csn2_put_records(struct zd_csn2_output *out, const u8 *piece, u32 len,
			 struct zd_fields *fields);
bool zd_csn2_take_records(struct zd_csn2_input *in, u8 *piece, u32 len,
			  struct zd_fields *fields, bool vector);

bool zd_csn2_seems_decimal(const u8 *piece, u32 len);
bool zd_csn2_put_decimal(struct zd_csn2_output *out, const u8 *piece, u32 len,
			 struct zd_decimal *list, u32 *values);
bool zd_csn2_take_decimal(struct zd_csn2_input *in, u8 *piece, u32 len,
			  struct zd_decimal *list, u32 *values);

#endif /* ZD_CSN2_PIECE_H */
