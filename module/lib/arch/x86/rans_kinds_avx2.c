// SPDX-License-Identifier: GPL-2.0-only
/* The kinds' coder, with a context's whole CDF in one register. */
#include "../../page/rans/kind_cdf.h"
#include "avx2.h"

#ifdef ZD_X86_AVX2
static inline __zd_avx2 size_t later_bytes_avx2(const union odds *odds,
						u32 bound)
{
	return __builtin_popcount(
		zd_byte_mask(*(const zd_s16x16 *)odds > (s16)(bound - 1)));
}

static inline __zd_avx2 void learn_avx2(union odds *odds, const union odds *by,
					u32 bound)
{
	zd_s16x16 later = *(const zd_s16x16 *)by > (s16)(bound - 1);
	zd_s16x16 starts = *(const zd_s16x16 *)odds;
	zd_s16x16 aged = starts + ((*(const zd_s16x16 *)&lowest - starts) >>
				   ZD_KIND_SHIFT);

	/* Ageing need not wait for the comparison, as the shift leaves no remainder. */
	static_assert(SHARED % BIT(ZD_KIND_SHIFT) == 0);
	*(zd_s16x16 *)odds = aged + (later & (SHARED >> ZD_KIND_SHIFT));
}

#define later_bytes later_bytes_avx2
#define learn learn_avx2
#include "../../page/rans/rans_kinds_template.h"

__zd_avx2 __zd_flatten void zd_list_spans_avx2(const struct zd_words *words,
					       union odds *by_context,
					       struct zd_slots *spans)
{
	list_spans_template(words, by_context, spans);
}

__zd_avx2 __zd_flatten void zd_take_kinds_avx2(struct zd_wide_decoder *rans,
					       const struct zd_words *words,
					       union odds *by_context)
{
	take_kinds_template(rans, words, by_context);
}
#endif
