/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sorts the fields of records into lists that each have a narrow range.
 *
 * Memory is read as lanes of 32 bits. Each lane is compared with the one a
 * stride back, and is often equal to it. The others are exceptions: each has a
 * kind, may set a new stride, and may add a value to one of the lists.
 */
#ifndef ZD_FIELDS_H
#define ZD_FIELDS_H

#include "csn.h"

#define ZD_LANE_INDEX_BITS 10
#define ZD_MAX_LANES (1U << ZD_LANE_INDEX_BITS)

/* The first stride, and so the number of lanes before the first that are read. */
#define ZD_FIRST_STRIDE 2

/* Set in a lane unless it is four 7-bit characters. */
#define ZD_LANE_NOT_TEXT 0x80808080

/* From 28 bits to four characters, in a lane or in a vector of them. */
#define ZD_SPREAD_TEXT(bits)                         \
	(((bits)&0x7f) | ((bits) << 1 & 0x7f << 8) | \
	 ((bits) << 2 & 0x7f << 16) | ((bits) << 3 & 0x7f << 24))

/* A near difference is at least -ZD_NEAR_REACH and below ZD_NEAR_REACH; far alike. */
#define ZD_NEAR_REACH 128
#define ZD_FAR_BITS 14
#define ZD_FAR_REACH (1U << ZD_FAR_BITS)

enum zd_lane_kind {
	ZD_LANE_ZERO,
	ZD_LANE_WHOLE,
	ZD_LANE_TEXT,
	ZD_LANE_NEAR,
	ZD_LANE_FAR,
	ZD_LANE_STRIDE_NEAR,
	ZD_LANE_STRIDE_FAR,
	ZD_LANE_STRIDE_EQUAL,
	ZD_LANE_KINDS,
};

enum zd_lane_list {
	ZD_LIST_WHOLE,
	ZD_LIST_TEXT,
	ZD_LIST_NEAR,
	ZD_LIST_FAR,
	ZD_LIST_STRIDES,
	ZD_LANE_LISTS,
};

/**
 * struct zd_lanes - lanes, sorted
 * @exceptions: a bit for each lane, set for an exception
 * @exception_count: how many are set
 * @counts: the length of each list
 * @kinds: the kind of each exception
 * @lists: whole lanes; text lanes, in 28 bits; small and larger differences
 *	from the lane a stride back; and new strides
 * @strides: working space: the first stride, then that of each lane
 * @differences: working space: each lane less the one a stride back
 */
struct zd_lanes {
	u32 exceptions[ZD_MAX_LANES / 32];
	u32 exception_count;
	u32 counts[ZD_LANE_LISTS];
	u32 kinds[ZD_MAX_LANES + ZD_CSN_SLACK] __aligned(32);
	u32 lists[ZD_LANE_LISTS][ZD_MAX_LANES + ZD_CSN_SLACK];
	u32 differences[ZD_MAX_LANES];
	u32 strides[1 + ZD_MAX_LANES];
};

/* Sort the @count lanes at @in. Up to seven more are read. */
void zd_lanes_sort(struct zd_lanes *lanes, const u8 *in, u32 count,
		   bool vector);

/* Set the lists' lengths from the kinds, of which the low three bits count. */
void zd_lanes_count(struct zd_lanes *lanes);

/**
 * zd_lanes_rebuild() - undo zd_lanes_sort()
 * @lanes: any exceptions below @count, with as many kinds and list entries
 * @out: where the lanes go; up to seven more are overwritten
 * @count: their number
 * @vector: vector code may be used
 *
 * Return: false for a stride that is 0 or reaches too far back.
 */
bool zd_lanes_rebuild(struct zd_lanes *lanes, u8 *out, u32 count, bool vector);

#endif /* ZD_FIELDS_H */
