/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Instructions that every x86-64 processor has, where compilers do worse from C.
 * The portable versions, in common/bits.h and common/rans.h, say what each does.
 */
#ifndef ZD_X86_SCALAR_H
#define ZD_X86_SCALAR_H

#include "../../platform.h"

#define zd_select_below zd_select_below
static __always_inline u32 zd_select_below(u32 a, u32 b, u32 below,
					   u32 otherwise)
{
	asm("cmp %[b], %[a]\n\t"
	    "cmovb %[below], %[result]"
	    : [result] "+r"(otherwise)
	    : [a] "r"(a), [b] "ri"(b), [below] "r"(below)
	    : "cc");
	return otherwise;
}

/* Given both halves of a product in C, GCC passes one through memory. */
#define zd_mul_carry zd_mul_carry
static __always_inline u64 zd_mul_carry(u64 *value, u64 factor)
{
	u64 carry;

	asm("mulq %2" : "+a"(*value), "=d"(carry) : "r"(factor) : "cc");
	return carry;
}

#define zd_rans_shift_out zd_rans_shift_out
static __always_inline u32 zd_rans_shift_out(u32 state, u32 count, u8 **next)
{
	asm("cmp %[count], %[top]\n\t"
	    "cmovae %[lowered], %[next]\n\t"
	    "cmovae %[rest], %[state]"
	    : [state] "+&r"(state), [next] "+&r"(*next)
	    : [count] "r"(count), [top] "r"(state >> 20),
	      [lowered] "r"(*next - 2), [rest] "r"(state >> 16)
	    : "cc");
	return state;
}

#define zd_rans_shift_in zd_rans_shift_in
static __always_inline u32 zd_rans_shift_in(u32 state, const u8 **next)
{
	const u8 *advanced = *next + 2;
	u32 refilled = state << 16;

	asm("movw %[word], %w[refilled]\n\t"
	    "cmp %[low], %[state]\n\t"
	    "cmovb %[advanced], %[next]\n\t"
	    "cmovb %[refilled], %[state]"
	    : [state] "+r"(state), [next] "+r"(*next), [refilled] "+&r"(refilled)
	    : [low] "i"(1 << 16), [advanced] "r"(advanced),
	      [word] "rm"(get_unaligned_le16(*next))
	    : "cc");
	return state;
}

#endif /* ZD_X86_SCALAR_H */
