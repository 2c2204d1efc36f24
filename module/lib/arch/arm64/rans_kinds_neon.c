// SPDX-License-Identifier: GPL-2.0-only
/* The kinds' coder, with a context's CDF in two registers. */
#include "../../page/rans/kind_cdf.h"
#include "neon.h"

#ifdef ZD_ARM64_NEON
/* Flag those of the 8 starts from @first on that are below @bound. */
static __always_inline uint16x8_t starts_below(const union zd_kind_cdf *cdf,
					       u32 first, u32 bound)
{
	return vcltq_u16(vld1q_u16(cdf->start + first), vdupq_n_u16(bound));
}

static __always_inline size_t
zd_kind_cdf_search_neon(const union zd_kind_cdf *cdf, u32 bound)
{
	/* Each start has two bytes, so the flagged bytes are the extent. */
	return zd_flags_set((uint8x16_t)starts_below(cdf, 0, bound),
			    (uint8x16_t)starts_below(cdf, 8, bound));
}

static __always_inline uint16x8_t updated(const union zd_kind_cdf *cdf,
					  u32 first, uint16x8_t earlier)
{
	uint16x8_t starts = vld1q_u16(cdf->start + first);
	int16x8_t fall = (int16x8_t)(vld1q_u16(lowest.start + first) - starts);

	starts += vbicq_u16(vdupq_n_u16(SHARED >> ZD_KIND_SHIFT), earlier);
	return (uint16x8_t)vsraq_n_s16((int16x8_t)starts, fall, ZD_KIND_SHIFT);
}

static __always_inline void zd_kind_cdf_update_neon(union zd_kind_cdf *cdf,
						    size_t extent,
						    const union zd_kind_cdf *by,
						    u32 bound)
{
	uint16x8_t low = updated(cdf, 0, starts_below(by, 0, bound));
	uint16x8_t high = updated(cdf, 8, starts_below(by, 8, bound));

	vst1q_u16(cdf->start, low);
	vst1q_u16(cdf->start + 8, high);
}

static __always_inline void part_kinds_neon(u8 *out, const u8 *pairs, u32 half)
{
	vst1q_u8(out, ((vld2q_u8(pairs).val[half] >> 1) - 1) & (u8)LAST_KIND);
}

#define PARTED 16
#define part_kinds part_kinds_neon
#define zd_kind_cdf_search zd_kind_cdf_search_neon
#define zd_kind_cdf_update zd_kind_cdf_update_neon
#include "../../page/rans/rans_kinds_template.h"

__zd_flatten void zd_list_spans_neon(const struct zd_words *words,
				     union zd_kind_cdf *cdfs,
				     struct zd_slots *spans)
{
	list_spans_template(words, cdfs, spans);
}

__zd_flatten void zd_take_kinds_neon(struct zd_x4_decoder *rans,
				     const struct zd_words *words,
				     union zd_kind_cdf *cdfs, u8 *pairs)
{
	take_kinds_template(rans, words, cdfs, pairs);
}
#endif
