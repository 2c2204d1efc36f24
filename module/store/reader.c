// SPDX-License-Identifier: GPL-2.0-only
/*
 * A pack is decoded as far as its first read needs. It is decoded whole for any later
 * one, or if the pack before it served several reads in a row. If its pages keep being
 * asked for out of order, they are stored singly again.
 */
#include "internal.h"
#include "reader.h"

/* A reader is large, so a small machine has fewer than it has processors. */
#define RAM_PAGES_A_READER ((512UL << 20) / PAGE_SIZE)

int zd_readers_init(struct zd_store *store)
{
	const struct zd_store_config *config = &store->config;
	unsigned int count = min_t(unsigned long, config->cpus,
				   config->ram_pages / RAM_PAGES_A_READER + 1);

	store->readers = zd_fixed_alloc(store, count * sizeof(*store->readers));
	if (!store->readers)
		return -ENOMEM;
	for (; store->reader_count < count; store->reader_count++) {
		struct zd_reader *reader = &store->readers[store->reader_count];
		size_t work_size = zd_pack_decode_work_size(store);
		u8 *memory = zd_fixed_alloc(store, zd_opened_size(work_size));

		if (!memory)
			return -ENOMEM;
		mutex_init(&reader->lock);
		zd_opened_init(&reader->opened, memory, work_size);
	}
	return 0;
}

void zd_readers_destroy(struct zd_store *store)
{
	unsigned int i;

	for (i = 0; i < store->reader_count; i++) {
		struct zd_reader *reader = &store->readers[i];

		zd_cache_shrink(&reader->cache, ULONG_MAX);
		kvfree_sensitive(reader->opened.bytes,
				 zd_opened_size(reader->opened.work_size));
	}
	kvfree(store->readers);
}

static bool is_in_pack(struct zd_slot slot, u64 id)
{
	return slot.state.form == ZD_PACKED && slot.value.pack->id == id;
}

/*
 * Store the page of a slot singly, if it is still the opened pack's @member.
 * Return: false if there is no memory to spare.
 */
static bool unpack_page(struct zd_store *store, const struct zd_opened *opened,
			unsigned long index, u32 member)
{
	struct zd_window *window = zd_window_of(store, index);
	const struct zd_pack *pack = opened->pack;
	struct zd_stream *stream = zd_stream_get(store);
	const struct zd_tag tag = { pack->owner, pack->place + member };
	const void *page = opened->bytes + member * PAGE_SIZE;
	struct zd_slot single;
	int err;

	zd_single_encode(store, stream, page, &tag);
	err = zd_single_keep(store, stream, page, ZD_GFP_OPTIONAL, &single);
	zd_stream_put(stream);
	if (err)
		return false;

	/* A slot that has left a pack never comes back to it. */
	spin_lock(&window->lock);
	if (is_in_pack(zd_slot_get(window, index), pack->id)) {
		zd_slot_replace(store, index, single);
		zd_count(store, ZD_PAGES_UNPACKED, 1);
	} else {
		zd_single_free(store, single);
	}
	spin_unlock(&window->lock);
	return true;
}

/* Unpack all pages of the opened pack, which has the slot @index. */
static noinline void unpack(struct zd_store *store, struct zd_reader *reader,
			    unsigned long index)
{
	struct zd_window *window = zd_window_of(store, index);
	unsigned long first = index - index % ZD_WINDOW_SLOTS;
	u16 slots[ZD_PACK_PAGES];
	u32 found = 0, i;

	spin_lock(&window->lock);
	for (i = 0; i < ZD_WINDOW_SLOTS; i++) {
		struct zd_slot slot = zd_slot_get(window, i);

		if (is_in_pack(slot, reader->opened.pack->id)) {
			slots[slot.state.member] = i;
			found |= BIT(slot.state.member);
		}
	}
	spin_unlock(&window->lock);

	for (; found; found &= found - 1) {
		i = __ffs(found);
		if (!unpack_page(store, &reader->opened, first + slots[i], i))
			return;
		reader->unread &= ~BIT(i);
	}
}

