/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A seeded scheduler: tasks are coroutines in one thread. This header is put ahead of
 * each of the store's files. It makes a step of every use of a lock, an atomic or an
 * object in the pool, and at any step another task may take over.
 */
#ifndef SCHEDULER_H
#define SCHEDULER_H

#include <store_shim.h>

#define MAX_TASKS 10

void scheduler_add(void (*function)(u64 seed), u64 seed);
void scheduler_run(u64 seed);
u64 scheduler_step(void);
u64 scheduler_seed(void);
unsigned int scheduler_cpu(void);
void scheduler_lock(pthread_mutex_t *lock);
bool scheduler_trylock(pthread_mutex_t *lock);
void scheduler_unlock(pthread_mutex_t *lock);
void scheduler_wait(void);
void scheduler_changed(void);

/* @condition takes no step, and whoever makes it true calls scheduler_changed(). */
#define scheduler_wait_until(condition)   \
	do {                              \
		scheduler_step();         \
		while (!(condition))      \
			scheduler_wait(); \
	} while (0)

#undef READ_ONCE
#undef WRITE_ONCE
#undef atomic_long_read
#undef atomic_long_set
#undef atomic_long_inc_return
#undef atomic_long_dec
#undef atomic_long_add
#undef atomic_long_sub
#undef atomic_long_try_cmpxchg
#undef spin_lock
#undef spin_unlock
#undef mutex_lock
#undef mutex_lock_killable
#undef mutex_trylock
#undef mutex_unlock
#undef zd_object_read
#undef zd_object_write

#define STEP(expression) (scheduler_step(), (expression))

#define READ_ONCE(x) STEP(x)
#define WRITE_ONCE(x, v) STEP((x) = (v))
#define atomic_long_read(v) STEP(*(v))
#define atomic_long_set(v, i) STEP(*(v) = (i))
#define atomic_long_inc_return(v) STEP(++*(v))
#define atomic_long_dec(v) STEP(--*(v))
#define atomic_long_add(n, v) STEP(*(v) += (n))
#define atomic_long_sub(n, v) STEP(*(v) -= (n))
#define atomic_long_try_cmpxchg(v, old, new) \
	STEP(*(v) == *(old) ? (*(v) = (new), true) : (*(old) = *(v), false))
#define spin_lock(lock) (scheduler_lock(lock), shim_spinlocks_held++)
#define spin_unlock(lock) (shim_spinlocks_held--, scheduler_unlock(lock))
#define mutex_lock(m) (cond_resched(), scheduler_lock(&(m)->lock))
#define mutex_lock_killable(m) (mutex_lock(m), 0)
#define mutex_trylock(m) scheduler_trylock(&(m)->lock)
#define mutex_unlock(m) scheduler_unlock(&(m)->lock)
#define zd_object_read(pool, handle, to, len) \
	STEP(memcpy(to, (void *)(handle), len))
#define zd_object_write(pool, handle, from, len) \
	STEP(memcpy((void *)(handle), from, len))
#define raw_smp_processor_id scheduler_cpu

#endif /* SCHEDULER_H */
