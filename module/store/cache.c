// SPDX-License-Identifier: GPL-2.0-only
/* The cache of decoded pages. */
#include "cache.h"
#include "internal.h"

static u64 key_of(u64 id, u32 member)
{
	return id * ZD_PACK_PAGES + member;
}

static void drop(struct zd_cache *cache, unsigned int at)
{
	free_page((unsigned long)cache->pages[at]);
	cache->pages[at] = NULL;
	cache->keys[at] = 0;
	WRITE_ONCE(cache->count, cache->count - 1);
}

/* Put a page in the place of the oldest, if memory for it is at hand. */
void zd_cache_add(struct zd_cache *cache, u64 id, u32 member, const void *page)
{
	unsigned int at = cache->oldest;

	if (!cache->pages[at]) {
		cache->pages[at] = (void *)__get_free_page(ZD_GFP_OPTIONAL);
		if (!cache->pages[at])
			return;
		WRITE_ONCE(cache->count, cache->count + 1);
	}
	memcpy(cache->pages[at], page, PAGE_SIZE);
	cache->keys[at] = key_of(id, member);
	cache->oldest = (at + 1) % ZD_CACHE_PAGES;
}

/* Return: true if the page was here, and has been moved to @page. */
bool zd_cache_take(struct zd_cache *cache, u64 id, u32 member, void *page)
{
	unsigned int at;

	for (at = 0; cache->count && at < ZD_CACHE_PAGES; at++) {
		if (cache->keys[at] == key_of(id, member)) {
			memcpy(page, cache->pages[at], PAGE_SIZE);
			drop(cache, at);
			return true;
		}
	}
	return false;
}

/* Free up to so many pages, the oldest first. Return: how many were freed. */
unsigned long zd_cache_shrink(struct zd_cache *cache, unsigned long pages)
{
	unsigned int at = cache->oldest;
	unsigned long freed = 0;

	for (; cache->count && freed < pages; at = (at + 1) % ZD_CACHE_PAGES) {
		if (cache->pages[at]) {
			drop(cache, at);
			freed++;
		}
	}
	return freed;
}
