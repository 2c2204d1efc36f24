/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * NEON helpers, in plain Armv8.0. A "flag" is a lane that is all ones or all
 * zeros, as a comparison leaves it; as a number it is -1 or 0.
 */
#ifndef ZD_NEON_H
#define ZD_NEON_H

#include "../../common/bits.h"

#ifdef ZD_ARM64_NEON
#ifdef __KERNEL__
/*
 * This brings in the compiler's <stdint.h>, whose 64-bit types are long, while
 * the kernel's are long long. Not every kernel's header reconciles the two, so
 * the compiler's get other names.
 */
#define int64_t zd_neon_s64
#define uint64_t zd_neon_u64
#include <asm/neon-intrinsics.h>
#undef int64_t
#undef uint64_t
#else
#include <arm_neon.h>
#endif

/* Inline all callees, so that a template's steps share their constants. */
#define __zd_flatten __attribute__((__flatten__))

/* Each lane's bit in a mask of 8 lanes. */
#define ZD_LANE_BITS ((uint8x16_t)vdupq_n_u64(0x8040201008040201))

/* Each lane's number. */
#define ZD_LANES \
	((uint8x16_t){ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 })

/* A bit for each of 32 flags. */
static __always_inline u32 zd_flag_bits(uint8x16_t low, uint8x16_t high)
{
	uint8x16_t sums = vpaddq_u8(low & ZD_LANE_BITS, high & ZD_LANE_BITS);

	sums = vpaddq_u8(sums, sums);
	return vgetq_lane_u32((uint32x4_t)vpaddq_u8(sums, sums), 0);
}

/* How many of 32 flags are set. */
static __always_inline u32 zd_flags_set(uint8x16_t low, uint8x16_t high)
{
	return vaddvq_u8(-(low + high));
}

/* The first of 32 flags that is clear, or 32. */
static __always_inline u32 zd_first_clear(uint8x16_t low, uint8x16_t high)
{
	return vminvq_u8(
		vminq_u8(vminq_u8(low | ZD_LANES, high | (ZD_LANES + 16)),
			 vdupq_n_u8(32)));
}

/* Flag the 16 bytes at @p that equal those @offset before. */
static __always_inline uint8x16_t zd_equal_16(const u8 *p, size_t offset)
{
	return vceqq_u8(vld1q_u8(p), vld1q_u8(p - offset));
}

/* Flag the bytes from the space to 127. */
static __always_inline uint8x16_t zd_printable(uint8x16_t bytes)
{
	return vcgeq_s8((int8x16_t)bytes, vdupq_n_s8(' '));
}

/*
 * For each lane, how many of @flags are set up to and including its own, less 1.
 * If the flagged lanes take the entries of a list in turn, that is the index of
 * the latest entry. It is 255 before the first, which no table look-up finds.
 */
static __always_inline uint8x16_t zd_latest_entries(uint8x16_t flags)
{
	const uint8x16_t zero = {};

	flags += vextq_u8(zero, flags, 15);
	flags += vextq_u8(zero, flags, 14);
	flags += vextq_u8(zero, flags, 12);
	flags += vextq_u8(zero, flags, 8);
	return ~flags;
}

/* How many entries those lanes take. */
static __always_inline size_t zd_entries_taken(uint8x16_t latest)
{
	return vgetq_lane_s8((int8x16_t)latest, 15) + 1L;
}

/* Without the optional CSSC extension, only the vector unit counts bits. */
static __always_inline u32 zd_count_bits_neon(u32 bits)
{
	return vaddv_u8(vcnt_u8(vcreate_u8(bits)));
}

#define zd_count_bits zd_count_bits_neon
#endif

#endif /* ZD_NEON_H */
