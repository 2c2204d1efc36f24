/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of common/lz.h, for templates that are included after this. */
#ifndef ZD_ARM64_LZ_H
#define ZD_ARM64_LZ_H

#include "../../common/lz.h"
#include "neon.h"

static __always_inline u32 zd_equal_bytes_neon(const u8 *p, size_t offset)
{
	return zd_flag_bits(zd_equal_16(p, offset),
			    zd_equal_16(p + 16, offset));
}

static __always_inline u32 zd_equal_run_neon(const u8 *p, size_t offset)
{
	return zd_first_clear(zd_equal_16(p, offset),
			      zd_equal_16(p + 16, offset));
}

static __always_inline void zd_copy_32(u8 *to, const u8 *from)
{
	uint8x16_t low = vld1q_u8(from), high = vld1q_u8(from + 16);

	vst1q_u8(to, low);
	vst1q_u8(to + 16, high);
}

static __always_inline void zd_copy_literals_neon(u8 *to, const u8 *from,
						  size_t len)
{
	size_t pos;

	zd_copy_32(to, from);
	for (pos = 32; unlikely(pos < len); pos += 32)
		zd_copy_32(to + pos, from + pos);
}

static __always_inline void zd_copy_match_neon(u8 *to, size_t offset,
					       size_t len)
{
	if (likely(offset >= 32 || offset >= len))
		zd_copy_literals_neon(to, to - offset, len);
	else
		zd_copy_match(to, offset, len);
}

/* Flag those of 16 @offsets that are not 0. */
static __always_inline uint8x16_t zd_linked_16(const u16 *offsets)
{
	uint8x16_t either = vpmaxq_u8((uint8x16_t)vld1q_u16(offsets),
				      (uint8x16_t)vld1q_u16(offsets + 8));

	return vtstq_u8(either, either);
}

static __always_inline u32 zd_linked_bits_neon(const u16 *offsets)
{
	return zd_flag_bits(zd_linked_16(offsets), zd_linked_16(offsets + 16));
}

#define zd_linked_bits zd_linked_bits_neon
#define zd_equal_bytes zd_equal_bytes_neon
#define zd_equal_run zd_equal_run_neon
#define zd_copy_literals zd_copy_literals_neon
#define zd_copy_match zd_copy_match_neon

#endif /* ZD_ARM64_LZ_H */
