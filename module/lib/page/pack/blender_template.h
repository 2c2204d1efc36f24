/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes and numbers as nibbles. A port may replace zd_blend_nibble() beforehand. */
#ifndef ZD_BLENDER_TEMPLATE_H
#define ZD_BLENDER_TEMPLATE_H

#include "blender.h"

/*
 * A byte is its high nibble, which then picks the low one's rows: among 16 direct
 * ones from @low_rows on, and if it is @low_keyed among the 16 after the key's.
 */
static __always_inline size_t zd_blend_byte(struct zd_blender *blender,
					    bool decoding,
					    struct zd_blend_context context,
					    size_t low_rows, bool low_keyed,
					    u32 byte)
{
	size_t high = zd_blend_nibble(blender, decoding, &context, byte >> 4);

	context.rates++;
	context.keyed = low_keyed;
	context.direct = low_rows + high;
	context.key.index += 1 + high;
	return high << 4 |
	       zd_blend_nibble(blender, decoding, &context, byte & 15);
}

/* As zd_mix_number(). Keys tell little of the later nibbles, so those have none. */
static __always_inline u32 zd_blend_number(struct zd_blender *blender,
					   bool decoding,
					   struct zd_blend_context first,
					   u32 number)
{
	u32 head = zd_blend_nibble(blender, decoding, &first,
				   zd_number_head(number));
	u32 more = head - ZD_LAST_SHORT_NUMBER, rest = 0, i;
	struct zd_blend_context later;

	if (head <= ZD_LAST_SHORT_NUMBER)
		return head;
	number -= zd_lowest_number(more);
	later = zd_later_context(&first, first.direct + zd_number_row(more));
	for (i = more; i--; later.direct++)
		rest = rest << 4 | zd_blend_nibble(blender, decoding, &later,
						   number >> 4 * i & 15);
	return zd_lowest_number(more) + rest;
}

#endif /* ZD_BLENDER_TEMPLATE_H */
