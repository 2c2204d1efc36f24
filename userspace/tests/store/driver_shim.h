/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stand-ins on which module/swap's device.c and pressure.c run under the seeded
 * scheduler. This header is put ahead of them, and the kernel's are then empty. There
 * is one disk, which serves no requests.
 */
#ifndef DRIVER_SHIM_H
#define DRIVER_SHIM_H

#include "scheduler.h"

#define KBUILD_MODNAME "zramdense"
#define ZD_HAVE_ACCOUNT_RECLAIMED
#define ZD_HAVE_BLK_FEATURES
#define ZD_HAVE_SHRINKER_ALLOC

#define ERR_PTR(err) ((void *)(long)(err))
#define ERR_CAST(pointer) ((void *)(pointer))
#define PTR_ERR(pointer) ((long)(pointer))
#define IS_ERR(pointer) ((unsigned long)(pointer) > -4096UL)
#define round_down(x, step) ((x) / (step) * (step))
#define struct_size(pointer, bytes, count) (sizeof(*(pointer)) + (count))
#define get_random_bytes(to, len) memset(to, 1, len)
#define num_present_cpus() 2
#define msecs_to_jiffies(ms) (ms)

typedef long atomic_t, atomic64_t, siphash_key_t;

#define atomic_read atomic_long_read
#define atomic_inc atomic_long_inc_return
#define atomic_dec atomic_long_dec
/* Accesses are not reordered here. */
#define smp_mb scheduler_step

/* Memory, of which there is never enough. */
#define kvmalloc kmalloc
#define kfree_sensitive kfree
#define totalram_pages() ((128UL << 20) / PAGE_SIZE)
#define si_mem_available() 0
#define global_node_page_state(item) 0
#define mm_account_reclaimed_pages(pages) ((void)(pages))

struct rw_semaphore {
	unsigned int readers;
	bool writer;
};

#define init_rwsem(lock) (*(lock) = (struct rw_semaphore){})
#define down_write_killable(lock) (down_write(lock), 0)

void down_read(struct rw_semaphore *lock);
void up_read(struct rw_semaphore *lock);
void down_write(struct rw_semaphore *lock);
void up_write(struct rw_semaphore *lock);

/* Threads. A wait with a time limit always lasts that long, by the test's clock. */
#define MAX_NICE 19

struct task_struct {
	int (*function)(void *arg);
	void *arg;
	bool reclaim_state;
	bool woken;
	bool asleep;
	bool should_stop;
	bool ended;
};

typedef bool wait_queue_head_t;

/* The device's latest thread, and what all tasks see as their own. */
extern struct task_struct shim_thread, *const current;

#define init_waitqueue_head(queue) (*(queue) = true)
#define set_freezable() ((void)0)
#define kthread_should_stop() READ_ONCE(shim_thread.should_stop)
#define kthread_freezable_should_stop(was_frozen) kthread_should_stop()
#define kthread_create(function, arg, ...) shim_thread_create(function, arg)
#define wait_event_freezable(queue, condition)                  \
	do {                                                    \
		while (shim_thread.woken = false, !(condition)) \
			shim_thread_sleep();                    \
	} while (0)
#define wait_event_freezable_timeout(queue, condition, ms) \
	({ (condition) ? (ms) : (msleep(ms), condition); })

struct task_struct *shim_thread_create(int (*function)(void *arg), void *arg);
void shim_thread_sleep(void);
void wake_up_process(struct task_struct *task);
void wake_up(wait_queue_head_t *queue);
void set_user_nice(struct task_struct *task, long nice);
void kthread_stop(struct task_struct *task);

/* Reclaim. Removing a shrinker or a notifier waits for those who are calling it. */
#define DEFAULT_SEEKS 2
#define SHRINK_STOP (~0UL)
#define NOTIFY_OK 1

struct shrink_control {
	unsigned long nr_to_scan;
};

struct shrinker {
	unsigned long (*count_objects)(struct shrinker *shrinker,
				       struct shrink_control *control);
	unsigned long (*scan_objects)(struct shrinker *shrinker,
				      struct shrink_control *control);
	int seeks;
	long batch;
	void *private_data;
};

struct notifier_block {
	int (*notifier_call)(struct notifier_block *block, unsigned long action,
			     void *data);
};

#define shrinker_alloc(...) kzalloc(sizeof(struct shrinker), GFP_KERNEL)

void shrinker_register(struct shrinker *shrinker);
void shrinker_free(struct shrinker *shrinker);
void register_oom_notifier(struct notifier_block *block);
void unregister_oom_notifier(struct notifier_block *block);
void shim_shrink(void);
void shim_notify_oom(void);

/* The block layer */
#define SECTOR_SHIFT 9
#define PAGE_SECTORS (PAGE_SIZE >> SECTOR_SHIFT)
#define DISK_NAME_LEN 32
#define GENHD_FL_NO_PART 1
#define BLK_FEAT_STABLE_WRITES 1
#define BLK_FEAT_SYNCHRONOUS 2

enum {
	READ,
	WRITE
};
typedef u64 sector_t;

struct block_device_operations {
	int unused;
};

struct queue_limits {
	u32 features, logical_block_size, physical_block_size, io_min, io_opt;
	u32 discard_granularity, max_hw_discard_sectors;
	u32 max_write_zeroes_sectors;
};

struct gendisk {
	struct mutex open_mutex; /* Held to change @openers. */
	unsigned int openers;
	sector_t capacity;
	int major, first_minor, minors, flags;
	const struct block_device_operations *fops;
	void *private_data;
	char disk_name[DISK_NAME_LEN];
};

#define blk_alloc_disk(limits, node) kzalloc(sizeof(struct gendisk), GFP_KERNEL)
#define device_add_disk(parent, disk, groups) mutex_init(&(disk)->open_mutex)
#define del_gendisk(disk) ((void)(disk))
#define put_disk kfree
#define disk_openers(disk) READ_ONCE((disk)->openers)
#define set_capacity_and_notify(disk, size) WRITE_ONCE((disk)->capacity, size)

#endif /* DRIVER_SHIM_H */
