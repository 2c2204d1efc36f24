// SPDX-License-Identifier: GPL-2.0-only
/* Sorts the fields of records into their lists and back, eight at a time. */
#include "../../csn2/fields.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
/* For each mask of 8 bits, the indices of its set bits, a nibble each. */
#define INDICES1(x) (x), (x) << 4
#define INDICES2(x) INDICES1(x), INDICES1((x) << 4 | 1)
#define INDICES3(x) INDICES2(x), INDICES2((x) << 4 | 2)
#define INDICES4(x) INDICES3(x), INDICES3((x) << 4 | 3)
#define INDICES5(x) INDICES4(x), INDICES4((x) << 4 | 4)
#define INDICES6(x) INDICES5(x), INDICES5((x) << 4 | 5)
#define INDICES7(x) INDICES6(x), INDICES6((x) << 4 | 6)
static const u32 indices[256] = { INDICES7(0), INDICES7(7) };

static __always_inline __zd_avx2 void append_avx2(u32 **end, zd_u32x8 values,
						  u8 wanted)
{
	*(zd_u32x8 *)*end = zd_permute_by_nibbles(values, indices[wanted]);
	*end += __builtin_popcount(wanted);
}

static __always_inline __zd_avx2 zd_s32x8 within(zd_u32x8 difference, s32 reach)
{
	return ((zd_s32x8)difference >= -reach) &
	       ((zd_s32x8)difference < reach);
}

__zd_avx2 void zd_sort_fields_avx2(struct zd_fields *fields, const u8 *in,
				   u32 count)
{
	u32 *wholes = fields->lists[ZD_LIST_WHOLE];
	u32 *texts = fields->lists[ZD_LIST_TEXT];
	u32 *nears = fields->lists[ZD_LIST_NEAR];
	u32 *fars = fields->lists[ZD_LIST_FAR];
	u32 *strides = fields->lists[ZD_LIST_STRIDES], *kinds = fields->kinds;
	size_t i;

	/* Fill the last vector with fields that are no exceptions. */
	for (i = count; i % 8; i++) {
		fields->differences[i] = 0;
		fields->strides[1 + i] = fields->strides[i];
	}
	memset(fields->exceptions, 0, sizeof(fields->exceptions));
	for (i = 0; i < count; i += 8) {
		zd_u32x8 field = *(const zd_u32x8 *)(in + 4 * i);
		zd_u32x8 difference = *(zd_u32x8 *)(fields->differences + i);
		zd_u32x8 stride = *(zd_u32x8 *)(fields->strides + 1 + i);
		zd_s32x8 jumps = stride != *(zd_u32x8 *)(fields->strides + i);
		zd_s32x8 equal = difference == 0, zero = field == 0;
		zd_s32x8 near = within(difference, ZD_NEAR_REACH);
		zd_s32x8 close = within(difference, ZD_FAR_REACH);
		zd_s32x8 text = (field & ZD_FIELD_NOT_TEXT) == 0;
		zd_s32x8 valued = ~(equal | zero), kind;
		u32 exceptions = zd_lane_mask(jumps | ~equal);

		/* A comparison gives -1, and the kinds are in this order. */
		kind = (close &
			(ZD_FIELD_FAR + near + (jumps & 2) + (equal & 2))) |
		       (~close & (ZD_FIELD_WHOLE - text));
		((u8 *)fields->exceptions)[i / 8] = exceptions;
		append_avx2(&kinds, (zd_u32x8)(kind & ~zero), exceptions);
		append_avx2(&strides, stride, zd_lane_mask(jumps));
		append_avx2(&nears, difference, zd_lane_mask(valued & near));
		append_avx2(&fars, difference,
			    zd_lane_mask(valued & close & ~near));
		append_avx2(&texts, field,
			    zd_lane_mask(valued & ~close & text));
		append_avx2(&wholes, field, zd_lane_mask(~close & ~text));
	}
	fields->exception_count = kinds - fields->kinds;
	fields->counts[ZD_LIST_WHOLE] = wholes - fields->lists[ZD_LIST_WHOLE];
	fields->counts[ZD_LIST_TEXT] = texts - fields->lists[ZD_LIST_TEXT];
	fields->counts[ZD_LIST_NEAR] = nears - fields->lists[ZD_LIST_NEAR];
	fields->counts[ZD_LIST_FAR] = fars - fields->lists[ZD_LIST_FAR];
	fields->counts[ZD_LIST_STRIDES] =
		strides - fields->lists[ZD_LIST_STRIDES];
}

