// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the lists back to lanes, without a branch on what they hold.
 *
 * A first pass gives each lane a stride and a difference, and clears it. The
 * second adds them up in order. A lane that refers to no other gets the stride
 * 0, and so is its difference from its own cleared self.
 */
#include "../arch/x86/avx2.h"
#include "fields.h"

#define COUNT_BITS (ZD_LANE_INDEX_BITS + 1)
#define ONE(list) BIT_ULL(COUNT_BITS *(list))

/* From 28 bits to four characters, in a lane or in a vector of them. */
#define SPREAD_TEXT(bits)                            \
	(((bits)&0x7f) | ((bits) << 1 & 0x7f << 8) | \
	 ((bits) << 2 & 0x7f << 16) | ((bits) << 3 & 0x7f << 24))

void zd_lanes_count(struct zd_lanes *lanes)
{
	static const u64 entries[ZD_LANE_KINDS] = {
		[ZD_LANE_WHOLE] = ONE(ZD_LIST_WHOLE),
		[ZD_LANE_TEXT] = ONE(ZD_LIST_TEXT),
		[ZD_LANE_NEAR] = ONE(ZD_LIST_NEAR),
		[ZD_LANE_FAR] = ONE(ZD_LIST_FAR),
		[ZD_LANE_STRIDE_NEAR] =
			ONE(ZD_LIST_STRIDES) + ONE(ZD_LIST_NEAR),
		[ZD_LANE_STRIDE_FAR] = ONE(ZD_LIST_STRIDES) + ONE(ZD_LIST_FAR),
		[ZD_LANE_STRIDE_EQUAL] = ONE(ZD_LIST_STRIDES),
	};
	u64 counts = 0;
	u32 i;

	for (i = 0; i < lanes->exception_count; i++)
		counts += entries[lanes->kinds[i] % ZD_LANE_KINDS];
	for (i = 0; i < ZD_LANE_LISTS; i++, counts >>= COUNT_BITS)
		lanes->counts[i] = counts & (BIT(COUNT_BITS) - 1);
}

/**
 * struct action - what a lane does; the masks are all ones or zero
 * @list: where its value is
 * @valued: it takes that value
 * @jumps: it takes a new stride
 * @relative: it refers to the lane a stride back
 */
struct action {
	u8 list;
	s8 valued;
	s8 jumps;
	s8 relative;
};

/* For each kind, and last for a lane that is no exception. */
static const struct action actions[ZD_LANE_KINDS + 1] = {
	[ZD_LANE_WHOLE] = { ZD_LIST_WHOLE, -1, 0, 0 },
	[ZD_LANE_TEXT] = { ZD_LIST_TEXT, -1, 0, 0 },
	[ZD_LANE_NEAR] = { ZD_LIST_NEAR, -1, 0, -1 },
	[ZD_LANE_FAR] = { ZD_LIST_FAR, -1, 0, -1 },
	[ZD_LANE_STRIDE_NEAR] = { ZD_LIST_NEAR, -1, -1, -1 },
	[ZD_LANE_STRIDE_FAR] = { ZD_LIST_FAR, -1, -1, -1 },
	[ZD_LANE_STRIDE_EQUAL] = { 0, 0, -1, -1 },
	[ZD_LANE_KINDS] = { 0, 0, 0, -1 },
};

static bool spread_lists(struct zd_lanes *lanes, u8 *out, u32 count)
{
	const u32 *strides = lanes->lists[ZD_LIST_STRIDES],
		  *kinds = lanes->kinds;
	u32 *texts = lanes->lists[ZD_LIST_TEXT], stride = ZD_FIRST_STRIDE, i;
	const u32 *next[ZD_LANE_LISTS];
	bool bad = false;

	for (i = 0; i < lanes->counts[ZD_LIST_TEXT]; i++)
		texts[i] = SPREAD_TEXT(texts[i]);
	for (i = 0; i < ZD_LANE_LISTS; i++)
		next[i] = lanes->lists[i];
	for (i = 0; i < count; i++) {
		u32 exception = lanes->exceptions[i / 32] >> i % 32 & 1;
		const struct action *action =
			&actions[*kinds % ZD_LANE_KINDS * exception +
				 ZD_LANE_KINDS * !exception];

		kinds += exception;
		lanes->differences[i] = *next[action->list] & action->valued;
		next[action->list] -= action->valued;
		stride ^= (stride ^ *strides) & action->jumps;
		strides -= action->jumps;
		lanes->strides[i] = stride & action->relative;
		bad |= stride - 1 >= i + ZD_FIRST_STRIDE;
	}
	memset(out, 0, 4 * count);
	return !bad;
}

