// SPDX-License-Identifier: GPL-2.0-only
/* The kinds' coder, with a context's whole CDF in one register. */
#include "../../page/rans/kind_cdf.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static inline __zd_avx2 size_t
zd_kind_cdf_search_avx2(const union zd_kind_cdf *cdf, u32 bound)
{
	return __builtin_popcount(
		zd_byte_mask(*(const zd_s16x16 *)cdf > (s16)(bound - 1)));
}

static inline __zd_avx2 void
zd_kind_cdf_update_avx2(union zd_kind_cdf *cdf, const union zd_kind_cdf *by,
			u32 bound)
{
	zd_s16x16 later = *(const zd_s16x16 *)by > (s16)(bound - 1);
	zd_s16x16 starts = *(const zd_s16x16 *)cdf;
	zd_s16x16 aged = starts + ((*(const zd_s16x16 *)&lowest - starts) >>
				   ZD_KIND_SHIFT);

	/*
	 * SHARED loses no bits in the shift, so its part can be added apart
	 * from the rest, which then need not wait for the comparison.
	 */
	static_assert(SHARED % BIT(ZD_KIND_SHIFT) == 0);
	*(zd_s16x16 *)cdf = aged + (later & (SHARED >> ZD_KIND_SHIFT));
}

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
					       union zd_kind_cdf *cdfs)
{
	take_kinds_template(rans, words, cdfs);
}
#endif
