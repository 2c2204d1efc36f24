// SPDX-License-Identifier: GPL-2.0-only
/*
 * A stand-in for zsmalloc. Objects come from malloc(), where the sanitizers can watch
 * them, and the pool counts the pages that zsmalloc would need after compaction.
 */
#include "store_shim.h"
#include "zspage.h"

#define SIZE_STEP (PAGE_SIZE / 256)
#define SIZE_INDEX(slot)                                      \
	DIV_ROUND_UP(max_t(size_t, slot, ZSMALLOC_MIN_SLOT) - \
			     ZSMALLOC_MIN_SLOT,               \
		     SIZE_STEP)
#define SIZES 258

/* Sizes whose zspages have the same shape are one class. */
struct size_class {
	atomic_long_t objects;
	struct zspage shape;
} ____cacheline_aligned_in_smp;

struct zs_pool {
	struct size_class classes[SIZES];
	struct size_class *class_for[SIZES];
	size_t huge_size;
	atomic_long_t pages ____cacheline_aligned_in_smp;
};

/* A handle is the address of the bytes. */
struct object {
	struct size_class *class;
	u8 bytes[];
};

struct zs_pool *zs_create_pool(const char *name)
{
	const struct zsmalloc usual = { .max_chain = ZSMALLOC_DEFAULT_CHAIN };
	struct zs_pool *pool = kzalloc(sizeof(*pool), GFP_KERNEL);
	struct size_class *class = NULL;
	int i;

	for (i = SIZES - 1; pool && i >= 0; i--) {
		size_t len = ZSMALLOC_MIN_SLOT + i * SIZE_STEP - sizeof(long);
		struct zspage shape = zsmalloc_zspage(usual, len, PAGE_SIZE);

		if (!class || memcmp(&shape, &class->shape, sizeof(shape)))
			class = &pool->classes[i];
		class->shape = shape;
		pool->class_for[i] = class;
		if (!pool->huge_size && shape.objects > shape.pages)
			pool->huge_size = len + 1;
	}
	return pool;
}

void zs_destroy_pool(struct zs_pool *pool)
{
	assert(!pool->pages);
	kfree(pool);
}

size_t zs_huge_class_size(struct zs_pool *pool)
{
	return pool->huge_size;
}

unsigned long zs_get_total_pages(struct zs_pool *pool)
{
	return max(atomic_long_read(&pool->pages), 0L);
}

/* Add or remove an object, which may start or end a zspage. */
static void count(struct zs_pool *pool, struct size_class *class, long change)
{
	long after =
		__atomic_add_fetch(&class->objects, change, __ATOMIC_RELAXED);

	if (min(after, after - change) % class->shape.objects == 0)
		__atomic_add_fetch(&pool->pages, change * class->shape.pages,
				   __ATOMIC_RELAXED);
}

unsigned long zd_object_alloc(struct zs_pool *pool, size_t len, gfp_t gfp)
{
	struct object *object = kmalloc(sizeof(*object) + len, gfp);

	assert(len && len <= PAGE_SIZE);
	if (!object)
		return 0;
	object->class = pool->class_for[SIZE_INDEX(len + sizeof(long))];
	count(pool, object->class, 1);
	return (unsigned long)object->bytes;
}

void zs_free(struct zs_pool *pool, unsigned long handle)
{
	struct object *object =
		(void *)(handle - offsetof(struct object, bytes));

	count(pool, object->class, -1);
	kfree(object);
}
