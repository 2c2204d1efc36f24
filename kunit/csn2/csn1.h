/* SPDX-License-Identifier: GPL-2.0-only */
/* CSN-1, which no codec uses. The tests and the papers compare CSN-2 with it. */
#ifndef ZD_CSN1_H
#define ZD_CSN1_H

#include "../../module/lib/csn2/csn.h"

/**
 * zd_csn1_range() - find the range of CSN-1, where each value is its own digit
 * @range: the result, with M = 1 and T = max + 1
 * @values: the values
 * @count: their number
 *
 * Return: false if there is no value or one is 0, which CSN-1 cannot hold.
 */
static inline bool zd_csn1_range(struct zd_csn_range *range, const u32 *values,
				 u32 count)
{
	u32 i;

	*range = (struct zd_csn_range){ .low = 1 };
	for (i = 0; i < count && values[i]; i++)
		range->span = max(range->span, values[i] - 1);
	return count && i == count;
}

#endif /* ZD_CSN1_H */
