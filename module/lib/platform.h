/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the library takes from its surroundings: the kernel's helpers, or
 * their userspace stand-ins.
 */
#ifndef ZD_PLATFORM_H
#define ZD_PLATFORM_H

#ifdef __KERNEL__
#include <linux/atomic.h>
#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/printk.h>
#include <linux/string.h>
#include <linux/types.h>

#include "../compat.h"
#else
#include <zdense_shim.h>
#endif

#endif /* ZD_PLATFORM_H */
