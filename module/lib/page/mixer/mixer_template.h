/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes and numbers as nibbles. A port may replace zd_mix_nibble() beforehand. */
#ifndef ZD_MIXER_TEMPLATE_H
#define ZD_MIXER_TEMPLATE_H

#include "mixer.h"

/* The long loops call this now and then, for a port to yield its vector unit. */
#ifndef zd_mix_yield
#define zd_mix_yield() ((void)0)
#endif

/* Yield if a span starts in these bytes. Going by address spares a register. */
static __always_inline void zd_yield_at_span(const u8 *p, u32 len)
{
	if (unlikely(-(unsigned long)p % ZD_MIX_YIELD_SPAN < len))
		zd_mix_yield();
}

/*
 * A byte is its high nibble, and then its low one in the context of that. It
 * takes ZD_BYTE_ROWS direct CDFs, and 16 priors from @low_priors on.
 */
static __always_inline u32 zd_mix_byte(struct zd_mixer *mixer, bool decoding,
				       struct zd_mix_context context,
				       u32 low_priors, u32 byte)
{
	u32 high = zd_mix_nibble(mixer, decoding, &context, byte >> 4);

	zd_mix_descend(&context, high + 1, low_priors + high,
		       context.direct + 1 + high);
	return high << 4 | zd_mix_nibble(mixer, decoding, &context, byte & 15);
}

/*
 * A number below 2^16 starts with a nibble that is either the number itself or
 * says how many more follow, the highest first:
 *
 *	first nibble   more   numbers
 *	0 to 11        0      0 to 11
 *	12             1      12 to 27
 *	13             2      28 to 283
 *	14             3      284 to 4379
 *	15             4      4380 and up
 *
 * Each of those 1 + 1 + 2 + 3 + 4 nibbles has a prior and a direct CDF of its
 * own. A bad stream can give a number a little above 2^16.
 */
#define ZD_LAST_SHORT_NUMBER 11

/* The lowest number with 1, 2, 3 or 4 @more nibbles. */
static __always_inline u32 zd_lowest_number(u32 more)
{
	static const u16 lowest[] = { 12, 28, 284, 4380 };

	return lowest[more - 1];
}

static __always_inline u32 zd_number_head(u32 number)
{
	return min(number, zd_lowest_number(1)) +
	       (number >= zd_lowest_number(2)) +
	       (number >= zd_lowest_number(3)) +
	       (number >= zd_lowest_number(4));
}

/* How far on the prior and the CDF are of the first of so many @more nibbles. */
static __always_inline u32 zd_number_row(u32 more)
{
	return 1 + more * (more - 1) / 2;
}

static __always_inline u32 zd_mix_number(struct zd_mixer *mixer, bool decoding,
					 struct zd_mix_context context,
					 u32 number)
{
	u32 prior = context.prior, direct = context.direct;
	u32 path, more, row, i;

	path = zd_mix_nibble(mixer, decoding, &context, zd_number_head(number));
	if (path <= ZD_LAST_SHORT_NUMBER)
		return path;

	more = path - ZD_LAST_SHORT_NUMBER;
	number -= zd_lowest_number(more);
	row = zd_number_row(more);
	for (i = more; i--; row++) {
		zd_mix_descend(&context, path, prior + row, direct + row);
		path = path << 4 | zd_mix_nibble(mixer, decoding, &context,
						 number >> 4 * i & 15);
	}
	return zd_lowest_number(more) + (path & (BIT(4 * more) - 1));
}

#endif /* ZD_MIXER_TEMPLATE_H */
