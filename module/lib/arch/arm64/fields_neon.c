// SPDX-License-Identifier: GPL-2.0-only
/* Sorts the fields of records into their lists and back, four at a time. */
#include "../../csn2/fields.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
/* The indices of the four bytes of a lane, and four that find nothing. */
#define L0 0x03020100
#define L1 0x07060504
#define L2 0x0b0a0908
#define L3 0x0f0e0d0c
#define NO 0xffffffff

/**
 * struct lane_tables - look-ups by a mask of four lanes
 * @packed: the lanes that are set, in order
 * @latest: for each lane, the last entry that it or one before it has taken
 * @counts: how many are set
 */
struct lane_tables {
	u32 packed[16][4];
	u32 latest[16][4];
	u8 counts[16];
};

static const struct lane_tables tables = {
	/* clang-format off */
	.packed = {
		{ NO },		{ L0 },		{ L1 },		{ L0, L1 },
		{ L2 },		{ L0, L2 },	{ L1, L2 },	{ L0, L1, L2 },
		{ L3 },		{ L0, L3 },	{ L1, L3 },	{ L0, L1, L3 },
		{ L2, L3 },	{ L0, L2, L3 },	{ L1, L2, L3 },	{ L0, L1, L2, L3 },
	},
	.latest = {
		{ NO, NO, NO, NO }, { L0, L0, L0, L0 }, { NO, L0, L0, L0 }, { L0, L1, L1, L1 },
		{ NO, NO, L0, L0 }, { L0, L0, L1, L1 }, { NO, L0, L1, L1 }, { L0, L1, L2, L2 },
		{ NO, NO, NO, L0 }, { L0, L0, L0, L1 }, { NO, L0, L0, L1 }, { L0, L1, L1, L2 },
		{ NO, NO, L0, L1 }, { L0, L0, L1, L2 }, { NO, L0, L1, L2 }, { L0, L1, L2, L3 },
	},
	/* clang-format on */
	.counts = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 },
};

#define FOUR_BITS ((uint32x4_t){ 1, 2, 4, 8 })

static __always_inline size_t lane_mask(uint32x4_t flags)
{
	return vaddvq_u32(flags & FOUR_BITS);
}

/*
 * These index through pointers. UBSAN would check an array's index, and Clang saves
 * the vector registers around each check, in too large a stack frame.
 */
static __always_inline uint8x16_t row_of(const u32 (*table)[4], size_t mask)
{
	return (uint8x16_t)vld1q_u32((const u32 *)table + 4 * mask);
}

static __always_inline size_t entry_of(const u8 *table, size_t mask)
{
	return table[mask];
}

static __always_inline void append(u32 **end, uint32x4_t values, size_t mask)
{
	uint8x16_t from = row_of(tables.packed, mask);

	vst1q_u32(*end, (uint32x4_t)vqtbl1q_u8((uint8x16_t)values, from));
	*end += entry_of(tables.counts, mask);
}

static __always_inline uint32x4_t within(uint32x4_t difference, u32 reach)
{
	return vcltq_u32(difference + reach, vdupq_n_u32(2 * reach));
}

void zd_sort_fields_neon(struct zd_fields *fields, const u8 *in, u32 count)
{
	u32 *ends[ZD_FIELD_LISTS], *kinds = fields->kinds;
	size_t i;

#pragma GCC unroll 8
	for (i = 0; i < ZD_FIELD_LISTS; i++)
		ends[i] = fields->lists[i];
	/* Fill the last vector with fields that are no exceptions. */
	for (i = count; i % 4; i++) {
		fields->differences[i] = 0;
		fields->strides[1 + i] = fields->strides[i];
	}
	memset(fields->exceptions, 0, sizeof(fields->exceptions));
	for (i = 0; i < count; i += 4) {
		uint32x4_t difference = vld1q_u32(fields->differences + i);
		uint32x4_t stride = vld1q_u32(fields->strides + 1 + i);
		uint32x4_t stays =
			vceqq_u32(stride, vld1q_u32(fields->strides + i));
		uint32x4_t equal = vceqzq_u32(difference);
		uint32x4_t field, set, near, close, binary, valued, kind;
		size_t exceptions = lane_mask(~(stays & equal));

		if (!exceptions)
			continue;
		fields->exceptions[i / 32] |= exceptions << i % 32;
		field = (uint32x4_t)vld1q_u8(in + 4 * i);
		set = vtstq_u32(field, field);
		near = within(difference, ZD_NEAR_REACH);
		close = within(difference, ZD_FAR_REACH);
		binary = vtstq_u32(field, vdupq_n_u32(ZD_FIELD_NOT_TEXT));
		valued = set & ~equal;

		/* A flag is -1, and the kinds are in this order. */
		kind = vbslq_u32(close,
				 (u32)ZD_FIELD_FAR + near + (~stays & 2) +
					 (equal & 2),
				 (u32)ZD_FIELD_TEXT + binary);
		append(&kinds, kind & set, exceptions);
		append(&ends[ZD_LIST_STRIDES], stride, lane_mask(~stays));
		append(&ends[ZD_LIST_NEAR], difference,
		       lane_mask(valued & near));
		append(&ends[ZD_LIST_FAR], difference,
		       lane_mask(valued & close & ~near));
		append(&ends[ZD_LIST_TEXT], field,
		       lane_mask(set & ~(close | binary)));
		append(&ends[ZD_LIST_WHOLE], field, lane_mask(binary & ~close));
	}
	fields->exception_count = kinds - fields->kinds;
#pragma GCC unroll 8
	for (i = 0; i < ZD_FIELD_LISTS; i++)
		fields->counts[i] = ends[i] - fields->lists[i];
}

