// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding strides, and sorting the exceptions into their lists.
 *
 * What a lane holds cannot be predicted, and a wrong guess costs the processor
 * more than all the work on a lane. So no loop here branches on it.
 */
#include "../arch/x86/avx2.h"
#include "fields.h"

/* A near difference is at least -NEAR_REACH and below NEAR_REACH; far alike. */
#define NEAR_REACH 128
#define FAR_BITS 14
#define FAR_REACH (1U << FAR_BITS)

#define HASH_FACTOR 0x9e3779b1

/* Return: @a < @b ? @below : @otherwise, which compilers would branch on. */
static __always_inline u32 pick(u32 a, u32 b, u32 below, u32 otherwise)
{
#ifdef ZD_HAVE_AVX2
	asm("cmp %[b], %[a]\n\t"
	    "cmovb %[below], %[result]"
	    : [result] "+r"(otherwise)
	    : [a] "r"(a), [b] "ri"(b), [below] "r"(below)
	    : "cc");
	return otherwise;
#else
	return a < b ? below : otherwise;
#endif
}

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
		u32 hash = lane * HASH_FACTOR, upper = lane >> FAR_BITS;
		u32 equal = exchange(last_equal, hash,
				     (hash << ZD_LANE_INDEX_BITS) + i);
		u32 close = exchange(last_close, upper * HASH_FACTOR,
				     (upper << FAR_BITS) + i);
		u32 tolerated = pick(close, i, FAR_REACH - 1, U32_MAX);
		u32 back = get_unaligned_le32(in - 4 + 4 * (long)(i - gap));

		tolerated = pick(equal, i, 0, tolerated) | -(u32)!lane;
		gap = pick(tolerated, lane ^ back, pick(equal, i, equal, close),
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
		bool large = difference + FAR_REACH >= 2 * FAR_REACH;

		size = !!difference +
		       (difference + NEAR_REACH >= 2 * NEAR_REACH) + large +
		       (large & ((lane & ZD_LANE_NOT_TEXT) == 0));
		size *= !!lane;
		append(lanes->kinds, &exceptions, kinds[jumps][size],
		       exception);
		append(lanes->lists[ZD_LIST_STRIDES], &strides,
		       lanes->strides[1 + i], jumps);
		append(lanes->lists[lists[size]], &counts[lists[size]],
		       pick(size, 3, difference, lane), size);
		mask = mask >> 1 | (u32)exception << 31;
		lanes->exceptions[i / 32] = mask >> (31 - i % 32);
	}
	lanes->exception_count = exceptions;
	counts[ZD_LIST_STRIDES] = strides;
}

#ifdef ZD_HAVE_AVX2
/* For each mask of 8 bits, the places of its set bits, a nibble each. */
#define PLACES1(x) (x), (x) << 4
#define PLACES2(x) PLACES1(x), PLACES1((x) << 4 | 1)
#define PLACES3(x) PLACES2(x), PLACES2((x) << 4 | 2)
#define PLACES4(x) PLACES3(x), PLACES3((x) << 4 | 3)
#define PLACES5(x) PLACES4(x), PLACES4((x) << 4 | 4)
#define PLACES6(x) PLACES5(x), PLACES5((x) << 4 | 5)
#define PLACES7(x) PLACES6(x), PLACES6((x) << 4 | 6)
static const u32 places[256] = { PLACES7(0), PLACES7(7) };

static __always_inline __zd_avx2 void append_avx2(u32 **end, zd_u32x8 values,
						  u8 wanted)
{
	*(zd_u32x8 *)*end = zd_permute_by_nibbles(values, places[wanted]);
	*end += __builtin_popcount(wanted);
}

static __always_inline __zd_avx2 zd_s32x8 within(zd_u32x8 difference, s32 reach)
{
	return ((zd_s32x8)difference >= -reach) &
	       ((zd_s32x8)difference < reach);
}

static __zd_avx2 void sort_lanes_avx2(struct zd_lanes *lanes, const u8 *in,
				      u32 count)
{
	u32 *wholes = lanes->lists[ZD_LIST_WHOLE];
	u32 *texts = lanes->lists[ZD_LIST_TEXT];
	u32 *nears = lanes->lists[ZD_LIST_NEAR];
	u32 *fars = lanes->lists[ZD_LIST_FAR];
	u32 *strides = lanes->lists[ZD_LIST_STRIDES], *kinds = lanes->kinds;
	size_t i;

	/* Fill the last vector with lanes that are no exceptions. */
	for (i = count; i % 8; i++) {
		lanes->differences[i] = 0;
		lanes->strides[1 + i] = lanes->strides[i];
	}
	memset(lanes->exceptions, 0, sizeof(lanes->exceptions));
	for (i = 0; i < count; i += 8) {
		zd_u32x8 lane = *(const zd_u32x8 *)(in + 4 * i);
		zd_u32x8 difference = *(zd_u32x8 *)(lanes->differences + i);
		zd_u32x8 stride = *(zd_u32x8 *)(lanes->strides + 1 + i);
		zd_s32x8 jumps = stride != *(zd_u32x8 *)(lanes->strides + i);
		zd_s32x8 equal = difference == 0, zero = lane == 0;
		zd_s32x8 near = within(difference, NEAR_REACH);
		zd_s32x8 close = within(difference, FAR_REACH);
		zd_s32x8 text = (lane & ZD_LANE_NOT_TEXT) == 0;
		zd_s32x8 valued = ~(equal | zero), kind;
		u32 exceptions = zd_lane_mask(jumps | ~equal);

		/* A comparison gives -1, and the kinds are in this order. */
		kind = (close &
			(ZD_LANE_FAR + near + (jumps & 2) + (equal & 2))) |
		       (~close & (ZD_LANE_WHOLE - text));
		((u8 *)lanes->exceptions)[i / 8] = exceptions;
		append_avx2(&kinds, (zd_u32x8)(kind & ~zero), exceptions);
		append_avx2(&strides, stride, zd_lane_mask(jumps));
		append_avx2(&nears, difference, zd_lane_mask(valued & near));
		append_avx2(&fars, difference,
			    zd_lane_mask(valued & close & ~near));
		append_avx2(&texts, lane, zd_lane_mask(valued & ~close & text));
		append_avx2(&wholes, lane, zd_lane_mask(~close & ~text));
	}
	lanes->exception_count = kinds - lanes->kinds;
	lanes->counts[ZD_LIST_WHOLE] = wholes - lanes->lists[ZD_LIST_WHOLE];
	lanes->counts[ZD_LIST_TEXT] = texts - lanes->lists[ZD_LIST_TEXT];
	lanes->counts[ZD_LIST_NEAR] = nears - lanes->lists[ZD_LIST_NEAR];
	lanes->counts[ZD_LIST_FAR] = fars - lanes->lists[ZD_LIST_FAR];
	lanes->counts[ZD_LIST_STRIDES] =
		strides - lanes->lists[ZD_LIST_STRIDES];
}
#endif

static u32 squeeze_text(u32 lane)
{
	lane -= (lane & 0x7f007f00) >> 1;
	return (lane & 0x3fff) | lane >> 16 << 14;
}

void zd_lanes_sort(struct zd_lanes *lanes, const u8 *in, u32 count, bool vector)
{
	u32 *texts = lanes->lists[ZD_LIST_TEXT], i;

	find_strides(lanes, in, count);
	ZD_TWIN(vector, sort_lanes, lanes, in, count);
	for (i = 0; i < lanes->counts[ZD_LIST_TEXT]; i++)
		texts[i] = squeeze_text(texts[i]);
}
