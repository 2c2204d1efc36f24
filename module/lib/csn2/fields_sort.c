// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding strides, and sorting the exceptions into their lists.
 *
 * What a lane holds cannot be predicted, and a wrong guess costs the processor
 * more than all the work on a lane. So no loop here branches on it.
 */
#include "../common/bits.h"
#include "fields.h"

#define HASH_FACTOR 0x9e3779b1

/*
 * A table entry is a lane's index under the rest of its key. So two entries
 * differ by less than the index if and only if their keys are equal, and the
 * difference is then the stride. Return: that difference, less one.
 */
static __always_inline u32 exchange(u32 *table, u32 hash, u32 entry)
{
	u32 *slot = &table[hash >> (32 - ZD_LANE_INDEX_BITS)];
	u32 gap = entry - *slot - 1;

	*slot = entry;
	return gap;
}

/*
 * The stride stays as long as it serves. If not, it goes to the last equal lane,
 * or else to the last with the same upper bits. Zero has a kind of its own.
 */
static noinline void find_strides(struct zd_lanes *lanes, const u8 *in,
				  u32 count)
{
	/* The lists are not yet in use. */
	u32 *last_equal = lanes->lists[0], *last_close = lanes->lists[1];
	u32 gap = ZD_FIRST_STRIDE - 1;
	size_t i;

	memset(last_equal, U8_MAX, ZD_MAX_LANES * sizeof(u32));
	memset(last_close, U8_MAX, ZD_MAX_LANES * sizeof(u32));
	lanes->strides[0] = ZD_FIRST_STRIDE;
	for (i = 0; i < count; i++) {
		u32 lane = get_unaligned_le32(in + 4 * i);
		u32 hash = lane * HASH_FACTOR, upper = lane >> ZD_FAR_BITS;
		u32 equal = exchange(last_equal, hash,
				     (hash << ZD_LANE_INDEX_BITS) + i);
		u32 close = exchange(last_close, upper * HASH_FACTOR,
				     (upper << ZD_FAR_BITS) + i);
		u32 tolerated =
			zd_select_below(close, i, ZD_FAR_REACH - 1, U32_MAX);
		u32 back = get_unaligned_le32(in - 4 + 4 * (long)(i - gap));

		tolerated = zd_select_below(equal, i, 0, tolerated) |
			    -(u32)!lane;
		gap = zd_select_below(tolerated, lane ^ back,
				      zd_select_below(equal, i, equal, close),
				      gap);
		lanes->strides[1 + i] = gap + 1;
		lanes->differences[i] =
			lane - get_unaligned_le32(in - 4 + 4 * (long)(i - gap));
	}
}

/* Write the next entry of a list in any case, and keep it if @wanted. */
static __always_inline void append(u32 *list, u32 *count, u32 value,
				   bool wanted)
{
	list[*count] = value;
	*count += wanted;
}

static void sort_lanes(struct zd_lanes *lanes, const u8 *in, u32 count)
{
	/* By the size of the difference: none, near, far, more, more in text. */
	static const u8 kinds[2][5] = {
		{ ZD_LANE_ZERO, ZD_LANE_NEAR, ZD_LANE_FAR, ZD_LANE_WHOLE,
		  ZD_LANE_TEXT },
		{ ZD_LANE_STRIDE_EQUAL, ZD_LANE_STRIDE_NEAR,
		  ZD_LANE_STRIDE_FAR },
	};
	static const u8 lists[5] = { ZD_LIST_NEAR, ZD_LIST_NEAR, ZD_LIST_FAR,
				     ZD_LIST_WHOLE, ZD_LIST_TEXT };
	u32 *counts = lanes->counts, exceptions = 0, strides = 0, mask = 0, i;

	memset(lanes->counts, 0, sizeof(lanes->counts));
	for (i = 0; i < count; i++) {
		u32 lane = get_unaligned_le32(in + 4 * i);
		u32 difference = lanes->differences[i], size;
		bool jumps = lanes->strides[1 + i] != lanes->strides[i];
		bool exception = jumps | (difference != 0);
		bool large = difference + ZD_FAR_REACH >= 2 * ZD_FAR_REACH;

		size = !!difference +
		       (difference + ZD_NEAR_REACH >= 2 * ZD_NEAR_REACH) +
		       large + (large & ((lane & ZD_LANE_NOT_TEXT) == 0));
		size *= !!lane;
		append(lanes->kinds, &exceptions, kinds[jumps][size],
		       exception);
		append(lanes->lists[ZD_LIST_STRIDES], &strides,
		       lanes->strides[1 + i], jumps);
		append(lanes->lists[lists[size]], &counts[lists[size]],
		       zd_select_below(size, 3, difference, lane), size);
		mask = mask >> 1 | (u32)exception << 31;
		lanes->exceptions[i / 32] = mask >> (31 - i % 32);
	}
	lanes->exception_count = exceptions;
	counts[ZD_LIST_STRIDES] = strides;
}

static u32 squeeze_text(u32 lane)
{
	lane -= (lane & 0x7f007f00) >> 1;
	return (lane & 0x3fff) | lane >> 16 << 14;
}

void zd_lanes_sort(struct zd_lanes *lanes, const u8 *in, u32 count, bool vector)
{
	u32 *texts = lanes->lists[ZD_LIST_TEXT], i;

	find_strides(lanes, in, count);
	ZD_DISPATCH(vector, sort_lanes, lanes, in, count);
	for (i = 0; i < lanes->counts[ZD_LIST_TEXT]; i++)
		texts[i] = squeeze_text(texts[i]);
}
