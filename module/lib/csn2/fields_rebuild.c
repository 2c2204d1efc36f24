// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the lists back to fields, without a branch on what they hold.
 *
 * A first pass gives each field a stride and a difference, and clears it. The
 * second adds them up in order. A field that refers to no other gets the stride
 * 0, and so is its difference from its own cleared self.
 */
#include "../common/bits.h"
#include "fields.h"

/* zd_fields_count() keeps the five counts side by side in one u64. */
#define TALLY_BITS (ZD_FIELD_INDEX_BITS + 1)
#define ONE(list) BIT_ULL((list) * TALLY_BITS)

void zd_fields_count(struct zd_fields *fields)
{
	static const u64 entries[ZD_FIELD_KINDS] = {
		[ZD_FIELD_WHOLE] = ONE(ZD_LIST_WHOLE),
		[ZD_FIELD_TEXT] = ONE(ZD_LIST_TEXT),
		[ZD_FIELD_NEAR] = ONE(ZD_LIST_NEAR),
		[ZD_FIELD_FAR] = ONE(ZD_LIST_FAR),
		[ZD_FIELD_STRIDE_NEAR] =
			ONE(ZD_LIST_STRIDES) + ONE(ZD_LIST_NEAR),
		[ZD_FIELD_STRIDE_FAR] = ONE(ZD_LIST_STRIDES) + ONE(ZD_LIST_FAR),
		[ZD_FIELD_STRIDE_EQUAL] = ONE(ZD_LIST_STRIDES),
	};
	u64 counts = 0;
	u32 i;

#pragma GCC unroll 4
	for (i = 0; i < fields->exception_count; i++)
		counts += entries[fields->kinds[i] % ZD_FIELD_KINDS];
	for (i = 0; i < ZD_FIELD_LISTS; i++, counts >>= TALLY_BITS)
		fields->counts[i] = min_t(u32, counts & (BIT(TALLY_BITS) - 1),
					  ZD_MAX_FIELDS);
}

/**
 * struct action - what a field does; the masks are all ones or zero
 * @list: where its value is
 * @valued: it takes that value
 * @jumps: it takes a new stride
 * @relative: it refers to the field a stride back
 */
struct action {
	u8 list;
	s8 valued;
	s8 jumps;
	s8 relative;
};

/* For each kind, and last for a field that is no exception. */
static const struct action actions[ZD_FIELD_KINDS + 1] = {
	[ZD_FIELD_WHOLE] = { ZD_LIST_WHOLE, -1, 0, 0 },
	[ZD_FIELD_TEXT] = { ZD_LIST_TEXT, -1, 0, 0 },
	[ZD_FIELD_NEAR] = { ZD_LIST_NEAR, -1, 0, -1 },
	[ZD_FIELD_FAR] = { ZD_LIST_FAR, -1, 0, -1 },
	[ZD_FIELD_STRIDE_NEAR] = { ZD_LIST_NEAR, -1, -1, -1 },
	[ZD_FIELD_STRIDE_FAR] = { ZD_LIST_FAR, -1, -1, -1 },
	[ZD_FIELD_STRIDE_EQUAL] = { 0, 0, -1, -1 },
	[ZD_FIELD_KINDS] = { 0, 0, 0, -1 },
};

/*
 * The first pass. Subtracting a mask of all ones advances a pointer by one.
 *
 * Return: false if a stride is 0 or reaches before the two fields of padding.
 */
static bool spread_lists(struct zd_fields *fields, u8 *out, u32 count)
{
	const u32 *strides = fields->lists[ZD_LIST_STRIDES],
		  *kinds = fields->kinds;
	u32 *texts = fields->lists[ZD_LIST_TEXT], stride = ZD_FIRST_STRIDE, i;
	const u32 *next[ZD_FIELD_LISTS];

	for (i = 0; i < fields->counts[ZD_LIST_TEXT]; i++)
		texts[i] = ZD_SPREAD_TEXT(texts[i]);
	for (i = 0; i < ZD_FIELD_LISTS; i++)
		next[i] = fields->lists[i];
	/*@ loop unroll ZD_MAX_FIELDS; */
	for (i = 0; i < count; i++) {
		u32 exception = fields->exceptions[i / 32] >> i % 32 & 1,
		    between;
		const struct action *action = &actions[zd_pick(
			exception, *kinds % ZD_FIELD_KINDS, ZD_FIELD_KINDS)];

		kinds += exception;
		fields->differences[i] = *next[action->list] & action->valued;
		next[action->list] -= action->valued;
		stride ^= (stride ^ *strides) & action->jumps;
		strides -= action->jumps;
		between = stride - 1;
		if (unlikely(between >= i + ZD_FIRST_STRIDE))
			return false;
		fields->strides[i] = (between + 1) & action->relative;
	}
	memset(out, 0, 4 * count);
	return true;
}

static __always_inline void add_up(const struct zd_fields *fields, u8 *out,
				   size_t i)
{
	u32 above = get_unaligned_le32(
		out + 4 * ((long)i - (long)fields->strides[i]));

	put_unaligned_le32(above + fields->differences[i], out + 4 * i);
}

bool zd_fields_rebuild(struct zd_fields *fields, u8 *out, u32 count,
		       bool vector)
{
	size_t i;

	/* Entries past a list's end are masked off, but must not be stale. */
	memset(&fields->kinds[fields->exception_count], 0, 8 * sizeof(u32));
	for (i = 0; i < ZD_FIELD_LISTS; i++)
		memset(&fields->lists[i][fields->counts[i]], 0,
		       8 * sizeof(u32));
	if (!ZD_DISPATCH(vector, spread_lists, fields, out, count))
		return false;

	/*@ loop unroll ZD_MAX_FIELDS / 4; */
	for (i = 0; i + 4 <= count; i += 4) {
		add_up(fields, out, i);
		add_up(fields, out, i + 1);
		add_up(fields, out, i + 2);
		add_up(fields, out, i + 3);
	}
	for (; i < count; i++)
		add_up(fields, out, i);
	return true;
}