/* Before the opened pack makes way for another, keep what is left of it. */
static void retire(struct zd_reader *reader)
{
	for (; reader->unread; reader->unread &= reader->unread - 1) {
		u32 member = __ffs(reader->unread);

		zd_cache_add(&reader->cache, reader->opened.pack->id, member,
			     reader->opened.bytes + member * PAGE_SIZE);
	}
}

/* Open the pack of the slot @index. Return: as zd_reader_read(). */
static int open_pack(struct zd_store *store, struct zd_reader *reader,
		     unsigned long index, u64 id)
{
	struct zd_window *window = zd_window_of(store, index);
	struct zd_opened *opened = &reader->opened;
	const struct zd_pack *before = opened->pack;
	bool in_order = reader->served > 2;
	struct zd_stopwatch watch;
	struct zd_slot slot;
	u32 wanted;
	int err;

	if (before->id != id)
		retire(reader);

	spin_lock(&window->lock);
	slot = zd_slot_get(window, index);
	if (!is_in_pack(slot, id)) {
		spin_unlock(&window->lock);
		return -EAGAIN;
	}
	zd_pack_fetch(store, slot.value.pack, opened);
	wanted = before->decodes || in_order ? before->count :
					       slot.state.member + 1;
	slot.value.pack->decodes += before->decodes < U8_MAX;
	slot.value.pack->reached = wanted;
	spin_unlock(&window->lock);

	reader->served = 0;
	watch = zd_stopwatch_start();
	err = zd_pack_decode(store, opened, wanted);
	reader->unread = before->live & (BIT(opened->pages) - 1);
	zd_count(store, ZD_PACK_READ_NS,
		 zd_stopwatch_stop(store, watch, before->tier, ZD_DECODE,
				   opened->pages));
	zd_count(store, ZD_SINGLE_READS + before->tier, 1);
	zd_count(store, ZD_PAGES_DECODED, opened->pages);
	if (err)
		return err;

	/* Whoever reads in order will have the rest before long. */
	if (before->decodes && slot.state.member != before->reached &&
	    zd_policy_unpacks(store, before))
		unpack(store, reader, index);
	return 0;
}

/*
 * Read the slot @index, which was seen to be @member of the pack @id.
 * Return: 0, -EAGAIN if the slot has changed since, or -EIO if the pack is damaged.
 */
int zd_reader_read(struct zd_store *store, unsigned long index, u64 id,
		   u32 member, void *page)
{
	struct zd_reader *reader =
		&store->readers[(u32)id % store->reader_count];
	const struct zd_opened *opened = &reader->opened;
	int err = 0;

	mutex_lock(&reader->lock);
	if (opened->pack->id == id && member < opened->pages) {
		zd_count(store, ZD_CACHED_READS, 1);
	} else if (zd_cache_take(&reader->cache, id, member, page)) {
		zd_count(store, ZD_CACHED_READS, 1);
		goto out;
	} else {
		err = open_pack(store, reader, index, id);
		if (err)
			goto out;
	}
	memcpy(page, opened->bytes + member * PAGE_SIZE, PAGE_SIZE);
	reader->unread &= ~BIT(member);
	reader->served++;
out:
	mutex_unlock(&reader->lock);
	return err;
}

/**
 * zd_store_cached() - size the cache of decoded packs
 * @store: the store
 *
 * Return: the pages of RAM that it has now.
 */
unsigned long zd_store_cached(struct zd_store *store)
{
	unsigned long pages = 0;
	unsigned int i;

	for (i = 0; i < store->reader_count; i++)
		pages += READ_ONCE(store->readers[i].cache.count);
	return pages;
}

/**
 * zd_store_shrink_cache() - free pages of the cache of decoded packs
 * @store: the store
 * @pages: the most to free
 *
 * Context: Waits for nobody, and passes over a cache that is in use.
 * Return: the number of pages freed.
 */
unsigned long zd_store_shrink_cache(struct zd_store *store, unsigned long pages)
{
	unsigned long freed = 0;
	unsigned int i;

	for (i = 0; i < store->reader_count; i++) {
		struct zd_reader *reader = &store->readers[i];

		if (mutex_trylock(&reader->lock)) {
			freed += zd_cache_shrink(&reader->cache, pages - freed);
			mutex_unlock(&reader->lock);
		}
	}
	return freed;
}
