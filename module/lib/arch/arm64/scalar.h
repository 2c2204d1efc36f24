/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Where compilers would make a branch that cannot be predicted. The portable
 * versions, in common/bits.h and common/rans.h, say what each does.
 */
#ifndef ZD_ARM64_SCALAR_H
#define ZD_ARM64_SCALAR_H

#include "../../platform.h"

#define zd_select_below zd_select_below
static __always_inline u32 zd_select_below(u32 a, u32 b, u32 below,
					   u32 otherwise)
{
	u32 result;

	asm("cmp %w[a], %w[b]\n\t"
	    "csel %w[result], %w[below], %w[otherwise], lo"
	    : [result] "=r"(result)
	    : [a] "r"(a), [b] "rI"(b), [below] "rZ"(below),
	      [otherwise] "rZ"(otherwise)
	    : "cc");
	return result;
}

#define zd_rans_shift_out zd_rans_shift_out
static __always_inline u32 zd_rans_shift_out(u32 state, u32 count, u8 **next)
{
	asm("cmp %w[count], %w[state], lsr #20\n\t"
	    "csel %[next], %[lowered], %[next], ls\n\t"
	    "csel %w[state], %w[rest], %w[state], ls"
	    : [state] "+&r"(state), [next] "+&r"(*next)
	    : [count] "r"(count), [lowered] "r"(*next - 2), [rest] "r"(state >> 16)
	    : "cc");
	return state;
}

#define zd_rans_shift_in zd_rans_shift_in
static __always_inline u32 zd_rans_shift_in(u32 state, const u8 **next)
{
	asm("tst %w[state], #0xffff0000\n\t"
	    "csel %[next], %[advanced], %[next], eq\n\t"
	    "csel %w[state], %w[refilled], %w[state], eq"
	    : [state] "+&r"(state), [next] "+&r"(*next)
	    : [advanced] "r"(*next + 2), [refilled] "r"(
						 state << 16 |
						 get_unaligned_le16(*next))
	    : "cc");
	return state;
}

#endif /* ZD_ARM64_SCALAR_H */
