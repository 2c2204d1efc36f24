// SPDX-License-Identifier: GPL-2.0-only
/* The kinds' coder, with a context's whole CDF in one register. */
#include "../../page/rans/kind_cdf.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
/*
 * The bound may be 2^15, which a signed lane cannot hold, so its last value is compared.
 * GCC would invert this comparison, which takes two instructions.
 */
static inline __zd_avx2 zd_s16x16 starts_from(const union zd_kind_cdf *cdf,
					      u32 bound)
{
	zd_s16x16 later = (zd_s16x16){} + (s16)(bound - 1);

	asm("vpcmpgtw %0, %1, %0" : "+x"(later) : "x"(*(const zd_s16x16 *)cdf));
	return later;
}

static inline __zd_avx2 size_t
zd_kind_cdf_search_avx2(const union zd_kind_cdf *cdf, u32 bound)
{
	return __builtin_ia32_tzcnt_u32(zd_byte_mask(starts_from(cdf, bound)));
}

#define GAIN (SHARED >> ZD_KIND_SHIFT)

/* Move all starts towards their lowest, and add @gains. */
static __always_inline __zd_avx2 void age(union zd_kind_cdf *cdf,
					  zd_s16x16 gains)
{
	zd_s16x16 starts = *(const zd_s16x16 *)cdf;

	*(zd_s16x16 *)cdf =
		starts +
		((*(const zd_s16x16 *)&lowest - starts) >> ZD_KIND_SHIFT) +
		gains;
}

static inline __zd_avx2 void
zd_kind_cdf_update_avx2(union zd_kind_cdf *cdf, size_t extent,
			const union zd_kind_cdf *by, u32 bound)
{
	age(cdf, starts_from(by, bound) & GAIN);
}

static inline __zd_avx2 void count_kind_avx2(union zd_kind_cdf *cdf,
					     size_t kind)
{
	static const s16 gains[2 * ZD_WORD_KINDS]
		__aligned(64) = { [ZD_WORD_KINDS... 2 * ZD_WORD_KINDS - 1] =
					  GAIN };

	age(cdf, *(const zd_s16x16 *)(gains + LAST_KIND - kind));
}

static inline __zd_avx2 void part_kinds_avx2(u8 *out, const u8 *pairs, u32 half)
{
	const zd_u16x16 *lanes = (const zd_u16x16 *)pairs;
	zd_s64x4 kinds = (zd_s64x4)__builtin_ia32_packuswb256(
		(zd_s16x16)(((lanes[0] >> (8 * half + 1)) - 1) & LAST_KIND),
		(zd_s16x16)(((lanes[1] >> (8 * half + 1)) - 1) & LAST_KIND));

	*(zd_s64x4 *)out = __builtin_ia32_permdi256(kinds, 0xd8);
}

#define count_kind count_kind_avx2
#define PARTED 32
#define part_kinds part_kinds_avx2
#define zd_kind_cdf_search zd_kind_cdf_search_avx2
#define zd_kind_cdf_update zd_kind_cdf_update_avx2
#include "../../page/rans/rans_kinds_template.h"

__zd_avx2 __zd_flatten void zd_list_spans_avx2(const struct zd_words *words,
					       union zd_kind_cdf *cdfs,
					       struct zd_slots *spans)
{
	list_spans_template(words, cdfs, spans);
}

__zd_avx2 __zd_flatten void zd_take_kinds_avx2(struct zd_x4_decoder *rans,
					       const struct zd_words *words,
					       union zd_kind_cdf *cdfs,
					       u8 *pairs)
{
	take_kinds_template(rans, words, cdfs, pairs);
}
#endif
