// SPDX-License-Identifier: GPL-2.0-only
/* Reading, writing and freeing one slot. */
#include "internal.h"
#include "reader.h"

/* Return: -EAGAIN if the page has just been moved, or as zd_store_read(). */
static int try_read(struct zd_store *store, unsigned long index, void *page)
{
	struct zd_window *window = zd_window_of(store, index);
	struct zd_stream *stream = zd_stream_get(store);
	struct zd_slot slot;
	int err;

	spin_lock(&window->lock);
	slot = zd_slot_get(window, index);
	if (slot.state.form == ZD_PACKED) {
		u64 id = slot.value.pack->id;

		spin_unlock(&window->lock);
		zd_stream_put(stream);
		return zd_reader_read(store, index, id, slot.state.member,
				      page);
	}
	zd_single_fetch(store, slot, stream->object, page);
	spin_unlock(&window->lock);

	err = zd_single_decode(store, slot.state, stream->object, page,
			       stream->work, stream->work_size);
	zd_stream_put(stream);
	zd_count(store,
		 slot.state.form == ZD_SINGLE ? ZD_SINGLE_READS :
						ZD_UNCODED_READS,
		 1);
	return err;
}

/**
 * zd_store_read() - read a slot
 * @store: the store
 * @index: the slot; an empty one holds zeros
 * @page: where its page goes, aligned to a word
 *
 * Context: May sleep, but needs no memory and never waits for the packer.
 * Return: 0, or -EIO if the stored data is damaged.
 */
int zd_store_read(struct zd_store *store, unsigned long index, void *page)
{
	int err;

	do {
		err = try_read(store, index, page);
	} while (err == -EAGAIN);
	return err;
}

static bool is_same_filled(const unsigned long *words)
{
	size_t i;

	for (i = 1; i < PAGE_SIZE / sizeof(long); i++)
		if (words[i] != words[0])
			return false;
	return true;
}

static int try_write(struct zd_store *store, unsigned long index,
		     const void *page, const struct zd_tag *tag, gfp_t gfp)
{
	const unsigned long *words = page;
	struct zd_slot slot = { { .word = words[0] }, { .form = ZD_SAME } };
	struct zd_stream *stream;
	int err;

	if (!is_same_filled(words)) {
		stream = gfpflags_allow_blocking(gfp) ?
				 zd_waiting_stream_get(store) :
				 zd_stream_get(store);
		err = zd_single_make(store, stream, page, tag, gfp, &slot);
		zd_stream_put(stream);
		if (err)
			return err;
	}
	err = zd_slot_fill(store, index, slot, gfp);
	if (err)
		zd_single_free(store, slot);
	else if (slot.state.form == ZD_RAW)
		zd_count(store, ZD_RAW_WRITES, 1);
	return err;
}

/**
 * zd_store_write() - write a slot
 * @store: the store
 * @index: the slot
 * @page: its new page, aligned to a word
 * @origin: where that comes from
 *
 * Context: May sleep, and may be called from reclaim.
 * Return: 0, or -ENOMEM, and then the slot has its old page.
 */
int zd_store_write(struct zd_store *store, unsigned long index,
		   const void *page, const struct zd_origin *origin)
{
	/* Reclaim may be waiting behind this write, so it must be able to fail. */
	const gfp_t waiting = GFP_NOIO | __GFP_RETRY_MAYFAIL | __GFP_NOWARN;
	const struct zd_tag tag = { origin->owner, origin->place };
	int err;

	err = try_write(store, index, page, &tag, ZD_GFP_NOWAIT);
	if (err)
		err = try_write(store, index, page, &tag, waiting);
	if (err && zd_store_rescue(store))
		err = try_write(store, index, page, &tag, waiting);
	return err;
}

/**
 * zd_store_free() - empty a slot
 * @store: the store
 * @index: the slot, which may be empty already
 *
 * Context: Does not sleep, so the caller may hold spinlocks. Not for interrupt
 * handlers.
 */
void zd_store_free(struct zd_store *store, unsigned long index)
{
	struct zd_window *window = zd_window_of(store, index);

	spin_lock(&window->lock);
	if (window->leaves[zd_leaf_of(index)])
		zd_slot_replace(store, index, (struct zd_slot){});
	spin_unlock(&window->lock);
}
