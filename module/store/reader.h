/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a page that is in a pack. */
#ifndef ZD_READER_H
#define ZD_READER_H

#include "cache.h"

/**
 * struct zd_reader - decodes the packs whose ids fall to it
 * @lock: guards the rest
 * @opened: the pack that was decoded last
 * @unread: a bit for each decoded page of that which may yet be asked for
 * @served: the reads that it has served
 * @cache: such pages of earlier packs
 */
struct zd_reader {
	struct mutex lock; /* See internal.h for the order. */
	struct zd_opened opened;
	u32 unread;
	u32 served;
	struct zd_cache cache;
};

int zd_readers_init(struct zd_store *store);
void zd_readers_destroy(struct zd_store *store);
int zd_reader_read(struct zd_store *store, unsigned long index, u64 id,
		   u32 member, void *page);

#endif /* ZD_READER_H */
