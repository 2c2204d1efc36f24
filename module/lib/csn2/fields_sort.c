// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding strides, and sorting the exceptions into their lists.
 *
 * What a field holds cannot be predicted, and a mispredicted branch costs more
 * than all the work on a field. So no loop here branches on it.
 */
#include "../common/bits.h"
#include "fields.h"

/*
 * Store @entry in its slot of a hash table, and compare it with the one there.
 * An entry is a key in the high bits plus the field's index i:
 *
 *	same key:       entry - old = i - old index, from 1 to i
 *	another key:    entry - old is larger than i, modulo 2^32
 *
 * So one subtraction both tests the key and gives the stride. Return: that
 * difference less one, which is below i if the key was found.
 */
static __always_inline u32 exchange(u32 *table, u32 hash, u32 entry)
{
	u32 *slot = &table[hash >> (32 - ZD_FIELD_INDEX_BITS)];
	u32 gap = entry - *slot - 1;

	*slot = entry;
	return gap;
}

/*
 * Give each field a stride and a difference. If an earlier field is equal, the
 * stride must lead to an equal one, or it moves to the last such. Failing that,
 * the same goes for fields with the same upper bits. If there is neither, or
 * the field is zero, the stride stays.
 *
 * Below, a gap is a stride less one, and "tolerated" is the most that field ^
 * above may be for the stride to stay.
 */
static noinline void find_strides(struct zd_fields *fields, const u8 *in,
				  u32 count)
{
	/* The lists are not yet in use. */
	u32 *last_equal = fields->lists[0], *last_close = fields->lists[1];
	u32 gap = ZD_FIRST_STRIDE - 1;
	size_t i;

	memset(last_equal, U8_MAX, ZD_MAX_FIELDS * sizeof(u32));
	memset(last_close, U8_MAX, ZD_MAX_FIELDS * sizeof(u32));
	fields->strides[0] = ZD_FIRST_STRIDE;
#pragma GCC unroll 2
	for (i = 0; i < count; i++) {
		u32 field = get_unaligned_le32(in + 4 * i);
		u32 hash = zd_hash32(field, 32), upper = field >> ZD_FAR_BITS;
		u32 equal = exchange(last_equal, hash,
				     (hash << ZD_FIELD_INDEX_BITS) + i);
		u32 close = exchange(last_close, zd_hash32(upper, 32),
				     (upper << ZD_FAR_BITS) + i);
		u32 tolerated =
			zd_select_below(close, i, ZD_FAR_REACH - 1, U32_MAX);
		u32 above = get_unaligned_le32(in - 4 + 4 * (long)(i - gap));

		tolerated = zd_select_below(equal, i, 0, tolerated) |
			    -(u32)!field;
		gap = zd_select_below(tolerated, field ^ above,
				      zd_select_below(equal, i, equal, close),
				      gap);
		fields->strides[1 + i] = gap + 1;
		fields->differences[i] =
			field -
			get_unaligned_le32(in - 4 + 4 * (long)(i - gap));
	}
}

/* Write the next entry of a list in any case, and keep it if @wanted. */
static __always_inline void append(u32 *list, u32 *count, u32 value,
				   bool wanted)
{
	list[*count] = value;
	*count += wanted;
}

static void sort_fields(struct zd_fields *fields, const u8 *in, u32 count)
{
	/*
	 * The kinds without and with a new stride, by size: 0 for a field that
	 * is zero or equal, 1 near, 2 far, 3 whole and 4 text.
	 */
	static const u8 kinds[2][5] = {
		{ ZD_FIELD_ZERO, ZD_FIELD_NEAR, ZD_FIELD_FAR, ZD_FIELD_WHOLE,
		  ZD_FIELD_TEXT },
		{ ZD_FIELD_STRIDE_EQUAL, ZD_FIELD_STRIDE_NEAR,
		  ZD_FIELD_STRIDE_FAR },
	};
	static const u8 lists[5] = { ZD_LIST_NEAR, ZD_LIST_NEAR, ZD_LIST_FAR,
				     ZD_LIST_WHOLE, ZD_LIST_TEXT };
	u32 *counts = fields->counts, exceptions = 0, strides = 0, mask = 0, i;

	memset(fields->counts, 0, sizeof(fields->counts));
	for (i = 0; i < count; i++) {
		u32 field = get_unaligned_le32(in + 4 * i);
		u32 difference = fields->differences[i], size;
		bool jumps = fields->strides[1 + i] != fields->strides[i];
		bool exception = jumps | (difference != 0);
		bool large = difference + ZD_FAR_REACH >= 2 * ZD_FAR_REACH;

		size = !!difference +
		       (difference + ZD_NEAR_REACH >= 2 * ZD_NEAR_REACH) +
		       large + (large & ((field & ZD_FIELD_NOT_TEXT) == 0));
		size *= !!field;
		append(fields->kinds, &exceptions, kinds[jumps][size],
		       exception);
		append(fields->lists[ZD_LIST_STRIDES], &strides,
		       fields->strides[1 + i], jumps);
		append(fields->lists[lists[size]], &counts[lists[size]],
		       zd_select_below(size, 3, difference, field), size);
		mask = mask >> 1 | (u32)exception << 31;
		fields->exceptions[i / 32] = mask >> (31 - i % 32);
	}
	fields->exception_count = exceptions;
	counts[ZD_LIST_STRIDES] = strides;
}

/* The inverse of ZD_SPREAD_TEXT(). */
static u32 squeeze_text(u32 field)
{
	field -= (field & 0x7f007f00) >> 1;
	return (field & 0x3fff) | field >> 16 << 14;
}

void zd_fields_sort(struct zd_fields *fields, const u8 *in, u32 count,
		    bool vector)
{
	u32 *texts = fields->lists[ZD_LIST_TEXT], i;

	find_strides(fields, in, count);
	ZD_DISPATCH(vector, sort_fields, fields, in, count);
	for (i = 0; i < fields->counts[ZD_LIST_TEXT]; i++)
		texts[i] = squeeze_text(texts[i]);
}
