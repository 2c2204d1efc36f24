/* SPDX-License-Identifier: GPL-2.0-only */
/* Pages that are stored by themselves: same-filled, raw, or by the quick codec. */
#ifndef ZD_SINGLE_H
#define ZD_SINGLE_H

#include "table.h"

/**
 * struct zd_tag - what a page keeps for the packer's sake
 * @owner: see &struct zd_origin
 * @place: the low bits of its place, which order the pages of a window well enough
 */
struct zd_tag {
	u64 owner;
	u16 place;
} __packed;

/* A raw page fills its object, so its tag is kept apart. */
struct zd_raw {
	unsigned long handle;
	struct zd_tag tag;
};

/* What kmalloc() takes for that. */
#define ZD_RAW_METADATA 32

/**
 * struct zd_stream - the quick codec, for one caller at a time
 * @lock: guards the rest
 * @writes: counts the pages, of which a few are timed
 * @size: that of the object that was encoded last, or 0 if its page stays raw
 * @work: the codec's workspace
 * @work_size: its size
 * @object: room for a page, in which objects are put together and taken apart
 */
struct zd_stream {
	struct mutex lock; /* See internal.h for the order. */
	unsigned int writes;
	unsigned int size;
	void *work;
	size_t work_size;
	struct zd_tag *object;
} ____cacheline_aligned_in_smp;

int zd_streams_init(struct zd_store *store);
void zd_streams_destroy(struct zd_store *store);
struct zd_stream *zd_stream_get(struct zd_store *store);
struct zd_stream *zd_waiting_stream_get(struct zd_store *store);

static inline void zd_stream_put(struct zd_stream *stream)
{
	mutex_unlock(&stream->lock);
}

void zd_single_encode(struct zd_store *store, struct zd_stream *stream,
		      const void *page, const struct zd_tag *tag);
int zd_single_keep(struct zd_store *store, const struct zd_stream *stream,
		   const void *page, gfp_t gfp, struct zd_slot *slot);
void zd_single_free(struct zd_store *store, struct zd_slot slot);
struct zd_tag zd_single_tag(struct zd_store *store, struct zd_slot slot,
			    struct zd_tag *object);
void zd_single_fetch(struct zd_store *store, struct zd_slot slot,
		     struct zd_tag *object, void *page);
int zd_single_decode(struct zd_store *store, struct zd_state state,
		     const struct zd_tag *object, void *page, void *work,
		     size_t work_size);

#endif /* ZD_SINGLE_H */