/* For each mask of 8 bits, the number of set bits below each, a nibble each. */
#define RANKS1(x) (x), (x) + 0x11111110
#define RANKS2(x) RANKS1(x), RANKS1((x) + 0x11111100)
#define RANKS3(x) RANKS2(x), RANKS2((x) + 0x11111000)
#define RANKS4(x) RANKS3(x), RANKS3((x) + 0x11110000)
#define RANKS5(x) RANKS4(x), RANKS4((x) + 0x11100000)
#define RANKS6(x) RANKS5(x), RANKS5((x) + 0x11000000)
#define RANKS7(x) RANKS6(x), RANKS6((x) + 0x10000000)
static const u32 ranks[256] = { RANKS7(0), RANKS7(0) };

/* Expand a list's next entries into the @wanted lanes; the others get 0. */
static __always_inline __zd_avx2 zd_u32x8 expand(const u32 **next,
						 zd_s32x8 wanted)
{
	zd_u32x8 entries = *(const zd_u32x8 *)*next;
	u32 mask = zd_lane_mask(wanted);

	*next += __builtin_popcount(mask);
	return zd_permute_by_nibbles(entries, ranks[mask]) & (zd_u32x8)wanted;
}

__zd_avx2 bool zd_spread_lists_avx2(struct zd_fields *fields, u8 *out,
				    u32 count)
{
	const zd_u32x8 lane_bits = { 1, 2, 4, 8, 16, 32, 64, 128 };
	const u32 *wholes = fields->lists[ZD_LIST_WHOLE];
	const u32 *texts = fields->lists[ZD_LIST_TEXT];
	const u32 *nears = fields->lists[ZD_LIST_NEAR];
	const u32 *fars = fields->lists[ZD_LIST_FAR];
	const u32 *strides = fields->lists[ZD_LIST_STRIDES],
		  *kinds = fields->kinds;
	zd_u32x8 reach = (zd_u32x8){ 0, 1, 2, 3, 4, 5, 6, 7 } + ZD_FIRST_STRIDE;
	zd_u32x8 margin = {};
	size_t i;

	for (i = 0; i < fields->counts[ZD_LIST_TEXT]; i += 8) {
		zd_u32x8 *text = (zd_u32x8 *)&fields->lists[ZD_LIST_TEXT][i];

		*text = ZD_SPREAD_TEXT(*text);
	}

	/* Fields before the first new stride look one entry before the list. */
	fields->lists[ZD_LIST_STRIDES - 1][ARRAY_SIZE(fields->lists[0]) - 1] =
		ZD_FIRST_STRIDE;
	for (i = 0; i < count; i += 8, reach += 8) {
		u32 bits = ((const u8 *)fields->exceptions)[i / 8];
		zd_s32x8 exception = (bits & lane_bits) == lane_bits;
		zd_s32x8 kind = (zd_s32x8)expand(&kinds, exception) &
				(ZD_FIELD_KINDS - 1);
		zd_s32x8 jumps = kind > ZD_FIELD_FAR;
		zd_s32x8 absolute = exception & (kind < ZD_FIELD_NEAR);
		zd_u32x8 stride =
			zd_permute_by_nibbles(*(const zd_u32x8 *)(strides - 1),
					      ranks[zd_lane_mask(jumps)]);

		stride = (stride & ~(zd_u32x8)jumps) | expand(&strides, jumps);
		margin |= (reach - stride) | (stride - 1);
		*(zd_u32x8 *)&fields->strides[i] = stride & ~(zd_u32x8)absolute;
		*(zd_u32x8 *)&fields->differences[i] =
			expand(&wholes, kind == ZD_FIELD_WHOLE) |
			expand(&texts, kind == ZD_FIELD_TEXT) |
			expand(&nears, (kind == ZD_FIELD_NEAR) |
					       (kind == ZD_FIELD_STRIDE_NEAR)) |
			expand(&fars, (kind == ZD_FIELD_FAR) |
					      (kind == ZD_FIELD_STRIDE_FAR));
		*(zd_u32x8 *)(out + 4 * i) = (zd_u32x8){};
	}
	return !zd_lane_mask((zd_s32x8)margin);
}
#endif
