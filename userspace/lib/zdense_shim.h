/* SPDX-License-Identifier: GPL-2.0-only */
/* Userspace stand-ins for the kernel helpers that the library uses. */
#ifndef ZDENSE_SHIM_H
#define ZDENSE_SHIM_H

#include <assert.h>
#include <endian.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef unsigned long long u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef long long s64;

#define U8_MAX UINT8_MAX
#define U16_MAX UINT16_MAX
#define U32_MAX UINT32_MAX
#define U64_MAX (~0ULL)
#define S32_MIN INT32_MIN
#define S32_MAX INT32_MAX

#ifndef __always_inline
#define __always_inline inline __attribute__((__always_inline__))
#endif
#define noinline __attribute__((__noinline__))
#define __aligned(n) __attribute__((__aligned__(n)))
#define fallthrough __attribute__((__fallthrough__))
#define likely(x) __builtin_expect(!!(x), 1)
#define unlikely(x) __builtin_expect(!!(x), 0)
#define READ_ONCE(x) (*(const volatile __typeof__(x) *)&(x))
#define OPTIMIZER_HIDE_VAR(v) __asm__("" : "+r"(v))

#undef static_assert
#define static_assert(condition) _Static_assert(condition, #condition)

#define EXPORT_SYMBOL_GPL(symbol) extern __typeof__(symbol) symbol

/* A library keeps no log. */
#define pr_err(...) ((void)0)

typedef long atomic_long_t;
#define atomic_long_read(v) __atomic_load_n(v, __ATOMIC_RELAXED)
#define atomic_long_set(v, i) __atomic_store_n(v, i, __ATOMIC_RELAXED)
#define atomic_long_inc_return(v) __atomic_add_fetch(v, 1, __ATOMIC_RELAXED)

#define BIT(n) (1UL << (n))
#define BIT_ULL(n) (1ULL << (n))
#define BITS_PER_TYPE(type) (8 * sizeof(type))
#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))
#define container_of(p, type, member) \
	((type *)((void *)(p) - offsetof(type, member)))
#define DIV_ROUND_UP(n, d) (((n) + (d) - 1) / (d))
#define ALIGN(x, a) (((x) + ((a) - 1)) & ~((__typeof__(x))(a) - 1))
#define PTR_ALIGN(p, a) ((p) + (-(uintptr_t)(p) & ((a) - 1)))

#define ZD_PASTE_(a, b) a##b
#define ZD_PASTE(a, b) ZD_PASTE_(a, b)
#define ZD_PICK_(op, a, b, x, y)     \
	({                           \
		__auto_type x = (a); \
		__auto_type y = (b); \
		x op y ? x : y;      \
	})
#define ZD_PICK(op, a, b) \
	ZD_PICK_(op, a, b, ZD_PASTE(x_, __COUNTER__), ZD_PASTE(y_, __COUNTER__))
#define min(a, b) ZD_PICK(<, a, b)
#define max(a, b) ZD_PICK(>, a, b)
#define min_t(type, a, b) min((type)(a), (type)(b))
#define max_t(type, a, b) max((type)(a), (type)(b))
#define clamp(v, low, high) min(max(v, low), high)
#define swap(a, b)                      \
	do {                            \
		__auto_type old_ = (a); \
		(a) = (b);              \
		(b) = old_;             \
	} while (0)

#define ZD_UNALIGNED_LE(bits)                                         \
	static inline u##bits get_unaligned_le##bits(const void *p)   \
	{                                                             \
		u##bits v;                                            \
		memcpy(&v, p, sizeof(v));                             \
		return le##bits##toh(v);                              \
	}                                                             \
	static inline void put_unaligned_le##bits(u##bits v, void *p) \
	{                                                             \
		v = htole##bits(v);                                   \
		memcpy(p, &v, sizeof(v));                             \
	}
ZD_UNALIGNED_LE(16)
ZD_UNALIGNED_LE(32)
ZD_UNALIGNED_LE(64)

#define hweight32(x) ((unsigned int)__builtin_popcount(x))

static inline int fls(unsigned int x)
{
	return x ? 32 - __builtin_clz(x) : 0;
}

static inline int fls64(u64 x)
{
	return x ? 64 - __builtin_clzll(x) : 0;
}

static inline unsigned long __fls(unsigned long x)
{
	return (8 * sizeof(x) - 1) ^ __builtin_clzl(x);
}

static inline unsigned long __ffs(unsigned long x)
{
	return __builtin_ctzl(x);
}

static inline unsigned int __ffs64(u64 x)
{
	return __builtin_ctzll(x);
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

/* Without a 128-bit type, this stand-in knows only a @shift of 64. */
static inline u64 mul_u64_u64_shr(u64 a, u64 b, unsigned int shift)
{
#ifdef __SIZEOF_INT128__
	return (__uint128_t)a * b >> shift;
#else
	u64 low = (u64)(u32)a * (u32)b;
	u64 middle = (a >> 32) * (u32)b + (low >> 32);
	u64 other = (u32)a * (b >> 32) + (u32)middle;

	assert(shift == 64);
	return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
#endif
}

#endif /* ZDENSE_SHIM_H */
