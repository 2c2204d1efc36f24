/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for the device; ../compat.h explains the probes. */
#ifndef ZD_SWAP_COMPAT_H
#define ZD_SWAP_COMPAT_H

#include <linux/blkdev.h>
#include <linux/shrinker.h>
#include <linux/swap.h>

#ifdef ZD_CLASS_ATTR_IS_CONST
#define ZD_CLASS_ATTR_PARAMS \
	const struct class *class, const struct class_attribute *attr
#else
#define ZD_CLASS_ATTR_PARAMS struct class *class, struct class_attribute *attr
#endif

/* Return: a disk with those of @limits that this driver uses, or an ERR_PTR(). */
static inline struct gendisk *zd_alloc_disk(struct queue_limits *limits)
{
#ifdef ZD_HAVE_BLK_FEATURES
	limits->features = BLK_FEAT_STABLE_WRITES | BLK_FEAT_SYNCHRONOUS;
	return blk_alloc_disk(limits, NUMA_NO_NODE);
#else
#ifdef ZD_DISK_TAKES_LIMITS
	struct gendisk *disk = blk_alloc_disk(limits, NUMA_NO_NODE);

	if (IS_ERR(disk))
		return disk;
#else
	struct gendisk *disk = blk_alloc_disk(NUMA_NO_NODE);

	if (!disk)
		return ERR_PTR(-ENOMEM);
	blk_queue_logical_block_size(disk->queue, limits->logical_block_size);
	blk_queue_physical_block_size(disk->queue, limits->physical_block_size);
	blk_queue_io_min(disk->queue, limits->io_min);
	blk_queue_io_opt(disk->queue, limits->io_opt);
	disk->queue->limits.discard_granularity = limits->discard_granularity;
	blk_queue_max_discard_sectors(disk->queue,
				      limits->max_hw_discard_sectors);
	blk_queue_max_write_zeroes_sectors(disk->queue,
					   limits->max_write_zeroes_sectors);
#endif
	blk_queue_flag_set(QUEUE_FLAG_NONROT, disk->queue);
	blk_queue_flag_set(QUEUE_FLAG_STABLE_WRITES, disk->queue);
#ifndef ZD_HAVE_RW_PAGE
	blk_queue_flag_set(QUEUE_FLAG_SYNCHRONOUS, disk->queue);
#endif
	return disk;
#endif
}

#ifndef ZD_HAVE_ACCOUNT_RECLAIMED
static inline void mm_account_reclaimed_pages(unsigned long pages)
{
	if (current->reclaim_state)
		current->reclaim_state->reclaimed_slab += pages;
}
#endif

#ifdef ZD_HAVE_SHRINKER_ALLOC
static inline void *zd_shrinker_data(struct shrinker *shrinker)
{
	return shrinker->private_data;
}

/* Return: a registered shrinker like @model, for zd_shrinker_remove(), or NULL. */
static inline struct shrinker *zd_shrinker_add(const struct shrinker *model,
					       void *data, const char *name,
					       const char *job)
{
	struct shrinker *shrinker = shrinker_alloc(0, "%s-%s", name, job);

	if (!shrinker)
		return NULL;
	shrinker->count_objects = model->count_objects;
	shrinker->scan_objects = model->scan_objects;
	shrinker->seeks = model->seeks;
	shrinker->batch = model->batch;
	shrinker->private_data = data;
	shrinker_register(shrinker);
	return shrinker;
}

static inline void zd_shrinker_remove(struct shrinker *shrinker)
{
	shrinker_free(shrinker);
}
#else
struct zd_shrinker {
	struct shrinker shrinker;
	void *data;
};

static inline void *zd_shrinker_data(struct shrinker *shrinker)
{
	return container_of(shrinker, struct zd_shrinker, shrinker)->data;
}

static inline struct shrinker *zd_shrinker_add(const struct shrinker *model,
					       void *data, const char *name,
					       const char *job)
{
	struct zd_shrinker *added = kmalloc(sizeof(*added), GFP_KERNEL);

	if (!added)
		return NULL;
	*added = (struct zd_shrinker){ *model, data };
	if (register_shrinker(&added->shrinker, "%s-%s", name, job)) {
		kfree(added);
		return NULL;
	}
	return &added->shrinker;
}

static inline void zd_shrinker_remove(struct shrinker *shrinker)
{
	if (!shrinker)
		return;
	unregister_shrinker(shrinker);
	kfree(container_of(shrinker, struct zd_shrinker, shrinker));
}
#endif

#endif /* ZD_SWAP_COMPAT_H */
