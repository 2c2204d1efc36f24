/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the store takes from its surroundings: the kernel's helpers, or their
 * stand-ins in userspace/store.
 */
#ifndef ZD_STORE_PLATFORM_H
#define ZD_STORE_PLATFORM_H

#include "../lib/platform.h"

#ifdef __KERNEL__
#include <linux/crc32.h>
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/mm.h>
#include <linux/mutex.h>
#include <linux/overflow.h>
#include <linux/percpu.h>
#include <linux/prefetch.h>
#include <linux/sched.h>
#include <linux/sched/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/spinlock.h>
#include <linux/swap.h>
#include <linux/vmalloc.h>
#include <linux/zsmalloc.h>

/*
 * Pages and objects are rarely in the cache. memcpy() may run backwards, which the
 * processor does not foresee, and then waits for one line after another.
 */
static inline void zd_prefetch(const void *bytes, size_t len)
{
	size_t at;

	for (at = 0; at < len; at += L1_CACHE_BYTES)
		prefetch(bytes + at);
}

/* Return: a count that changes whenever this task is preempted. */
static inline unsigned long zd_preemptions(void)
{
	return READ_ONCE(current->nivcsw);
}

/* Reclaim's allocations may use the kernel's reserves, and never wait. */
static inline bool zd_in_reclaim(void)
{
	return current->flags & PF_MEMALLOC;
}

/* Return: a zsmalloc handle, or 0. */
static inline unsigned long zd_object_alloc(struct zs_pool *pool, size_t len,
					    gfp_t gfp)
{
	unsigned long handle;

	gfp |= __GFP_HIGHMEM | __GFP_MOVABLE;
#ifdef ZD_ZS_MALLOC_TAKES_NODE
	handle = zs_malloc(pool, len, gfp, NUMA_NO_NODE);
#else
	handle = zs_malloc(pool, len, gfp);
#endif
	return IS_ERR_VALUE(handle) ? 0 : handle;
}

/* @to must have room for a page: some kernels copy more than @len bytes. */
static inline void zd_object_read(struct zs_pool *pool, unsigned long handle,
				  void *to, size_t len)
{
#if defined(ZD_ZS_HAS_MAP_OBJECT)
	void *from = zs_map_object(pool, handle, ZS_MM_RO);
#elif defined(ZD_ZS_READ_TAKES_LEN)
	void *from = zs_obj_read_begin(pool, handle, len, to);
#else
	void *from = zs_obj_read_begin(pool, handle, to);
#endif

	/* Some kernels copy the object's header too, and @from is just past @to. */
	if (from != to) {
		zd_prefetch(from, len);
		memmove(to, from, len);
	}
#if defined(ZD_ZS_HAS_MAP_OBJECT)
	zs_unmap_object(pool, handle);
#elif defined(ZD_ZS_READ_TAKES_LEN)
	zs_obj_read_end(pool, handle, len, from);
#else
	zs_obj_read_end(pool, handle, from);
#endif
}

static inline void zd_object_write(struct zs_pool *pool, unsigned long handle,
				   const void *from, size_t len)
{
#ifdef ZD_ZS_HAS_MAP_OBJECT
	memcpy(zs_map_object(pool, handle, ZS_MM_WO), from, len);
	zs_unmap_object(pool, handle);
#else
	zs_obj_write(pool, handle, (void *)from, len);
#endif
}
#else
#include <store_shim.h>
#endif

#endif /* ZD_STORE_PLATFORM_H */
