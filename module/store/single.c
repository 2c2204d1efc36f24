// SPDX-License-Identifier: GPL-2.0-only
/* Turns a page into a slot's value and back, and keeps the streams that do it. */
#include "internal.h"

#define TIMED_ONE_IN 32

int zd_streams_init(struct zd_store *store)
{
	unsigned int count = store->config.cpus + 1, i;

	store->streams = zd_fixed_alloc(store, count * sizeof(*store->streams));
	if (!store->streams)
		return -ENOMEM;
	for (i = 0; i < count; i++) {
		struct zd_stream *stream = &store->streams[i];

		mutex_init(&stream->lock);
		stream->work_size = zdense_workspace_size(
			store->config.codecs[ZD_QUICK], PAGE_SIZE);
		stream->work = zd_fixed_alloc(store, stream->work_size);
		stream->object = zd_fixed_alloc(store, PAGE_SIZE);
		if (!stream->work || !stream->object)
			return -ENOMEM;
	}
	/* Again, since lockdep gives each place that does this a class of its own. */
	mutex_init(&store->streams[count - 1].lock);
	return 0;
}

void zd_streams_destroy(struct zd_store *store)
{
	unsigned int i;

	for (i = 0; store->streams && i <= store->config.cpus; i++) {
		struct zd_stream *stream = &store->streams[i];

		kvfree_sensitive(stream->work, stream->work_size);
		kvfree_sensitive(stream->object, PAGE_SIZE);
	}
	kvfree(store->streams);
}

/*
 * Return: this processor's stream, locked. The caller may be moved to another
 * processor, and keeps the stream all the same. It must not wait for memory.
 */
struct zd_stream *zd_stream_get(struct zd_store *store)
{
	unsigned int cpu = raw_smp_processor_id();
	struct zd_stream *stream;

	if (unlikely(cpu >= store->config.cpus))
		cpu %= store->config.cpus;
	stream = &store->streams[cpu];
	mutex_lock(&stream->lock);
	return stream;
}

/* Return: the one stream whose holder may wait for memory. No read or reclaim uses it. */
struct zd_stream *zd_waiting_stream_get(struct zd_store *store)
{
	struct zd_stream *stream = &store->streams[store->config.cpus];

	mutex_lock(&stream->lock);
	return stream;
}

static void encode(struct zd_store *store, struct zd_stream *stream,
		   const void *page)
{
	size_t len = store->huge_size - 1 - sizeof(*stream->object);
	int err = zdense_compress(store->config.codecs[ZD_QUICK], page,
				  PAGE_SIZE, stream->object + 1, &len,
				  stream->work, stream->work_size);

	stream->size = err ? 0 : sizeof(*stream->object) + len;
}

/* The first half of storing a page: make its object in the stream. */
void zd_single_encode(struct zd_store *store, struct zd_stream *stream,
		      const void *page, const struct zd_tag *tag)
{
	*stream->object = *tag;
	if (++stream->writes % TIMED_ONE_IN) {
		encode(store, stream, page);
	} else {
		struct zd_stopwatch watch = zd_stopwatch_start();

		encode(store, stream, page);
		zd_stopwatch_stop(store, watch, ZD_QUICK, ZD_ENCODE, 1);
	}
}

/* Copy bytes to a new object in the pool. Return: as zd_single_keep(). */
static int keep(struct zd_store *store, const void *bytes, size_t len,
		gfp_t gfp, unsigned long *handle)
{
	unsigned long limit = READ_ONCE(store->limit_pages);
	long pages, peak;

	*handle = zd_object_alloc(store->pool, zd_object_room(store, len, 1),
				  gfp);
	if (!*handle)
		return -ENOMEM;
	pages = zd_pool_pages(store);
	if (limit && pages > limit) {
		zs_free(store->pool, *handle);
		return -ENOSPC;
	}
	peak = atomic_long_read(&store->peak_pages);
	while (peak < pages &&
	       !atomic_long_try_cmpxchg(&store->peak_pages, &peak, pages))
		;
	zd_object_write(store->pool, *handle, bytes, len);
	return 0;
}

static int keep_raw(struct zd_store *store, const void *page,
		    const struct zd_tag *tag, gfp_t gfp, struct zd_slot *slot)
{
	struct zd_raw *raw = kmalloc(sizeof(*raw), gfp);
	int err;

	if (!raw)
		return -ENOMEM;
	raw->tag = *tag;
	err = keep(store, page, PAGE_SIZE, gfp, &raw->handle);
	if (err)
		kfree(raw);
	else
		*slot = (struct zd_slot){ { .raw = raw }, { .form = ZD_RAW } };
	return err;
}

/*
 * The second half: copy the object, or else the @page, to the pool, and describe it in
 * @slot, which is not in the table yet. This can be tried again.
 * Return: 0, -ENOMEM, or -ENOSPC if the pool has reached its limit.
 */
int zd_single_keep(struct zd_store *store, const struct zd_stream *stream,
		   const void *page, gfp_t gfp, struct zd_slot *slot)
{
	if (!stream->size)
		return keep_raw(store, page, stream->object, gfp, slot);
	slot->state =
		(struct zd_state){ .size = stream->size, .form = ZD_SINGLE };
	return keep(store, stream->object, stream->size, gfp,
		    &slot->value.handle);
}

/* Free what a slot that is not packed refers to, if anything. */
void zd_single_free(struct zd_store *store, struct zd_slot slot)
{
	if (slot.state.form == ZD_SINGLE) {
		zs_free(store->pool, slot.value.handle);
	} else if (slot.state.form == ZD_RAW) {
		zs_free(store->pool, slot.value.raw->handle);
		kfree(slot.value.raw);
	}
}

/* Under the window's lock: the tag of a raw or coded page, read through @object. */
struct zd_tag zd_single_tag(struct zd_store *store, struct zd_slot slot,
			    struct zd_tag *object)
{
	if (slot.state.form == ZD_RAW)
		return slot.value.raw->tag;
	zd_object_read(store->pool, slot.value.handle, object, sizeof(*object));
	return *object;
}

/*
 * The first half of reading a slot that is not packed, under the window's lock.
 * A coded page is copied to @object, and any other straight to @page.
 */
void zd_single_fetch(struct zd_store *store, struct zd_slot slot,
		     struct zd_tag *object, void *page)
{
	if (slot.state.form == ZD_SINGLE)
		zd_object_read(store->pool, slot.value.handle, object,
			       slot.state.size);
	else if (slot.state.form == ZD_RAW)
		zd_object_read(store->pool, slot.value.raw->handle, page,
			       PAGE_SIZE);
	else
		memset_l(page, slot.value.word, PAGE_SIZE / sizeof(long));
}

/* The second half, without the lock. Return: 0, or -EIO if the object is damaged. */
int zd_single_decode(struct zd_store *store, struct zd_state state,
		     const struct zd_tag *object, void *page, void *work,
		     size_t work_size)
{
	size_t len = PAGE_SIZE;

	if (state.form != ZD_SINGLE)
		return 0;
	if (zdense_decompress(store->config.codecs[ZD_QUICK], object + 1,
			      state.size - sizeof(*object), page, &len, work,
			      work_size))
		return -EIO;
	return len == PAGE_SIZE ? 0 : -EIO;
}
