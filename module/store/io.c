// SPDX-License-Identifier: GPL-2.0-only
/* Reading, writing and freeing one slot. */
#include "internal.h"
#include "reader.h"

/* The OOM killer may be waiting behind the write, so this must be able to fail. */
#define GFP_WAITING (GFP_NOIO | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

/* How long a write waits for the OOM killer, and how often it looks for memory. */
#define PATIENCE_SECONDS 30
#define RETRY_MS 50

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

static struct zd_slot same_filled_slot(const unsigned long *words)
{
	return (struct zd_slot){ { .word = words[0] }, { .form = ZD_SAME } };
}

/* Give a slot its new value, or else free that. Return: 0 or -ENOMEM. */
static int enter(struct zd_store *store, unsigned long index,
		 struct zd_slot slot, gfp_t gfp)
{
	int err = zd_slot_fill(store, index, slot, gfp);

	if (err)
		zd_single_free(store, slot);
	else if (slot.state.form == ZD_RAW)
		zd_count(store, ZD_RAW_WRITES, 1);
	return err;
}

static int write_at_once(struct zd_store *store, unsigned long index,
			 const void *page, const struct zd_tag *tag)
{
	struct zd_slot slot = same_filled_slot(page);
	int err = 0;

	if (!is_same_filled(page)) {
		struct zd_stream *stream = zd_stream_get(store);

		zd_single_encode(store, stream, page, tag);
		err = zd_single_keep(store, stream, page, ZD_GFP_NOWAIT, &slot);
		zd_stream_put(stream);
	}
	return err ?: enter(store, index, slot, ZD_GFP_NOWAIT);
}

/*
 * If a file system's write fails, its data is lost. So while some program has taken all
 * the RAM, this waits until that is killed. If no memory comes, the store itself has
 * filled the RAM, and the writes that follow do not wait.
 */
static int write_patiently(struct zd_store *store, unsigned long index,
			   const void *page, const struct zd_tag *tag)
{
	struct zd_stream *stream = zd_waiting_stream_get(store);
	struct zd_slot slot = same_filled_slot(page);
	u32 deadline = ktime_get_seconds();
	bool same = is_same_filled(page);
	int err;

	if (deadline >= store->hopeless_until)
		deadline += PATIENCE_SECONDS;
	if (!same)
		zd_single_encode(store, stream, page, tag);
	for (;;) {
		err = same ? 0 :
			     zd_single_keep(store, stream, page, GFP_WAITING,
					    &slot);
		err = err ?: enter(store, index, slot, GFP_WAITING);
		if (!err)
			break;
		if (zd_store_rescue(store))
			continue;
		if (err == -ENOSPC || ktime_get_seconds() >= deadline)
			break;
		msleep(RETRY_MS);
	}
	if (err == -ENOMEM)
		store->hopeless_until = ktime_get_seconds() + PATIENCE_SECONDS;
	zd_stream_put(stream);
	return err;
}

/**
 * zd_store_write() - write a slot
 * @store: the store
 * @index: the slot
 * @page: its new page, aligned to a word
 * @origin: where that comes from
 *
 * Context: May sleep. Reclaim may call it, and then waits only for packing.
 * Return: 0; or -ENOMEM, or -ENOSPC at the limit, and then the slot has its old page.
 */
int zd_store_write(struct zd_store *store, unsigned long index,
		   const void *page, const struct zd_origin *origin)
{
	const struct zd_tag tag = { origin->owner, origin->place };
	int err = write_at_once(store, index, page, &tag);

	if (err && !zd_in_reclaim())
		return write_patiently(store, index, page, &tag);

	/* One more try is enough: reclaim keeps a page whose write fails, and comes back. */
	if (err && zd_store_rescue(store))
		err = write_at_once(store, index, page, &tag);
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
