/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Userspace stand-ins for the kernel helpers that the store uses, beyond those of
 * the library. A thread stands for a processor. Define PAGE_SIZE for other pages
 * than those of 4 KiB.
 */
#ifndef STORE_SHIM_H
#define STORE_SHIM_H

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <zdense_shim.h>

#ifndef PAGE_SIZE
#define PAGE_SIZE 4096UL
#endif

#define NSEC_PER_MSEC 1000000ULL
#define NSEC_PER_SEC 1000000000ULL

#define __packed __attribute__((__packed__))
#define __percpu
#define ____cacheline_aligned_in_smp __aligned(64)
#define clamp_t(type, v, low, high) clamp((type)(v), (type)(low), (type)(high))
#define pr_err_once(...) ((void)0)

/* ThreadSanitizer knows that these are meant to race only if they are atomic. */
#undef READ_ONCE
#define READ_ONCE(x) __atomic_load_n(&(x), __ATOMIC_RELAXED)
#define WRITE_ONCE(x, v) __atomic_store_n(&(x), v, __ATOMIC_RELAXED)
/* These order nothing: only the tests have several threads, and they run on x86. */
#define smp_load_acquire(pointer) READ_ONCE(*(pointer))
/* The other half of that pair. */
#define smp_store_release(pointer, value) WRITE_ONCE(*(pointer), value)
#define atomic_long_inc(v) ((void)atomic_long_inc_return(v))
#define atomic_long_dec(v) ((void)__atomic_sub_fetch(v, 1, __ATOMIC_RELAXED))
#define atomic_long_add(n, v) ((void)__atomic_add_fetch(v, n, __ATOMIC_RELAXED))
#define atomic_long_sub(n, v) ((void)__atomic_sub_fetch(v, n, __ATOMIC_RELAXED))
#define atomic_long_try_cmpxchg(v, old, new)                          \
	__atomic_compare_exchange_n(v, old, new, 0, __ATOMIC_RELAXED, \
				    __ATOMIC_RELAXED)

/* Locks. A thread that sleeps or waits for memory under a spinlock is stopped. */
typedef pthread_mutex_t spinlock_t;

struct mutex {
	pthread_mutex_t lock;
};

extern __thread unsigned int shim_spinlocks_held;

/* Like the kernel's, this evaluates its argument twice. */
#define spin_lock_init(lock) ((void)(lock), pthread_mutex_init(lock, NULL))
#define spin_lock(lock) (pthread_mutex_lock(lock), shim_spinlocks_held++)
#define spin_unlock(lock) (shim_spinlocks_held--, pthread_mutex_unlock(lock))
#define lockdep_assert_held(lock) assert(shim_spinlocks_held)
#define cond_resched() assert(!shim_spinlocks_held)
#define mutex_init(m) pthread_mutex_init(&(m)->lock, NULL)
#define mutex_lock(m) (cond_resched(), pthread_mutex_lock(&(m)->lock))
#define mutex_lock_killable(m) (shim_killed ? -EINTR : mutex_lock(m))
#define mutex_trylock(m) (!shim_killed && !pthread_mutex_trylock(&(m)->lock))
#define mutex_unlock(m) pthread_mutex_unlock(&(m)->lock)
#define signal_pending(task) false
#define fatal_signal_pending(task) shim_killed
#define current_is_kswapd() false

/*
 * A program says for itself when it stands for reclaim, or for a task that is killed.
 * Such a task finds each mutex taken at first.
 */
extern __thread bool shim_in_reclaim, shim_killed;

#define zd_in_reclaim() shim_in_reclaim
#define memalloc_noreclaim_save() \
	(shim_in_reclaim ? true : (shim_in_reclaim = true, false))
#define memalloc_noreclaim_restore(flags) (shim_in_reclaim = (flags))

/* Data for each processor lies this far apart. */
#define SHIM_CPUS 8
#define SHIM_CPU_STRIDE 256

unsigned int raw_smp_processor_id(void);

#define alloc_percpu(type)                                       \
	({                                                       \
		static_assert(sizeof(type) <= SHIM_CPU_STRIDE);  \
		kzalloc(SHIM_CPUS *SHIM_CPU_STRIDE, GFP_KERNEL); \
	})
