// SPDX-License-Identifier: GPL-2.0-only
/* Turns the block layer's requests into reads, writes and frees of slots. */
#include <linux/bio.h>
#include <linux/highmem.h>
#include <linux/memcontrol.h>
#include <linux/module.h>
#include <linux/pagemap.h>

#include "compat.h"
#include "device.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The block layer does not check requests to a disk that has no size. */
static bool has_range(struct zd_device *device, sector_t sector,
		      unsigned int bytes)
{
	/* Pairs with make_store() in device.c. */
	return smp_load_acquire(&device->store) &&
	       sector + (bytes >> SECTOR_SHIFT) <=
		       (sector_t)device->slots * PAGE_SECTORS;
}

/*
 * If swap is writing an anonymous page, its owner is its anon_vma in its cgroup.
 * Both are only hashed, so it does no harm if they change or go away meanwhile.
 * For any other page, @origin stays as it is.
 */
static void find_mapping(struct zd_device *device, struct page *page,
			 struct zd_origin *origin)
{
	struct folio *folio = page_folio(page);
	unsigned long memcg;

	if (!folio_test_swapcache(folio) || !folio_test_anon(folio) ||
	    folio_test_ksm(folio))
		return;
	rcu_read_lock();
	memcg = (unsigned long)folio_memcg(folio);
	rcu_read_unlock();
	origin->owner = siphash_2u64((unsigned long)READ_ONCE(folio->mapping),
				     memcg, &device->owner_key);
	origin->place = READ_ONCE(folio->index) + folio_page_idx(folio, page);
}

/* Return: an owner for those of a request's pages that have no other. */
static u64 request_owner(struct zd_device *device, struct bio *bio)
{
	if (bio_op(bio) != REQ_OP_WRITE || bio->bi_iter.bi_size <= PAGE_SIZE)
		return 0;
	return siphash_2u64(0, atomic64_inc_return(&device->requests),
			    &device->owner_key);
}

static int read_slot(struct zd_device *device, unsigned long index, void *data)
{
	int err = zd_store_read(device->store, index, data);

	trace_zramdense_read(device, index, err);
	return err;
}

static int write_slot(struct zd_device *device, unsigned long index,
		      const void *data, const struct zd_origin *origin)
{
	int err = zd_store_write(device->store, index, data, origin);

	trace_zramdense_write(device, index, origin, err);
	return err;
}

static void free_slot(struct zd_device *device, unsigned long index)
{
	zd_store_free(device->store, index);
	this_cpu_inc(device->counters->frees);
	trace_zramdense_free(device, index);
}

/* Read a whole page if @origin is NULL, or else write it. */
static int transfer_page(struct zd_device *device, unsigned long index,
			 struct page *page, const struct zd_origin *origin)
{
	struct folio *folio = page_folio(page);
	void *data = kmap_local_page(page);
	int err;

	/* Only a program's buffer for direct I/O is likely to be in the cache. */
	if (!folio_test_anon(folio) || folio_test_swapcache(folio))
		zd_prefetch(data, PAGE_SIZE);
	if (origin) {
		err = write_slot(device, index, data, origin);
	} else {
		err = read_slot(device, index, data);
		flush_dcache_page(page);
	}
	kunmap_local(data);
	return err;
}

/* The same for the part of a slot at @iter, however it is cut up. Advances @iter. */
static int transfer_part(struct zd_device *device, struct bio *bio,
			 struct bvec_iter *iter, const struct zd_origin *origin)
{
	struct zd_bounce *bounce = &device->bounces[origin ? WRITE : READ];
	unsigned long index = iter->bi_sector >> PAGE_SECTORS_SHIFT;
	unsigned int offset = (iter->bi_sector & (PAGE_SECTORS - 1))
			      << SECTOR_SHIFT;
	unsigned int end =
		offset + min_t(u32, iter->bi_size, PAGE_SIZE - offset);
	sector_t next = iter->bi_sector + ((end - offset) >> SECTOR_SHIFT);
	int err = 0;

	mutex_lock(&bounce->lock);
	if (!origin || end - offset < PAGE_SIZE)
		err = read_slot(device, index, bounce->page);
	while (!err && offset < end) {
		struct bio_vec vector = bio_iter_iovec(bio, *iter);

		vector.bv_len = min(vector.bv_len, end - offset);
		if (origin)
			memcpy_from_bvec(bounce->page + offset, &vector);
		else
			memcpy_to_bvec(&vector, bounce->page + offset);
		offset += vector.bv_len;
		bio_advance_iter_single(bio, iter, vector.bv_len);
	}
	if (!err && origin)
		err = write_slot(device, index, bounce->page, origin);
	mutex_unlock(&bounce->lock);

