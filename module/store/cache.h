/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Decoded pages of recent packs that nobody has asked for yet. A page leaves when
 * it is read, since swap frees its slot next, and a file system has its own cache.
 * The pack's id is the key, so an entry can be useless but never wrong.
 */
#ifndef ZD_CACHE_H
#define ZD_CACHE_H

#include "pack.h"

#define ZD_CACHE_PAGES (8 * ZD_PACK_PAGES)

/**
 * struct zd_cache - a ring of pages, guarded by the lock of its reader
 * @keys: for each entry, a pack's id and a member of it; 0 if it has no page
 * @pages: the entries' pages
 * @oldest: the entry to be used next
 * @count: the entries that have a page; also read without the lock
 */
struct zd_cache {
	u64 keys[ZD_CACHE_PAGES];
	void *pages[ZD_CACHE_PAGES];
	unsigned int oldest;
	unsigned int count;
};

void zd_cache_add(struct zd_cache *cache, u64 id, u32 member, const void *page);
bool zd_cache_take(struct zd_cache *cache, u64 id, u32 member, void *page);
unsigned long zd_cache_shrink(struct zd_cache *cache, unsigned long pages);

#endif /* ZD_CACHE_H */
