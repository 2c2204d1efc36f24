/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A bump allocator for scratch memory. The same code sizes it and lays it out.
 */
#ifndef ZD_ARENA_H
#define ZD_ARENA_H

#include "../platform.h"

#define ZD_ARENA_ALIGN 64

/**
 * struct zd_arena - scratch memory
 * @base: its start, aligned; NULL when only sizing
 * @used: the bytes that are given out
 * @peak: the most that ever were
 */
struct zd_arena {
	u8 *base;
	size_t used;
	size_t peak;
};

static __always_inline void *zd_arena_alloc(struct zd_arena *arena, size_t size)
{
	size_t pos = arena->used;

	arena->used += ALIGN(size, ZD_ARENA_ALIGN);
	arena->peak = max(arena->peak, arena->used);
	return arena->base ? arena->base + pos : NULL;
}

/* An array that may be indexed from @before bytes below its start. */
static __always_inline void *zd_arena_alloc_headroom(struct zd_arena *arena,
						     size_t before, size_t size)
{
	zd_arena_alloc(arena, before);
	return zd_arena_alloc(arena, size);
}

/*
 * Memory that counts towards the peak but stays free. Later allocations overlap
 * it, so its user must be done before any of those is first used.
 */
static __always_inline void *zd_arena_temp(struct zd_arena *arena, size_t size)
{
	size_t used = arena->used;
	void *memory = zd_arena_alloc(arena, size);

	arena->used = used;
	return memory;
}

/* All that is not yet allocated, for a user whose need was counted when sizing. */
static __always_inline void *zd_arena_rest(struct zd_arena *arena)
{
	return zd_arena_temp(arena, 0);
}

#endif /* ZD_ARENA_H */
