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

/* Return: the one stream whose holder may wait for memory, as no read uses it. */
struct zd_stream *zd_waiting_stream_get(struct zd_store *store)
{
	struct zd_stream *stream = &store->streams[store->config.cpus];

	mutex_lock(&stream->lock);
	return stream;
}

/* Return: the size of the object that is left in the stream, or 0 to keep it raw. */
static size_t encode(struct zd_store *store, struct zd_stream *stream,
		     const void *page, const struct zd_tag *tag)
{
	size_t len = store->huge_size - 1 - sizeof(*tag);

	if (zdense_compress(store->config.codecs[ZD_QUICK], page, PAGE_SIZE,
			    stream->object + 1, &len, stream->work,
			    stream->work_size))
		return 0;
	*stream->object = *tag;
	return sizeof(*tag) + len;
}

/* Return: a handle, or 0 if there is no memory or the pool has reached its limit. */
static unsigned long keep(struct zd_store *store, const void *bytes, size_t len,
			  gfp_t gfp)
{
	unsigned long handle = zd_object_alloc(
		store->pool, zd_object_room(store, len, 1), gfp);
	unsigned long limit = READ_ONCE(store->limit_pages);
	long pages, peak;

	if (!handle)
		return 0;
	pages = zd_pool_pages(store);
	if (limit && pages > limit) {
		zs_free(store->pool, handle);
		return 0;
	}
	peak = atomic_long_read(&store->peak_pages);
	while (peak < pages &&
	       !atomic_long_try_cmpxchg(&store->peak_pages, &peak, pages))
		;
	zd_object_write(store->pool, handle, bytes, len);
	return handle;
}

static int make_raw(struct zd_store *store, const void *page,
		    const struct zd_tag *tag, gfp_t gfp, struct zd_slot *slot)
{
	struct zd_raw *raw = kmalloc(sizeof(*raw), gfp);

	if (!raw)
		return -ENOMEM;
	raw->tag = *tag;
	raw->handle = keep(store, page, PAGE_SIZE, gfp);
	if (!raw->handle) {
		kfree(raw);
		return -ENOMEM;
	}
	*slot = (struct zd_slot){ { .raw = raw }, { .form = ZD_RAW } };
	return 0;
}

/*
 * Store a page, and describe it in @slot, which is not in the table yet.
 * Return: 0 or -ENOMEM.
 */
int zd_single_make(struct zd_store *store, struct zd_stream *stream,
		   const void *page, const struct zd_tag *tag, gfp_t gfp,
		   struct zd_slot *slot)
{
	size_t size;

	if (++stream->writes % TIMED_ONE_IN) {
		size = encode(store, stream, page, tag);
	} else {
		struct zd_stopwatch watch = zd_stopwatch_start();

		size = encode(store, stream, page, tag);
		zd_stopwatch_stop(store, watch, ZD_QUICK, ZD_ENCODE, 1);
	}
	if (!size)
		return make_raw(store, page, tag, gfp, slot);

	*slot = (struct zd_slot){
		{ .handle = keep(store, stream->object, size, gfp) },
		{ .size = size, .form = ZD_SINGLE },
	};
	return slot->value.handle ? 0 : -ENOMEM;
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
