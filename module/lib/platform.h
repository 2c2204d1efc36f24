/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the library takes from its surroundings: the kernel's helpers, or
 * their userspace stand-ins.
 *
 * Either side defines ZD_HAVE_AVX2 where vector code can be built, and then
 * zd_vector_usable(), zd_vector_begin() and zd_vector_end().
 */
#ifndef ZD_PLATFORM_H
#define ZD_PLATFORM_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/types.h>

#include "../compat.h"
#else
#include <zdense_shim.h>
#endif

#ifdef ZD_HAVE_AVX2
/* Marks a function that may run only between zd_vector_begin() and _end(). */
#define __zd_avx2 __attribute__((__target__("avx2,bmi,bmi2,lzcnt,popcnt")))

/* Inline all callees, so that shared code is compiled for AVX2 as well. */
#define __zd_flatten __attribute__((__flatten__))

/* Call name_avx2() if @vector is set, else its scalar twin name(). */
#define ZD_TWIN(vector, name, ...) \
	((vector) ? name##_avx2(__VA_ARGS__) : name(__VA_ARGS__))
#else
#define ZD_TWIN(vector, name, ...) name(__VA_ARGS__)

static inline bool zd_vector_usable(void)
{
	return false;
}

static inline void zd_vector_begin(void)
{
}

static inline void zd_vector_end(void)
{
}
#endif

#endif /* ZD_PLATFORM_H */