	/* Advancing by segments that are no whole sectors has lost count. */
	iter->bi_sector = next;
	return err;
}

static int transfer(struct zd_device *device, struct bio *bio)
{
	struct bvec_iter iter = bio->bi_iter;
	u64 request = request_owner(device, bio);
	u32 place = 0;
	int err = 0;

	while (iter.bi_size && !err) {
		struct bio_vec vector = bio_iter_iovec(bio, iter);
		struct zd_origin origin = { request, place++ };
		bool write = bio_op(bio) == REQ_OP_WRITE;

		if (write && bio->bi_opf & REQ_SWAP)
			find_mapping(device, vector.bv_page, &origin);
		if (vector.bv_len < PAGE_SIZE ||
		    iter.bi_sector & (PAGE_SECTORS - 1)) {
			err = transfer_part(device, bio, &iter,
					    write ? &origin : NULL);
		} else {
			err = transfer_page(
				device, iter.bi_sector >> PAGE_SECTORS_SHIFT,
				vector.bv_page, write ? &origin : NULL);
			bio_advance_iter_single(bio, &iter, PAGE_SIZE);
		}
		if (iter.bi_size)
			cond_resched();
	}
	return err;
}

/* Only whole pages give memory back, so parts at either end keep their data. */
static void discard(struct zd_device *device, struct bio *bio)
{
	unsigned long index = (bio->bi_iter.bi_sector + PAGE_SECTORS - 1) >>
			      PAGE_SECTORS_SHIFT;

	for (; index < bio_end_sector(bio) >> PAGE_SECTORS_SHIFT; index++) {
		free_slot(device, index);
		if (index % 1024 == 0)
			cond_resched();
	}
}

static int serve(struct zd_device *device, struct bio *bio)
{
	unsigned long start;
	int err;

	if (!has_range(device, bio->bi_iter.bi_sector, bio->bi_iter.bi_size) ||
	    bio->bi_iter.bi_size % SECTOR_SIZE)
		return -EIO;

	switch (bio_op(bio)) {
	case REQ_OP_READ:
	case REQ_OP_WRITE:
		start = bio_start_io_acct(bio);
		err = transfer(device, bio);
		bio_end_io_acct(bio, start);
		if (err && bio_op(bio) == REQ_OP_READ)
			this_cpu_inc(device->counters->failed_reads);
		else if (err)
			this_cpu_inc(device->counters->failed_writes);
		return err ? -EIO : 0;
	case REQ_OP_DISCARD:
	case REQ_OP_WRITE_ZEROES:
		discard(device, bio);
		return 0;
	default:
		return -EOPNOTSUPP;
	}
}

static void zd_submit_bio(struct bio *bio)
{
	int err = serve(bio->bi_bdev->bd_disk->private_data, bio);

	if (err)
		bio->bi_status = errno_to_blk_status(err);
	bio_endio(bio);
}

static void zd_slot_free_notify(struct block_device *bdev, unsigned long index)
{
	struct zd_device *device = bdev->bd_disk->private_data;

	if (has_range(device, (sector_t)index * PAGE_SECTORS, PAGE_SIZE))
		free_slot(device, index);
}

#ifdef ZD_HAVE_RW_PAGE
/* Swap takes a device with this for synchronous. After an error it sends a bio. */
static int zd_rw_page(struct block_device *bdev, sector_t sector,
		      struct page *page, enum req_op op)
{
	struct zd_device *device = bdev->bd_disk->private_data;
	struct zd_origin origin = {};
	unsigned long start;
	int err;

	if (PageTransHuge(page) || sector & (PAGE_SECTORS - 1) ||
	    !has_range(device, sector, PAGE_SIZE))
		return -EOPNOTSUPP;
	if (op_is_write(op))
		find_mapping(device, page, &origin);

	start = bdev_start_io_acct(bdev, PAGE_SECTORS, op, jiffies);
	err = transfer_page(device, sector >> PAGE_SECTORS_SHIFT, page,
			    op_is_write(op) ? &origin : NULL);
	bdev_end_io_acct(bdev, op, start);
	if (!err)
		page_endio(page, op_is_write(op), 0);
	return err;
}
#endif

const struct block_device_operations zd_disk_operations = {
	.owner = THIS_MODULE,
	.submit_bio = zd_submit_bio,
	.swap_slot_free_notify = zd_slot_free_notify,
#ifdef ZD_HAVE_RW_PAGE
	.rw_page = zd_rw_page,
#endif
};
