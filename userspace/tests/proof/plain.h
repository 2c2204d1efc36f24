/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The userspace shim, with plain variants of the helpers that Frama-C cannot
 * parse or would only guess at. Each computes what the original does, and raises
 * an alarm where the original is undefined.
 * plain_eva.h and plain_wp.h add those that touch memory.
 */
#ifndef ZD_PROOF_PLAIN_H
#define ZD_PROOF_PLAIN_H

/* Frama-C declares the builtins here, which must come before their macros. */
#include <__fc_gcc_builtins.h>

/* The machines that Frama-C knows are little-endian. */
#define le16toh(x) (x)
#define le32toh(x) (x)
#define le64toh(x) (x)
#define htole16(x) (x)
#define htole32(x) (x)
#define htole64(x) (x)

/* The sum of f(x, k) for so many k from @n on. */
#define SUM2(f, x, n) (f(x, n) + f(x, (n) + 1))
#define SUM8(f, x, n)                                                \
	(SUM2(f, x, n) + SUM2(f, x, (n) + 2) + SUM2(f, x, (n) + 4) + \
	 SUM2(f, x, (n) + 6))
#define SUM32(f, x, n)                                                \
	(SUM8(f, x, n) + SUM8(f, x, (n) + 8) + SUM8(f, x, (n) + 16) + \
	 SUM8(f, x, (n) + 24))

#define REACHES_BIT(x, k) ((x) >= 1ULL << (k))
#define CLEAR_BELOW_BIT(x, k) (REACHES_BIT(x, k) & !((x) & ((1ULL << (k)) - 1)))
#define HAS_BIT(x, k) ((int)((x) >> (k) & 1))

#define __builtin_clz(x) (plain_clzll((unsigned int)(x)) - 32)
#define __builtin_ctz(x) plain_ctz(x)
#define __builtin_popcount(x) plain_popcount(x)
#define __builtin_clzll(x) plain_clzll(x)
#define __builtin_ctzll(x) plain_ctzll(x)
#define __builtin_clzl(x) (plain_clzll(x) - 64 + 8 * (int)sizeof(long))
#define __builtin_ctzl(x) plain_ctzll(x)

/*@ requires x != 0; */
static inline int plain_clzll(unsigned long long x)
{
	return 64 - SUM32(REACHES_BIT, x, 0) - SUM32(REACHES_BIT, x, 32);
}

/*@ requires x != 0; */
static inline int plain_ctz(unsigned int x)
{
	return SUM32(CLEAR_BELOW_BIT, x, 0) - 1;
}

/*@ requires x != 0; */
static inline int plain_ctzll(unsigned long long x)
{
	return SUM32(CLEAR_BELOW_BIT, x, 0) + SUM32(CLEAR_BELOW_BIT, x, 32) - 1;
}

static inline int plain_popcount(unsigned int x)
{
	return SUM32(HAS_BIT, x, 0);
}

#include <zdense_shim.h>

#undef ZD_PICK_
#define ZD_PICK_(op, a, b, x, y)         \
	({                               \
		typeof((a) + 0) x = (a); \
		typeof((b) + 0) y = (b); \
		x op y ? x : y;          \
	})

#undef swap
#define swap(a, b)                    \
	do {                          \
		typeof(a) old_ = (a); \
		(a) = (b);            \
		(b) = old_;           \
	} while (0)

#undef likely
#undef unlikely
#undef PTR_ALIGN
#undef OPTIMIZER_HIDE_VAR
#undef READ_ONCE
#define likely(x) (x)
#define unlikely(x) (x)
#define PTR_ALIGN(p, a) ((p) + -(uintptr_t)(p) % (a))
#define OPTIMIZER_HIDE_VAR(v) ((void)0)
#define READ_ONCE(x)                    \
	({                              \
		typeof(x) value_ = (x); \
		value_;                 \
	})

#undef atomic_long_inc_return
#define atomic_long_inc_return(v) (*(v) = *(v) + 1UL)

#endif /* ZD_PROOF_PLAIN_H */
