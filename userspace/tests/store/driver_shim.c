// SPDX-License-Identifier: GPL-2.0-only
/* Semaphores, one thread, shrinkers and the OOM notifier, under the seeded scheduler. */
#include "common.h"
#include "driver_shim.h"

struct task_struct shim_thread = { .ended = true };
struct task_struct *const current = &(struct task_struct){ .reclaim_state = 1 };

static struct rw_semaphore shrinkers_lock, notifier_lock;
static struct shrinker *shrinkers[2];
static struct notifier_block *notifier;

void down_read(struct rw_semaphore *lock)
{
	scheduler_wait_until(!lock->writer);
	lock->readers++;
}

void up_read(struct rw_semaphore *lock)
{
	lock->readers--;
	scheduler_changed();
}

void down_write(struct rw_semaphore *lock)
{
	scheduler_wait_until(!lock->writer && !lock->readers);
	lock->writer = true;
}

void up_write(struct rw_semaphore *lock)
{
	lock->writer = false;
	scheduler_changed();
}

struct task_struct *shim_thread_create(int (*function)(void *arg), void *arg)
{
	CHECK(shim_thread.ended);
	shim_thread = (struct task_struct){ function, arg };
	return &shim_thread;
}

static void run_thread(u64 seed)
{
	shim_thread.function(shim_thread.arg);
	shim_thread.ended = true;
	scheduler_changed();
}

void wake_up_process(struct task_struct *task)
{
	scheduler_add(run_thread, scheduler_seed());
}

void shim_thread_sleep(void)
{
	shim_thread.asleep = !shim_thread.woken;
	scheduler_changed();
	scheduler_wait_until(!shim_thread.asleep);
}

void wake_up(wait_queue_head_t *queue)
{
	shim_thread.woken = true;
	shim_thread.asleep = false;
	scheduler_changed();
}

/* The kernel frees a thread that has ended. */
void set_user_nice(struct task_struct *task, long nice)
{
	scheduler_step();
	CHECK(!task->ended);
}

void kthread_stop(struct task_struct *task)
{
	task->should_stop = true;
	wake_up(NULL);
	scheduler_wait_until(task->ended);
}

void shrinker_register(struct shrinker *shrinker)
{
	CHECK(!shrinkers[1]);
	shrinkers[!!shrinkers[0]] = shrinker;
}

void shrinker_free(struct shrinker *shrinker)
{
	down_write(&shrinkers_lock);
	shrinkers[shrinker == shrinkers[1]] = NULL;
	up_write(&shrinkers_lock);
	kfree(shrinker);
}

void shim_shrink(void)
{
	struct shrink_control control = { 16 };
	size_t i;

	down_read(&shrinkers_lock);
	for (i = 0; i < ARRAY_SIZE(shrinkers); i++)
		if (shrinkers[i] &&
		    shrinkers[i]->count_objects(shrinkers[i], &control))
			shrinkers[i]->scan_objects(shrinkers[i], &control);
	up_read(&shrinkers_lock);
}

void register_oom_notifier(struct notifier_block *block)
{
	down_write(&notifier_lock);
	notifier = block;
	up_write(&notifier_lock);
}

void unregister_oom_notifier(struct notifier_block *block)
{
	register_oom_notifier(NULL);
}

void shim_notify_oom(void)
{
	unsigned long freed = 0;

	down_read(&notifier_lock);
	if (notifier)
		notifier->notifier_call(notifier, 0, &freed);
	up_read(&notifier_lock);
}
