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

/* Return: the slots of @kind, before its CDF is updated for it. */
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

/*
 * The CDFs adapt forwards, but rANS encodes backwards. So the encoder first
 * lists each kind's slots, in the decoder's order.
 */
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

/*
 * Decode a kind. *@later is the search's result for the kind before, and
 * becomes that for this one. The next CDF's address comes straight from it,
 * which is the same as cdfs + above * ZD_WORD_KINDS + before, but known sooner.
 */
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

	/*
	 * The second half is decoded ZD_MAX_STRIDE bytes further up, so that
	 * its first record also has zeros above it. It is moved down at the
	 * end.
	 */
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
