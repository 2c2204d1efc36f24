/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes and numbers as nibbles. A port may replace zd_mix_nibble() beforehand. */
#ifndef ZD_MIXER_TEMPLATE_H
#define ZD_MIXER_TEMPLATE_H

#include "mixer.h"

/* A byte takes ZD_BYTE_ROWS direct counts, and 16 priors from @low_priors. */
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
 * A number below 2^16 takes ZD_NUMBER_ROWS priors and direct counts. A bad
 * stream can make it a little larger.
 */
static __always_inline u32 zd_mix_number(struct zd_mixer *mixer, bool decoding,
					 struct zd_mix_context context,
					 u32 number)
{
	/* The lowest number with 1, 2, 3 and 4 more nibbles. */
	static const u16 lowest[] = { 12, 28, 284, 4380 };
	u32 prior = context.prior, direct = context.direct;
	u32 path, more, row, i;

	path = min_t(u32, number, lowest[0]) + (number >= lowest[1]) +
	       (number >= lowest[2]) + (number >= lowest[3]);
	path = zd_mix_nibble(mixer, decoding, &context, path);
	if (path < lowest[0])
		return path;

	more = path - lowest[0] + 1;
	number -= lowest[more - 1];
	row = 1 + more * (more - 1) / 2;
	for (i = more; i--; row++) {
		zd_mix_descend(&context, path, prior + row, direct + row);
		path = path << 4 | zd_mix_nibble(mixer, decoding, &context,
						 number >> 4 * i & 15);
	}
	return lowest[more - 1] + (path & (BIT(4 * more) - 1));
}

#endif /* ZD_MIXER_TEMPLATE_H */
