// SPDX-License-Identifier: GPL-2.0-only
/* Memory, time and processors for the store in userspace. */
#include <time.h>
#include <unistd.h>

#include "store_shim.h"

#define CACHE_LINE 64

struct shim_hooks shim_hooks;
__thread unsigned int shim_spinlocks_held;
__thread bool shim_in_reclaim, shim_killed;

unsigned int raw_smp_processor_id(void)
{
	static atomic_long_t threads;
	static __thread long number;

	if (!number)
		number = atomic_long_inc_return(&threads);
	return (number - 1) % SHIM_CPUS;
}

void *kmalloc(size_t size, gfp_t gfp)
{
	assert(!shim_spinlocks_held || !gfpflags_allow_blocking(gfp));
	if (shim_hooks.allocation_fails &&
	    shim_hooks.allocation_fails(size, gfp))
		return NULL;
	return size % CACHE_LINE ? malloc(size) :
				   aligned_alloc(CACHE_LINE, size);
}

void *kzalloc(size_t size, gfp_t gfp)
{
	void *memory = kmalloc(size, gfp);

	return memory ? memset(memory, 0, size) : NULL;
}

void kfree(const void *memory)
{
	if (memory)
		(shim_hooks.free ?: free)((void *)memory);
}

struct kmem_cache *kmem_cache_create(const char *name, size_t size,
				     size_t align, unsigned int flags,
				     void *constructor)
{
	struct kmem_cache *cache = kmalloc(sizeof(*cache), GFP_KERNEL);

	if (cache)
		cache->size = size;
	return cache;
}

u64 ktime_get_ns(void)
{
	struct timespec now;

	if (shim_hooks.clock_ns)
		return shim_hooks.clock_ns();
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

void msleep(unsigned int ms)
{
	cond_resched();
	if (shim_hooks.sleep)
		shim_hooks.sleep(ms * NSEC_PER_MSEC);
	else
		usleep(ms * 1000);
}

unsigned long zd_preemptions(void)
{
	static __thread unsigned long calls;

	return shim_hooks.clock_ns ? ++calls : 0;
}
