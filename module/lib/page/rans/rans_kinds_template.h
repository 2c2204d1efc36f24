/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The loops of the kinds' coder.
 *
 * A kind's context holds the kind before it, so a decoder would have to wait
 * for each in turn. Therefore the block's two halves are coded alternately,
 * each as if it began the block: ten words go in the order 0, 5, 1, 6, 2, 7 and
 * so on. The halves share one set of CDFs.
 */
#ifndef ZD_RANS_KINDS_TEMPLATE_H
#define ZD_RANS_KINDS_TEMPLATE_H

#include "kind_cdf.h"

#ifndef count_kind
/* An encoder's update. A port may make use of knowing the @kind beforehand. */
static __always_inline void count_kind(union zd_kind_cdf *cdf, size_t kind)
{
	zd_kind_cdf_update(cdf, EXTENT(kind), &lowest, kind * ZD_KIND_SLOT + 1);
}
#endif

/* Return: the slots of @kind, before its CDF is updated for it. */
static __always_inline struct zd_slots next_span(u32 width,
						 union zd_kind_cdf *cdfs,
						 size_t above, size_t before,
						 size_t kind)
{
	union zd_kind_cdf *cdf = cdfs + above * ZD_WORD_KINDS + before;
	u32 count, start = kind_slots(cdf, EXTENT(kind), &count);

	ZD_OBSERVE(zd_observe_kind(width, cdf - cdfs, kind));
	count_kind(cdf, kind);
	return (struct zd_slots){ start, count };
}

/*
 * The CDFs adapt forwards, but rANS encodes backwards. So the encoder first
 * lists each kind's slots, in the decoder's order.
 */
static __always_inline void list_spans_template(const struct zd_words *words,
						union zd_kind_cdf *cdfs,
						struct zd_slots *spans)
{
	long count = words->count - words->first, pairs = count / 2,
	     stride = words->stride, i;
	const u8 *low = words->kinds + words->first,
		 *high = low + count - pairs;
	u32 width = words->width, before = 0;

	for (i = 0; i < pairs; i++) {
		*spans++ = next_span(width, cdfs, low[i - stride], low[i - 1],
				     low[i]);
		*spans++ = next_span(width, cdfs,
				     zd_pick(i < stride, 0, high[i - stride]),
				     before, high[i]);
		before = high[i];
	}
	if (count % 2)
		*spans = next_span(width, cdfs, low[i - stride], low[i - 1],
				   low[i]);
}

/*
 * Decode a kind, as its extent. *@extent is that of the kind before, and becomes
 * this one's. The CDF's address comes straight from the extents: it is the same
 * as cdfs + above * ZD_WORD_KINDS + before, but known sooner.
 */
static __always_inline void take_kind(struct zd_x4_decoder *rans,
				      union zd_kind_cdf *cdfs, size_t above,
				      size_t *extent)
{
	const size_t scale = sizeof(*cdfs) / EXTENT(0);
	union zd_kind_cdf *cdf =
		(void *)cdfs + ((above * ZD_WORD_KINDS + *extent) * scale -
				(ZD_WORD_KINDS + 1) * sizeof(*cdfs));
	u32 bound = (zd_x4_slot(rans) + 1) * ZD_KIND_SLOT, start, count;

	*extent = zd_kind_cdf_search(cdf, bound);
	start = kind_slots(cdf, *extent, &count);
	zd_kind_cdf_update(cdf, *extent, cdf, bound);
	zd_x4_take(rans, start, count);
}

#ifndef part_kinds
#define PARTED 8

/* Turn every other one of the extents at @pairs into PARTED kinds. */
static __always_inline void part_kinds(u8 *out, const u8 *pairs, u32 half)
{
	u64 kinds = 0;
	u32 i;

#pragma GCC unroll 2
	for (i = 0; i < 2; i++) {
		u64 four = get_unaligned_le64(pairs + 8 * i) >> (8 * half + 1) &
			   ZD_EACH_LANE(0x7f);

		four = (four + ZD_EACH_LANE(LAST_KIND)) &
		       ZD_EACH_LANE(LAST_KIND);

		four = (four | four >> 8) & 0x0000ffff0000ffff;
		kinds |= (u64)(u32)(four | four >> 16) << 32 * i;
	}
	put_unaligned_le64(kinds, out);
}
#endif

/*
 * The two halves are decoded side by side, in @pairs. A turn of the loop takes
 * four kinds, after which the rANS states are back in their places.
 */
static __always_inline void take_kinds_template(struct zd_x4_decoder *in,
						const struct zd_words *words,
						union zd_kind_cdf *cdfs,
						u8 *pairs)
{
	size_t low = EXTENT(ZD_WORD_ZERO), high = low,
	       count = words->count - words->first;
	size_t half = DIV_ROUND_UP(count, 2), i;
	u8 *kind = pairs, *end = kind + count / 4 * 4;
	long above = -2L * words->stride;
	struct zd_x4_decoder rans = *in;

	memset(pairs - 2 * ZD_MAX_STRIDE, (u8)low, 2 * ZD_MAX_STRIDE);
	for (; kind < end && likely(!zd_x4_overrun(&rans)); kind += 4) {
		take_kind(&rans, cdfs, kind[above], &low);
		kind[0] = low;
		take_kind(&rans, cdfs, kind[above + 1], &high);
		kind[1] = high;
		take_kind(&rans, cdfs, kind[above + 2], &low);
		kind[2] = low;
		take_kind(&rans, cdfs, kind[above + 3], &high);
		kind[3] = high;
	}
	for (; kind < pairs + count && !zd_x4_overrun(&rans); kind++) {
		take_kind(&rans, cdfs, kind[above], &low);
		*kind = low;
		swap(low, high);
	}
	*in = rans;

	/* The first half runs over into the second, so it goes first. */
	kind = words->kinds + words->first;
	for (i = 0; i < half; i += PARTED)
		part_kinds(kind + i, pairs + 2 * i, 0);
	for (i = 0; i < half; i += PARTED)
		part_kinds(kind + half + i, pairs + 2 * i, 1);
}

#endif /* ZD_RANS_KINDS_TEMPLATE_H */
