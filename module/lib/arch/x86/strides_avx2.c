// SPDX-License-Identifier: GPL-2.0-only
/* Compares each word's signature with all of those before it at once. */
#include "../../page/model/strides.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static_assert(ZD_MAX_STRIDE == 64);

static inline __zd_avx2 void count_alike_avx2(u8 *alike, const u8 *p,
					      size_t count, size_t furthest)
{
	zd_u8x32 far = {}, near = {};
	size_t i;

#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		far -= (zd_u8x32)(*(const zd_u8x32 *)(p + i - furthest) ==
				  p[i]);
		near -= (zd_u8x32)(*(const zd_u8x32 *)(p + i - furthest + 32) ==
				   p[i]);
	}
	*(zd_u8x32 *)alike = far;
	*(zd_u8x32 *)(alike + 32) = near;
}

#define count_alike count_alike_avx2
#include "../../page/model/strides_template.h"

__zd_avx2 __zd_flatten struct zd_strides
zd_rank_strides_avx2(const u8 *plain, u32 len, u32 width, u32 sample,
		     void *memory)
{
	return find_strides_template(plain, len, width, sample, memory);
}

__zd_avx2 __zd_flatten void zd_tally_alike_avx2(u8 *alike, const u8 *p,
						u32 count, u32 furthest)
{
	count_alike_avx2(alike, p, count, furthest);
}
#endif
