// SPDX-License-Identifier: GPL-2.0-only
/* A device's life: added, given a size, reset, and removed. */
#include <linux/random.h>

#include "../core/context.h"
#include "compat.h"
#include "device.h"

#define DEFAULT_CODEC "zdense-fast"

/* zram's, so that a file system fits either device. */
#define LOGICAL_BLOCK_SIZE 4096

static void set_codec(struct zd_device *device, enum zd_tier tier,
		      const struct zdense_codec *codec)
{
	zd_codec_put(device->codecs[tier]);
	device->codecs[tier] = codec;
}

static void free_device(struct zd_device *device)
{
	enum zd_tier tier;

	for (tier = 0; tier < ZD_TIERS; tier++)
		set_codec(device, tier, NULL);
	kfree_sensitive(device->bounces[READ].page);
	kfree_sensitive(device->bounces[WRITE].page);
	free_percpu(device->counters);
	kfree(device);
}

static struct zd_device *alloc_device(void)
{
	struct zd_device *device = kzalloc(sizeof(*device), GFP_KERNEL);

	if (!device)
		return NULL;
	init_rwsem(&device->lock);
	mutex_init(&device->bounces[READ].lock);
	mutex_init(&device->bounces[WRITE].lock);
	get_random_bytes(&device->owner_key, sizeof(device->owner_key));

	/* If zdense.ko has only its default, that makes the packs too. */
	device->codecs[ZD_QUICK] = zd_codec_get(DEFAULT_CODEC);
	device->codecs[ZD_WARM] = zd_codec_get("zdense");
	device->codecs[ZD_COLD] = zd_codec_get("zdense-max") ?:
					  zd_codec_get(DEFAULT_CODEC);
	device->bounces[READ].page = kmalloc(PAGE_SIZE, GFP_KERNEL);
	device->bounces[WRITE].page = kmalloc(PAGE_SIZE, GFP_KERNEL);
	device->counters = alloc_percpu(struct zd_io_counters);
	if (device->codecs[ZD_QUICK] && device->bounces[READ].page &&
	    device->bounces[WRITE].page && device->counters)
		return device;
	free_device(device);
	return NULL;
}

/* Return: the new /dev/zramdense@number, which has no size yet, or an ERR_PTR(). */
struct zd_device *zd_device_add(int major, int number)
{
	const unsigned int most_sectors =
		round_down(UINT_MAX >> SECTOR_SHIFT, PAGE_SECTORS);
	struct queue_limits limits = {
		.logical_block_size = LOGICAL_BLOCK_SIZE,
		.physical_block_size = PAGE_SIZE,
		.io_min = PAGE_SIZE,
		.io_opt = PAGE_SIZE,
		.discard_granularity = PAGE_SIZE,
		.max_hw_discard_sectors = most_sectors,
		/* This is done as a discard, which passes over parts of pages. */
		.max_write_zeroes_sectors =
			PAGE_SIZE == LOGICAL_BLOCK_SIZE ? most_sectors : 0,
	};
	struct zd_device *device = alloc_device();
	struct gendisk *disk;
	int err;

	if (!device)
		return ERR_PTR(-ENOMEM);
	disk = zd_alloc_disk(&limits);
	if (IS_ERR(disk)) {
		free_device(device);
		return ERR_CAST(disk);
	}
	device->disk = disk;
	disk->major = major;
	disk->first_minor = number;
	disk->minors = 1;
	disk->flags |= GENHD_FL_NO_PART;
	disk->fops = &zd_disk_operations;
	disk->private_data = device;
	snprintf(disk->disk_name, DISK_NAME_LEN, KBUILD_MODNAME "%d", number);

	err = device_add_disk(NULL, disk, zd_disk_groups);
	if (err) {
		put_disk(disk);
		free_device(device);
		return ERR_PTR(err);
	}
	return device;
}

