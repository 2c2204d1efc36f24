/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of common/lz.h, for templates that are included after this. */
#ifndef ZD_X86_LZ_H
#define ZD_X86_LZ_H

#include "../../common/lz.h"
#include "avx2.h"

static inline __zd_avx2 u32 zd_equal_bytes_avx2(const u8 *p, size_t offset)
{
	return zd_byte_mask(*(const zd_u8x32 *)p ==
			    *(const zd_u8x32 *)(p - offset));
}

static inline __zd_avx2 u32 zd_equal_run_avx2(const u8 *p, size_t offset)
{
	return __builtin_ia32_tzcnt_u32(~zd_equal_bytes_avx2(p, offset));
}

static inline __zd_avx2 void zd_copy_literals_avx2(u8 *to, const u8 *from,
						   size_t len)
{
	size_t pos;

	*(zd_u8x32 *)to = *(const zd_u8x32 *)from;
	for (pos = 32; unlikely(pos < len); pos += 32)
		*(zd_u8x32 *)(to + pos) = *(const zd_u8x32 *)(from + pos);
}

static inline __zd_avx2 void zd_copy_match_avx2(u8 *to, size_t offset,
						size_t len)
{
	if (likely(offset >= len) || offset >= 32)
		zd_copy_literals_avx2(to, to - offset, len);
	else
		zd_copy_match(to, offset, len);
}

static inline __zd_avx2 u32 zd_linked_bits_avx2(const u16 *offsets)
{
	const zd_s16x16 *lanes = (const zd_s16x16 *)offsets;

	return ~zd_byte_mask(
		__builtin_ia32_permdi256((zd_s64x4)__builtin_ia32_packsswb256(
						 lanes[0] == 0, lanes[1] == 0),
					 0xd8));
}

#define zd_linked_bits zd_linked_bits_avx2
#define zd_equal_bytes zd_equal_bytes_avx2
#define zd_equal_run zd_equal_run_avx2
#define zd_copy_literals zd_copy_literals_avx2
#define zd_copy_match zd_copy_match_avx2

#endif /* ZD_X86_LZ_H */
