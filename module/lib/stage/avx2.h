/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AVX2 types and helpers. The kernel has no immintrin.h, so these rest on the
 * vector extensions and builtins that GCC and Clang share.
 */
#ifndef ZD_AVX2_H
#define ZD_AVX2_H

#include "../platform.h"

#ifdef ZD_HAVE_AVX2

/* Only byte alignment is assumed, so any pointer may be cast to one of these. */
#define __zd_vector(bytes) \
	__attribute__((__vector_size__(bytes), __aligned__(1), __may_alias__))

typedef char zd_charx32 __zd_vector(32);
typedef u8 zd_u8x32 __zd_vector(32);
typedef s16 zd_s16x16 __zd_vector(32);
typedef u16 zd_u16x16 __zd_vector(32);
typedef s32 zd_s32x8 __zd_vector(32);
typedef u32 zd_u32x8 __zd_vector(32);
typedef s64 zd_s64x4 __zd_vector(32);
typedef u64 zd_u64x4 __zd_vector(32);

/* The top bit of each byte, such as the result of a comparison. */
#define zd_byte_mask(v) ((u32)__builtin_ia32_pmovmskb256((zd_charx32)(v)))

/* The bytes of @b where those of @mask have their top bit set, else of @a. */
#define zd_blend(a, b, mask)                   \
	((zd_u8x32)__builtin_ia32_pblendvb256( \
		(zd_charx32)(a), (zd_charx32)(b), (zd_charx32)(mask)))

/* Move each byte to the next higher place. Byte 0 gets the old byte 15. */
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

#endif

#endif /* ZD_AVX2_H */
