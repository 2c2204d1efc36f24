// SPDX-License-Identifier: GPL-2.0-only
/*
 * A piece of records: a bit for each field that is an exception, a CSN-2
 * segment of their kinds, and then a segment for each list. See fields.h.
 */
#include "../options.h"
#include "csn2_piece.h"

static const char *const list_names[ZD_FIELD_LISTS] = {
	[ZD_LIST_NEAR] = "near differences", [ZD_LIST_FAR] = "far differences",
	[ZD_LIST_TEXT] = "text fields",	     [ZD_LIST_WHOLE] = "whole fields",
	[ZD_LIST_STRIDES] = "strides",
};

/*
 * The mask goes in groups of 32 fields. First comes a bit for each group, and
 * then only the groups that have an exception.
 */
static bool put_mask(struct zd_csn2_output *out, const u32 *mask, u32 groups)
{
	struct zd_bit_writer bits = out->bits;
	u32 present = 0, i;

	for (i = 0; i < groups; i++)
		present |= (u32) !!mask[i] << i;
	if (bits.next + 4 * hweight32(present) > out->end)
		return false;

	zd_put_bits(&bits, present, groups);
	for (i = 0; i < groups; i++)
		zd_put_bits(&bits, mask[i], 32 * !!mask[i]);
	out->bits = bits;
	return zd_csn2_output_fits(out);
}

static bool take_mask(struct zd_csn2_input *in, struct zd_fields *fields,
		      u32 count)
{
	u32 groups = DIV_ROUND_UP(count, 32), total = 0, i;
	u32 present = zd_csn2_take_bits(in, groups);
	struct zd_bit_reader bits = in->bits;

	in->bits.position += 32 * hweight32(present);
	if (!zd_csn2_input_fits(in))
		return false;

	for (i = 0; i < groups; i++, present >>= 1) {
		fields->exceptions[i] = zd_take_bits(&bits, 32 * (present & 1));
		total += hweight32(fields->exceptions[i]);
	}
	fields->exception_count = total;
	return !(count % 32 && fields->exceptions[groups - 1] >> count % 32);
}

bool zd_csn2_put_records(struct zd_csn2_output *out, const u8 *piece, u32 len,
			 struct zd_fields *fields)
{
	u32 count = DIV_ROUND_UP(len, 4), groups = DIV_ROUND_UP(count, 32), i;
	const struct zd_block *block = out->block;

	zd_fields_sort(fields, piece, count, block->vector);

	/* The mask and the kinds would use up what the other fields save. */
	if (fields->counts[ZD_LIST_WHOLE] > count - count / 8)
		return false;

	zd_trace(block, "exception mask", fields->exceptions, groups);
	zd_trace(block, "kinds", fields->kinds, fields->exception_count);
	if (!put_mask(out, fields->exceptions, groups) ||
	    !zd_csn2_put_whole(out, fields->kinds, fields->exception_count))
		return false;
	for (i = 0; i < ZD_FIELD_LISTS; i++) {
		zd_trace(block, list_names[i], (s32 *)fields->lists[i],
			 fields->counts[i]);
		if (!zd_csn2_put_whole(out, fields->lists[i],
				       fields->counts[i]))
			return false;
	}
	return true;
}

bool zd_csn2_take_records(struct zd_csn2_input *in, u8 *piece, u32 len,
			  struct zd_fields *fields, bool vector)
{
	u32 count = DIV_ROUND_UP(len, 4), i;

	if (!take_mask(in, fields, count) ||
	    !zd_csn2_take_whole(in, fields->kinds, fields->exception_count))
		return false;
	zd_fields_count(fields);
	for (i = 0; i < ZD_FIELD_LISTS; i++)
		if (!zd_csn2_take_whole(in, fields->lists[i],
					fields->counts[i]))
			return false;
	return zd_fields_rebuild(fields, piece, count, vector);
}
