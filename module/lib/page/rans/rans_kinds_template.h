/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A kind's context holds the kind before, so a decoder would wait for each in
 * turn. The block's two halves are therefore coded alternately, each as if it
 * began the block, but by the same odds.
 */
#ifndef ZD_RANS_KINDS_TEMPLATE_H
#define ZD_RANS_KINDS_TEMPLATE_H

#include "kind_cdf.h"

static __always_inline struct zd_slots kind_slots(u32 width,
						  union zd_kind_cdf *cdfs,
						  size_t above, size_t before,
						  size_t kind)
{
	union zd_kind_cdf *cdf = cdfs + above * ZD_WORD_KINDS + before;
	struct zd_slots slots = slots_from((const u16 *)cdf + kind);

	ZD_OBSERVE(zd_observe_kind(width, cdf - cdfs, kind));
	zd_kind_cdf_update(cdf, &lowest, kind * ZD_KIND_SLOT + 1);
	return slots;
}

static __always_inline void list_spans_template(const struct zd_words *words,
						union zd_kind_cdf *cdfs,
						struct zd_slots *spans)
{
	long pairs = words->count / 2, stride = words->stride, i;
	const u8 *low = words->kinds, *high = low + words->count - pairs;
	u32 width = words->width, before = 0;

	for (i = 0; i < pairs; i++) {
		*spans++ = kind_slots(width, cdfs, low[i - stride], low[i - 1],
				      low[i]);
		*spans++ = kind_slots(width, cdfs,
				      zd_pick(i < stride, 0, high[i - stride]),
				      before, high[i]);
		before = high[i];
	}
	if (words->count % 2)
		*spans = kind_slots(width, cdfs, low[i - stride], low[i - 1],
				    low[i]);
}

/* *@later is the zd_kind_cdf_search() that gave the kind before, and then this one. */
static __always_inline u32 take_kind(struct zd_x4_decoder *rans,
				     union zd_kind_cdf *cdfs, size_t above,
				     size_t *later)
{
	u32 bound = (zd_x4_slot(rans) + 1) * ZD_KIND_SLOT;
	union zd_kind_cdf *cdf =
		(void *)(cdfs + LAST_KIND) +
		((long)(above * sizeof(*cdf)) - (long)*later) * ZD_WORD_KINDS;
	struct zd_slots slots;

	*later = zd_kind_cdf_search(cdf, bound);
	slots = slots_from((const void *)&cdf->start[LAST_KIND] - *later);
	zd_kind_cdf_update(cdf, cdf, bound);
	zd_x4_take(rans, slots.start, slots.count);
	return LAST_KIND - *later / sizeof(u16);
}

static __always_inline void take_kinds_template(struct zd_x4_decoder *in,
						const struct zd_words *words,
						union zd_kind_cdf *cdfs)
{
	long pairs = words->count / 2, half = words->count - pairs,
	     gap = half + ZD_MAX_STRIDE;
	size_t low = sizeof(u16) * LAST_KIND, high = low;
	u8 *kind = words->kinds, *end = kind + pairs;
	const u8 *above = kind - words->stride;
	struct zd_x4_decoder rans = *in;

	/* The high half is made further up, after zeros of its own. */
	memset(kind + half, 0, ZD_MAX_STRIDE);
	for (; kind < end && !zd_x4_overrun(&rans); kind++, above++) {
		kind[0] = take_kind(&rans, cdfs, above[0], &low);
		kind[gap] = take_kind(&rans, cdfs, above[gap], &high);
	}
	if (half > pairs)
		kind[0] = take_kind(&rans, cdfs, above[0], &low);
	memmove(words->kinds + half, words->kinds + gap, pairs);
	*in = rans;
}

#endif /* ZD_RANS_KINDS_TEMPLATE_H */
