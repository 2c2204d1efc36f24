/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Bit tricks for loops that must not branch.
 *
 * The kernel's __fls() and __ffs() are fixed instructions, which are slow on
 * some processors. The builtins here let the compiler use the best instruction
 * that a function's target has.
 */
#ifndef ZD_BITS_H
#define ZD_BITS_H

#include "../arch/arch.h"

/* @byte in all eight bytes of a word. */
#define ZD_EACH_BYTE(byte) (0x0101010101010101ULL * (byte))

/* @lane in all four 16-bit lanes of a word. */
#define ZD_EACH_LANE(lane) (0x0001000100010001ULL * (lane))

/* f(0), f(1) and so on up to f(255), to fill a table when compiling. */
#define ZD_EVERY_BYTE(f)                                         \
	ZD_64_FROM(f, 0), ZD_64_FROM(f, 64), ZD_64_FROM(f, 128), \
		ZD_64_FROM(f, 192)
#define ZD_64_FROM(f, n)                                                    \
	ZD_16_FROM(f, n), ZD_16_FROM(f, (n) + 16), ZD_16_FROM(f, (n) + 32), \
		ZD_16_FROM(f, (n) + 48)
#define ZD_16_FROM(f, n)                                               \
	ZD_4_FROM(f, n), ZD_4_FROM(f, (n) + 4), ZD_4_FROM(f, (n) + 8), \
		ZD_4_FROM(f, (n) + 12)
#define ZD_4_FROM(f, n) f(n), f((n) + 1), f((n) + 2), f((n) + 3)

/* The index of the highest set bit of @x, which is not 0. */
static __always_inline u32 zd_highest_bit(u32 x)
{
	return 31 ^ __builtin_clz(x);
}

/* The index of the lowest set bit of @x, which is not 0. */
static __always_inline u32 zd_lowest_bit(u32 x)
{
	return __builtin_ctz(x);
}

/* A flag word has bit 7 of some bytes set. This flags the bytes that are not 0. */
static __always_inline u64 zd_flag_nonzero(u64 x)
{
	const u64 low = ZD_EACH_BYTE(0x7f);

	return (((x & low) + low) | x) & ~low;
}

/* The sum of the bytes of @x, which must be below 256. */
static __always_inline u32 zd_sum_small_bytes(u64 x)
{
	return x * ZD_EACH_BYTE(1) >> 56;
}

static __always_inline u32 zd_count_flags(u64 flags)
{
	return zd_sum_small_bytes(flags >> 7);
}

/* Byte n's flag becomes bit n. */
static __always_inline u32 zd_gather_flags(u64 flags)
{
	return flags * 0x0002040810204081ULL >> 56;
}

/* @value if @condition holds, else 0. */
static __always_inline u64 zd_only_if(bool condition, u64 value)
{
	return value & -(u64)condition;
}

/* @a if @condition holds, else @b, where a branch would be hard to predict. */
static __always_inline unsigned long zd_pick(bool condition, unsigned long a,
					     unsigned long b)
{
	OPTIMIZER_HIDE_VAR(a);
	OPTIMIZER_HIDE_VAR(b);
	a = condition ? a : b;
	OPTIMIZER_HIDE_VAR(a);
	return a;
}

#ifndef zd_select_below
/* @a < @b ? @below : @otherwise. A port may make sure that it does not branch. */
static __always_inline u32 zd_select_below(u32 a, u32 b, u32 below,
					   u32 otherwise)
{
	return a < b ? below : otherwise;
}
#endif

#ifndef zd_mul_carry
/* Multiply *@value by @factor. Return: the upper 64 bits of the product. */
static __always_inline u64 zd_mul_carry(u64 *value, u64 factor)
{
	u64 carry = mul_u64_u64_shr(*value, factor, 64);

	*value *= factor;
	return carry;
}
#endif

/*
 * Multiplicative hashes of @bits bits. They are part of the format, so they
 * cannot be the kernel's hash_32() and hash_64(), which are free to change.
 */
static __always_inline u32 zd_hash32(u32 x, u32 bits)
{
	return x * 0x9e3779b1U >> (32 - bits);
}

static __always_inline u32 zd_hash64(u64 x, u32 bits)
{
	return x * 0x9e3779b97f4a7c15ULL >> (64 - bits);
}

/*
 * Bring a table of a multiple of 512 bytes into the cache. A swap-in finds nothing
 * there, and each look-up depends on the last; fetched in bulk, the misses overlap.
 * These are real loads, as processors drop prefetches when so many are in flight.
 */
static __always_inline void zd_preload(const void *table, size_t size)
{
	const u8 *line = table, *end = line + size;
	size_t i;

	/*@ loop unroll 4; */
	for (; line < end; line += 512) {
#pragma GCC unroll 8
		for (i = 0; i < 512; i += 64)
			(void)READ_ONCE(line[i]);
	}
}

#endif /* ZD_BITS_H */
