/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AVX2 types and helpers. The kernel has no immintrin.h, so these rest on the
 * vector extensions and builtins that GCC and Clang share.
 */
#ifndef ZD_AVX2_H
#define ZD_AVX2_H

#include "../../common/bits.h"

#ifdef ZD_X86_AVX2

/* Marks a function that may run only between zd_vector_begin() and _end(). */
#define __zd_avx2 __attribute__((__target__("avx2,bmi,bmi2,lzcnt,popcnt")))

/* Inline all callees, so that a template is compiled for AVX2 as well. */
#define __zd_flatten __attribute__((__flatten__))

/* Only byte alignment is assumed, so any pointer may be cast to one of these. */
#define __zd_vector(bytes) \
	__attribute__((__vector_size__(bytes), __aligned__(1), __may_alias__))

typedef char zd_charx32 __zd_vector(32);
typedef s8 zd_s8x32 __zd_vector(32);
typedef u8 zd_u8x32 __zd_vector(32);
typedef s16 zd_s16x16 __zd_vector(32);
typedef u16 zd_u16x16 __zd_vector(32);
typedef s32 zd_s32x8 __zd_vector(32);
typedef u32 zd_u32x8 __zd_vector(32);
typedef s64 zd_s64x4 __zd_vector(32);
typedef u64 zd_u64x4 __zd_vector(32);

/* The top bit of each byte, such as the result of a comparison. */
#define zd_byte_mask(v) ((u32)__builtin_ia32_pmovmskb256((zd_charx32)(v)))

/*
 * The bytes of @b where those of @mask are all ones, and of @a where they are 0.
 * GCC 12 folds the builtin wrongly under the kernel's -funsigned-char.
 */
static __always_inline __zd_avx2 zd_u8x32 zd_blend(zd_u8x32 a, zd_u8x32 b,
						   zd_u8x32 mask)
{
	zd_u8x32 blend;

	asm("vpblendvb %3, %2, %1, %0"
	    : "=x"(blend)
	    : "x"(a), "x"(b), "x"(mask));
	return blend;
}

/* Move each byte to the next higher lane. Byte 0 gets the old byte 15. */
static __always_inline __zd_avx2 zd_u8x32 zd_shift_up_one_byte(zd_u8x32 v)
{
	zd_u8x32 low = (zd_u8x32)__builtin_ia32_permdi256((zd_s64x4)v, 0x44);

#ifdef __clang__
	return (zd_u8x32)__builtin_ia32_palignr256((zd_charx32)v,
						   (zd_charx32)low, 15);
#else
	return (zd_u8x32)__builtin_ia32_palignr256((zd_s64x4)v, (zd_s64x4)low,
						   8 * 15);
#endif
}

/* The top bit of each 32-bit lane. */
static __always_inline __zd_avx2 u32 zd_lane_mask(zd_s32x8 v)
{
	u32 mask;

	asm("vmovmskps %1, %0" : "=r"(mask) : "x"(v));
	return mask;
}

/* Lane i of the result is the lane of @v that nibble i of @nibbles names. */
static __always_inline __zd_avx2 zd_u32x8 zd_permute_by_nibbles(zd_u32x8 v,
								u32 nibbles)
{
	zd_u32x8 from = ((zd_u32x8){} + nibbles) >>
			(zd_u32x8){ 0, 4, 8, 12, 16, 20, 24, 28 };

	return (zd_u32x8)__builtin_ia32_permvarsi256((zd_s32x8)v,
						     (zd_s32x8)from);
}

typedef char zd_charx16 __zd_vector(16);
typedef u8 zd_u8x16 __zd_vector(16);

/*
 * Byte i of the result is the byte that byte i of @from names, within the same
 * half of @v. A negative index gives 0.
 */
#define zd_shuffle(v, from)                                  \
	((zd_u8x32)__builtin_ia32_pshufb256((zd_charx32)(v), \
					    (zd_charx32)(from)))

/* The sum of the bytes in each 64-bit lane. */
#define zd_sum_bytes(v) \
	((zd_s64x4)__builtin_ia32_psadbw256((zd_charx32)(v), (zd_charx32){}))

/* 0xff in the byte of each bit of @bits that is set. */
static __always_inline __zd_avx2 zd_u8x32 zd_spread_bits(u32 bits)
{
	const zd_u64x4 byte_of = { 0, ZD_EACH_BYTE(1), ZD_EACH_BYTE(2),
				   ZD_EACH_BYTE(3) };
	const zd_u8x32 bit_of = (zd_u8x32)((zd_u64x4){} + 0x8040201008040201);

	return (zd_u8x32)((zd_shuffle((zd_u32x8){} + bits, byte_of) & bit_of) ==
			  bit_of);
}

/* The 16 bytes at @low, and those at @high. */
static __always_inline __zd_avx2 zd_u8x32 zd_load_halves(const void *low,
							 const void *high)
{
	zd_u8x32 v;

	asm("vinserti128 $1, %2, %t1, %0"
	    : "=x"(v)
	    : "x"(*(const zd_u8x16 *)low), "m"(*(const zd_u8x16 *)high));
	return v;
}

/* The 16 bytes at @p, a lane each. */
static __always_inline __zd_avx2 zd_s16x16 zd_widen_bytes(const u8 *p)
{
	zd_s16x16 v;

	asm("vpmovzxbw %1, %0" : "=x"(v) : "m"(*(const zd_u8x16 *)p));
	return v;
}

/* @a - @b, or 0 where that would be negative. */
static __always_inline __zd_avx2 zd_u16x16 zd_subtract_to_zero(zd_u16x16 a,
							       zd_u16x16 b)
{
	asm("vpsubusw %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
	return a;
}

/* The two compilers have no builtin in common for these. */
static __always_inline __zd_avx2 zd_s32x8 zd_min_s32(zd_s32x8 a, zd_s32x8 b)
{
	asm("vpminsd %1, %0, %0" : "+x"(a) : "x"(b));
	return a;
}

static __always_inline __zd_avx2 zd_s32x8 zd_max_s32(zd_s32x8 a, zd_s32x8 b)
{
	asm("vpmaxsd %1, %0, %0" : "+x"(a) : "x"(b));
	return a;
}

#endif

#endif /* ZD_AVX2_H */