/* Each lane gets the latest entry that the lanes of @mask take, or else @before. */
static __always_inline uint32x4_t take(const u32 **next, size_t mask,
				       uint32x4_t before)
{
	uint8x16_t from = row_of(tables.latest, mask);
	uint8x16_t entries = (uint8x16_t)vld1q_u32(*next);

	*next += entry_of(tables.counts, mask);
	return (uint32x4_t)vqtbx1q_u8((uint8x16_t)before, entries, from);
}

/* Put a list's next entries into the @wanted lanes of @lanes. */
static __always_inline uint32x4_t expand(const u32 **next, uint32x4_t wanted,
					 uint32x4_t lanes)
{
	return vbslq_u32(
		wanted, take(next, lane_mask(wanted), vld1q_u32(*next)), lanes);
}

static __always_inline uint32x4_t is_kind(uint32x4_t kind_bits, u32 kinds)
{
	return vtstq_u32(kind_bits, vdupq_n_u32(kinds));
}

bool zd_spread_lists_neon(struct zd_fields *fields, u8 *out, u32 count)
{
	uint32x4_t reach = (uint32x4_t){ 0, 1, 2, 3 } + ZD_FIRST_STRIDE;
	uint32x4_t stride = vdupq_n_u32(ZD_FIRST_STRIDE), margin = {};
	const u32 *next[ZD_FIELD_LISTS], *kinds = fields->kinds;
	u32 *texts = fields->lists[ZD_LIST_TEXT];
	size_t i;

#pragma GCC unroll 8
	for (i = 0; i < ZD_FIELD_LISTS; i++)
		next[i] = fields->lists[i];
	for (i = 0; i < fields->counts[ZD_LIST_TEXT]; i += 4)
		vst1q_u32(texts + i, ZD_SPREAD_TEXT(vld1q_u32(texts + i)));

	for (i = 0; i < ALIGN(count, 8); i += 4, reach += 4) {
		size_t exceptions = fields->exceptions[i / 32] >> i % 32 & 15;
		uint32x4_t value = {}, used = vdupq_laneq_u32(stride, 3);

		stride = used;
		if (exceptions) {
			uint32x4_t kind = take(&kinds, exceptions, value) &
					  (u32)(ZD_FIELD_KINDS - 1);
			/* The bit of each lane's kind; none if it is no exception. */
			uint32x4_t bit =
				(vtstq_u32(vdupq_n_u32(exceptions), FOUR_BITS) &
				 1)
				<< kind;

			stride =
				take(&next[ZD_LIST_STRIDES],
				     lane_mask(is_kind(
					     bit, ~0U << ZD_FIELD_STRIDE_NEAR)),
				     stride);
			margin |= (reach - stride) | (stride - 1);
			used = stride & ~is_kind(bit, BIT(ZD_FIELD_NEAR) - 1);
			value = expand(&next[ZD_LIST_WHOLE],
				       is_kind(bit, BIT(ZD_FIELD_WHOLE)),
				       value);
			value = expand(&next[ZD_LIST_TEXT],
				       is_kind(bit, BIT(ZD_FIELD_TEXT)), value);
			value = expand(
				&next[ZD_LIST_NEAR],
				is_kind(bit, BIT(ZD_FIELD_NEAR) |
						     BIT(ZD_FIELD_STRIDE_NEAR)),
				value);
			value = expand(
				&next[ZD_LIST_FAR],
				is_kind(bit, BIT(ZD_FIELD_FAR) |
						     BIT(ZD_FIELD_STRIDE_FAR)),
				value);
		}
		vst1q_u32(fields->strides + i, used);
		vst1q_u32(fields->differences + i, value);
		vst1q_u8(out + 4 * i, vdupq_n_u8(0));
	}
	return vminvq_s32((int32x4_t)margin) >= 0;
}
#endif
