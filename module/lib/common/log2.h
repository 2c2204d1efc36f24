/* SPDX-License-Identifier: GPL-2.0-only */
/* A logarithm with a fraction, by which encoders price symbols. */
#ifndef ZD_LOG2_H
#define ZD_LOG2_H

#include "../platform.h"

/* 256 times the binary logarithm of @value, from 1 to 2^24 - 1, to within 3. */
static __always_inline u32 zd_log2_256(u32 value)
{
	u32 log = __fls(value), fraction = (value << 8 >> log) - 256;

	return (log << 8) + fraction + (fraction * (256 - fraction) * 89 >> 16);
}

#endif /* ZD_LOG2_H */