static int make_store(struct zd_device *device, unsigned long slots)
{
	struct zd_store_config config = {
		.name = device->disk->disk_name,
		.slots = slots,
		.cpus = num_present_cpus(),
		.ram_pages = totalram_pages(),
	};
	struct zd_store *store;
	int err;

	memcpy(config.codecs, device->codecs, sizeof(config.codecs));
	zd_pressure_init(&device->pressure, &config);
	store = zd_store_create(&config);
	if (!store)
		return -ENOMEM;
	zd_store_set_limit(store, device->limit_pages);
	err = zd_pressure_start(&device->pressure, store, config.name);
	if (err) {
		zd_store_destroy(store);
		return err;
	}
	device->slots = slots;

	/* The disk may be open already. Pairs with has_range() in disk.c. */
	smp_store_release(&device->store, store);
	set_capacity_and_notify(device->disk, (sector_t)slots * PAGE_SECTORS);
	return 0;
}

/* Return: 0, -EBUSY if the device has a size already, or another negative errno. */
int zd_device_set_size(struct zd_device *device, unsigned long slots)
{
	int err = -EBUSY;

	if (down_write_killable(&device->lock))
		return -EINTR;
	if (!device->store && !device->removed)
		err = make_store(device, slots);
	up_write(&device->lock);
	return err;
}

/* Return: 0, -EINVAL for an unknown name, or -EBUSY if the device has a size. */
int zd_device_set_codec(struct zd_device *device, const char *name)
{
	const struct zdense_codec *codec = zd_codec_get(name);
	int err = -EINTR;

	if (!codec)
		return -EINVAL;
	if (!down_write_killable(&device->lock)) {
		err = device->store ? -EBUSY : 0;
		if (!err)
			swap(codec, device->codecs[ZD_QUICK]);
		up_write(&device->lock);
	}
	zd_codec_put(codec);
	return err;
}

/*
 * This may take many minutes, so it does without the lock: a writer that waited
 * for that would hold up everyone who reads the statistics.
 * Return: -EINVAL if the device has no size, or as zd_store_pack_all().
 */
int zd_device_pack_all(struct zd_device *device)
{
	struct zd_store *store;
	int err;

	down_read(&device->lock);
	store = device->store;
	atomic_inc(&device->pack_calls);
	up_read(&device->lock);

	err = store ? zd_store_pack_all(store) : -EINVAL;

	down_read(&device->lock);
	atomic_dec(&device->pack_calls);
	up_read(&device->lock);
	return err;
}

static void clear(struct zd_device *device)
{
	int cpu;

	if (device->store) {
		set_capacity_and_notify(device->disk, 0);
		zd_pressure_stop(&device->pressure);
		zd_store_destroy(device->store);
		device->store = NULL;
	}
	device->slots = 0;
	device->limit_pages = 0;
	set_codec(device, ZD_QUICK, zd_codec_get(DEFAULT_CODEC));
	for_each_possible_cpu(cpu)
		*per_cpu_ptr(device->counters, cpu) = (struct zd_io_counters){};
}

/* The last close has ended all I/O, and open_mutex keeps out the next open. */
static int clear_if_unused(struct zd_device *device, bool removing)
{
	struct gendisk *disk = device->disk;
	int err = -EBUSY;

	mutex_lock(&disk->open_mutex);
	down_write(&device->lock);
	if (!disk_openers(disk) && !atomic_read(&device->pack_calls)) {
		clear(device);
		device->removed |= removing;
		err = 0;
	}
	up_write(&device->lock);
	mutex_unlock(&disk->open_mutex);
	return err;
}

/* Make the device as it was when new. Return: 0, or -EBUSY if it is in use. */
int zd_device_reset(struct zd_device *device)
{
	return clear_if_unused(device, false);
}

/* Return: as zd_device_reset(). After 0, the device is gone. */
int zd_device_remove(struct zd_device *device)
{
	int err = clear_if_unused(device, true);

	if (err)
		return err;
	del_gendisk(device->disk);
	put_disk(device->disk);
	free_device(device);
	return 0;
}
