// SPDX-License-Identifier: GPL-2.0-only
/* Compares each word's signature with all of those before it at once. */
#include "../../page/model/strides.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
#define VECTORS (ZD_MAX_STRIDE / 16)

static __always_inline void count_alike_neon(u8 *alike, const u8 *p,
					     size_t count, size_t furthest)
{
	const u8 *end = p + count, *others = p - furthest;
	uint8x16_t sums[VECTORS] = {};
	size_t i;

	for (; p < end; p++, others++) {
		uint8x16_t own = vld1q_dup_u8(p);

#pragma GCC unroll 4
		for (i = 0; i < VECTORS; i++)
			sums[i] -= vceqq_u8(vld1q_u8(others + 16 * i), own);
	}
#pragma GCC unroll 4
	for (i = 0; i < VECTORS; i++)
		vst1q_u8(alike + 16 * i, sums[i]);
}

#define count_alike count_alike_neon
#include "../../page/model/strides_template.h"

__zd_flatten struct zd_strides zd_rank_strides_neon(const u8 *plain, u32 len,
						    u32 width, u32 sample,
						    void *memory)
{
	return find_strides_template(plain, len, width, sample, memory);
}

void zd_tally_alike_neon(u8 *alike, const u8 *p, u32 count, u32 furthest)
{
	count_alike_neon(alike, p, count, furthest);
}
#endif
