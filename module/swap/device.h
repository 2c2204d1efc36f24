/* SPDX-License-Identifier: GPL-2.0-only */
/* zramdense: a store as a block device. See Documentation/internals/store.rst. */
#ifndef ZD_DEVICE_H
#define ZD_DEVICE_H

#include <linux/blkdev.h>
#include <linux/notifier.h>
#include <linux/rwsem.h>
#include <linux/siphash.h>
#include <linux/wait.h>

#include "../store/store.h"

/**
 * struct zd_pressure - what makes a store pack, while the device has one
 * @store: that store
 * @thread: does its idle work
 * @wait: where the thread sleeps
 * @packing: the shrinker by which reclaim drives packing
 * @cache: the shrinker for the cache of decoded packs
 * @oom: a last call before the OOM killer
 */
struct zd_pressure {
	struct zd_store *store;
	struct task_struct *thread;
	wait_queue_head_t wait;
	struct shrinker *packing;
	struct shrinker *cache;
	struct notifier_block oom;
};

/* For I/O that does not come as whole pages. Swap's always does. */
struct zd_bounce {
	struct mutex lock; /* Also keeps two writes to parts of one page apart. */
	void *page;
};

struct zd_io_counters {
	unsigned long failed_reads;
	unsigned long failed_writes;
	unsigned long frees;
};

/**
 * struct zd_device - one /dev/zramdenseN
 * @disk: the disk
 * @lock: guards the members down to @pressure; comes after the disk's open_mutex
 * @removed: the device is going, and takes no size any more
 * @pack_calls: writes to the attribute pack that are under way, and keep the store
 * @limit_pages: the attribute mem_limit
 * @codecs: for each tier, with references; the first is the attribute comp_algorithm
 * @slots: the device's size in pages
 * @store: NULL until it has a size. I/O reads this and @slots without the lock, as
 *	they are cleared only while nobody has the disk open.
 * @pressure: runs while there is a store
 * @bounces: one for reads and one for writes, as a write may wait for memory
 * @owner_key: turns kernel addresses into owners that may be shown
 * @requests: numbers the requests that are owners
 * @counters: the attribute io_stat
 */
struct zd_device {
	struct gendisk *disk;
	struct rw_semaphore lock;
	bool removed;
	atomic_t pack_calls;
	unsigned long limit_pages;
	const struct zdense_codec *codecs[ZD_TIERS];
	unsigned long slots;
	struct zd_store *store;
	struct zd_pressure pressure;
	struct zd_bounce bounces[2];
	siphash_key_t owner_key;
	atomic64_t requests;
	struct zd_io_counters __percpu *counters;
};

/* device.c */
struct zd_device *zd_device_add(int major, int number);
int zd_device_remove(struct zd_device *device);
int zd_device_set_size(struct zd_device *device, unsigned long slots);
int zd_device_set_codec(struct zd_device *device, const char *name);
int zd_device_pack_all(struct zd_device *device);
int zd_device_reset(struct zd_device *device);

/* disk.c */
extern const struct block_device_operations zd_disk_operations;

/* pressure.c */
void zd_pressure_init(struct zd_pressure *pressure,
		      struct zd_store_config *config);
int zd_pressure_start(struct zd_pressure *pressure, struct zd_store *store,
		      const char *name);
void zd_pressure_stop(struct zd_pressure *pressure);

/* sysfs.c */
extern const struct attribute_group *zd_disk_groups[];

#endif /* ZD_DEVICE_H */