#ifdef ZD_HAVE_AVX2
/* For each mask of 8 bits, the number of set bits below each, a nibble each. */
#define RANKS1(x) (x), (x) + 0x11111110
#define RANKS2(x) RANKS1(x), RANKS1((x) + 0x11111100)
#define RANKS3(x) RANKS2(x), RANKS2((x) + 0x11111000)
#define RANKS4(x) RANKS3(x), RANKS3((x) + 0x11110000)
#define RANKS5(x) RANKS4(x), RANKS4((x) + 0x11100000)
#define RANKS6(x) RANKS5(x), RANKS5((x) + 0x11000000)
#define RANKS7(x) RANKS6(x), RANKS6((x) + 0x10000000)
static const u32 ranks[256] = { RANKS7(0), RANKS7(0) };

/* Deal a list's next entries to the @wanted lanes; the others get 0. */
static __always_inline __zd_avx2 zd_u32x8 deal(const u32 **next,
					       zd_s32x8 wanted)
{
	zd_u32x8 entries = *(const zd_u32x8 *)*next;
	u32 mask = zd_lane_mask(wanted);

	*next += __builtin_popcount(mask);
	return zd_permute_by_nibbles(entries, ranks[mask]) & (zd_u32x8)wanted;
}

static __zd_avx2 bool spread_lists_avx2(struct zd_lanes *lanes, u8 *out,
					u32 count)
{
	const zd_u32x8 lane_bits = { 1, 2, 4, 8, 16, 32, 64, 128 };
	const u32 *wholes = lanes->lists[ZD_LIST_WHOLE];
	const u32 *texts = lanes->lists[ZD_LIST_TEXT];
	const u32 *nears = lanes->lists[ZD_LIST_NEAR];
	const u32 *fars = lanes->lists[ZD_LIST_FAR];
	const u32 *strides = lanes->lists[ZD_LIST_STRIDES],
		  *kinds = lanes->kinds;
	zd_u32x8 reach = (zd_u32x8){ 0, 1, 2, 3, 4, 5, 6, 7 } + ZD_FIRST_STRIDE;
	zd_u32x8 margin = {};
	size_t i;

	for (i = 0; i < lanes->counts[ZD_LIST_TEXT]; i += 8) {
		zd_u32x8 *text = (zd_u32x8 *)&lanes->lists[ZD_LIST_TEXT][i];

		*text = SPREAD_TEXT(*text);
	}

	/* Lanes before the first new stride look one entry before the list. */
	lanes->lists[ZD_LIST_STRIDES - 1][ARRAY_SIZE(lanes->lists[0]) - 1] =
		ZD_FIRST_STRIDE;
	for (i = 0; i < count; i += 8, reach += 8) {
		u32 bits = ((const u8 *)lanes->exceptions)[i / 8];
		zd_s32x8 exception = (bits & lane_bits) == lane_bits;
		zd_s32x8 kind = (zd_s32x8)deal(&kinds, exception) &
				(ZD_LANE_KINDS - 1);
		zd_s32x8 jumps = kind > ZD_LANE_FAR;
		zd_s32x8 absolute = exception & (kind < ZD_LANE_NEAR);
		zd_u32x8 stride =
			zd_permute_by_nibbles(*(const zd_u32x8 *)(strides - 1),
					      ranks[zd_lane_mask(jumps)]);

		stride = (stride & ~(zd_u32x8)jumps) | deal(&strides, jumps);
		margin |= (reach - stride) | (stride - 1);
		*(zd_u32x8 *)&lanes->strides[i] = stride & ~(zd_u32x8)absolute;
		*(zd_u32x8 *)&lanes->differences[i] =
			deal(&wholes, kind == ZD_LANE_WHOLE) |
			deal(&texts, kind == ZD_LANE_TEXT) |
			deal(&nears, (kind == ZD_LANE_NEAR) |
					     (kind == ZD_LANE_STRIDE_NEAR)) |
			deal(&fars, (kind == ZD_LANE_FAR) |
					    (kind == ZD_LANE_STRIDE_FAR));
		*(zd_u32x8 *)(out + 4 * i) = (zd_u32x8){};
	}
	return !zd_lane_mask((zd_s32x8)margin);
}
#endif

static __always_inline void add_up(const struct zd_lanes *lanes, u8 *out,
				   size_t i)
{
	u32 back = get_unaligned_le32(out + 4 * (long)(i - lanes->strides[i]));

	put_unaligned_le32(back + lanes->differences[i], out + 4 * i);
}

bool zd_lanes_rebuild(struct zd_lanes *lanes, u8 *out, u32 count, bool vector)
{
	size_t i;

	/* Entries past a list's end are masked off, but must not be stale. */
	memset(&lanes->kinds[lanes->exception_count], 0, 8 * sizeof(u32));
	for (i = 0; i < ZD_LANE_LISTS; i++)
		memset(&lanes->lists[i][lanes->counts[i]], 0, 8 * sizeof(u32));
	if (!ZD_TWIN(vector, spread_lists, lanes, out, count))
		return false;

	for (i = 0; i + 4 <= count; i += 4) {
		add_up(lanes, out, i);
		add_up(lanes, out, i + 1);
		add_up(lanes, out, i + 2);
		add_up(lanes, out, i + 3);
	}
	for (; i < count; i++)
		add_up(lanes, out, i);
	return true;
}
