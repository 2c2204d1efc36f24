/* SPDX-License-Identifier: GPL-2.0-only */
/* Cuts arrays out of scratch memory. The same code sizes it and lays it out. */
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

static inline void *zd_carve(struct zd_arena *arena, size_t size)
{
	size_t at = arena->used;

	arena->used += ALIGN(size, ZD_ARENA_ALIGN);
	arena->peak = max(arena->peak, arena->used);
	return arena->base ? arena->base + at : NULL;
}

/* An array that may be indexed from @before bytes below its start. */
static inline void *zd_carve_after(struct zd_arena *arena, size_t before,
				   size_t size)
{
	zd_carve(arena, before);
	return zd_carve(arena, size);
}

/* Memory that is done with before anything carved later is first used. */
static inline void *zd_borrow(struct zd_arena *arena, size_t size)
{
	size_t used = arena->used;
	void *memory = zd_carve(arena, size);

	arena->used = used;
	return memory;
}

#endif /* ZD_ARENA_H */