#define free_percpu kfree
#define per_cpu_ptr(p, cpu) \
	((__typeof__(p))((char *)(p) + SHIM_CPU_STRIDE * (cpu)))
#define this_cpu_add(x, v)                                               \
	__atomic_add_fetch(per_cpu_ptr(&(x), raw_smp_processor_id()), v, \
			   __ATOMIC_RELAXED)
#define for_each_possible_cpu(cpu) for ((cpu) = 0; (cpu) < SHIM_CPUS; (cpu)++)

/* One thread needs no 64-bit atomics, for which some processors need a library. */
#ifdef SHIM_ONE_THREAD
#undef READ_ONCE
#undef WRITE_ONCE
#undef this_cpu_add
#define READ_ONCE(x) (x)
#define WRITE_ONCE(x, v) ((x) = (v))
#define this_cpu_add(x, v) ((x) += (v))
#endif

/* Memory */
typedef unsigned int gfp_t;

#define GFP_KERNEL 0
#define GFP_NOIO 0
#define GFP_NOWAIT 1
#define __GFP_NOWARN 0
#define __GFP_ZERO 0
#define __GFP_RETRY_MAYFAIL 0
#define __GFP_MEMALLOC 0
#define __GFP_NOMEMALLOC 0
#define gfpflags_allow_blocking(gfp) (!((gfp) & GFP_NOWAIT))

struct kmem_cache {
	size_t size;
};

void *kmalloc(size_t size, gfp_t gfp);
void *kzalloc(size_t size, gfp_t gfp);
void kfree(const void *memory);
struct kmem_cache *kmem_cache_create(const char *name, size_t size,
				     size_t align, unsigned int flags,
				     void *constructor);

#define __vmalloc kzalloc
#define kvzalloc kzalloc
#define kvfree kfree
#define kvfree_sensitive(memory, size) kfree(memory)
#define kmem_cache_zalloc(cache, gfp) kzalloc((cache)->size, gfp)
#define kmem_cache_free(cache, memory) kfree(memory)
#define kmem_cache_destroy kfree
#define __get_free_page(gfp) ((unsigned long)kmalloc(PAGE_SIZE, gfp))
#define free_page(address) kfree((void *)(address))

/* zsmalloc, as if it were always compact. */
struct zs_pool;

struct zs_pool_stats {
	atomic_long_t pages_compacted;
};

struct zs_pool *zs_create_pool(const char *name);
void zs_destroy_pool(struct zs_pool *pool);
size_t zs_huge_class_size(struct zs_pool *pool);
unsigned long zs_get_total_pages(struct zs_pool *pool);
unsigned long zd_object_alloc(struct zs_pool *pool, size_t len, gfp_t gfp);
void zs_free(struct zs_pool *pool, unsigned long handle);

#define zs_compact(pool) cond_resched()
#define zs_pool_stats(pool, stats) ((stats)->pages_compacted = 0)
#define zd_object_read(pool, handle, to, len) memcpy(to, (void *)(handle), len)
#define zd_object_write(pool, handle, from, len) \
	memcpy((void *)(handle), from, len)

/* Time. Every task counts as preempted while the clock is a program's own. */
u64 ktime_get_ns(void);
unsigned long zd_preemptions(void);
void msleep(unsigned int ms);

#define ktime_get_seconds() (ktime_get_ns() / NSEC_PER_SEC)

/* Any checksum will do, as none outlasts the program. */
#define crc32_le crc32c
u32 crc32c(u32 crc, const void *data, size_t len);

#define sort(base, count, size, compare, swap) qsort(base, count, size, compare)

static inline void memset_l(unsigned long *words, unsigned long word,
			    size_t count)
{
	while (count--)
		*words++ = word;
}

/**
 * struct shim_hooks - how a program steers the stand-ins; NULL gives the usual
 * @allocation_fails: asked before each allocation
 * @free: replaces free() for what was allocated, and never gets NULL
 * @clock_ns: replaces the monotonic clock, and the codecs are then not timed
 * @sleep: replaces a sleep
 */
struct shim_hooks {
	bool (*allocation_fails)(size_t size, gfp_t gfp);
	void (*free)(void *memory);
	u64 (*clock_ns)(void);
	u64 (*sleep)(u64 ns);
};

extern struct shim_hooks shim_hooks;

#endif /* STORE_SHIM_H */
