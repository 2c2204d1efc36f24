// SPDX-License-Identifier: GPL-2.0-only
/*
 * zram's backends, from the kernel's own source. Two things are changed for
 * them: memory comes from the program, and the page size is a variable.
 */
#include <linux/kernel.h>
#include <linux/lz4.h>
#include <linux/lzo.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>
#include <linux/zstd.h>

#include "backend.h"
#include "zcomp.h"

/* Read only while a backend is opened, which one thread does. */
static size_t opening_page_size;

#undef PAGE_SIZE
#undef kzalloc
#undef kvzalloc
#undef vmalloc
#undef vzalloc
#undef preemptible
#define PAGE_SIZE opening_page_size
#define kzalloc(size, ...) backend_alloc(size)
#define kvzalloc kzalloc
#define vmalloc kzalloc
#define vzalloc kzalloc
#define kfree backend_free
#define kvfree backend_free
#define vfree backend_free
#define preemptible() true

#include "backend_lz4.c"
#include "backend_lzorle.c"
#include "backend_zstd.c"

struct backend {
	const struct zcomp_ops *ops;
	struct zcomp_params params;
	struct zcomp_ctx ctx;
};

/* Return: zram's backend @name, or NULL. It holds only the program's memory. */
struct backend *backend_open(const char *name, int level, size_t page_size,
			     void *dictionary, size_t dictionary_len)
{
	static const struct zcomp_ops *const all[] = { &backend_lz4,
						       &backend_lzorle,
						       &backend_zstd };
	struct backend *backend = backend_alloc(sizeof(*backend));
	size_t i;

	if (!backend)
		return NULL;
	for (i = 0; i < ARRAY_SIZE(all); i++)
		if (!strcmp(name, all[i]->name))
			backend->ops = all[i];
	backend->params.level = level;
	backend->params.dict = dictionary;
	backend->params.dict_sz = dictionary_len;
	opening_page_size = page_size;
	if (!backend->ops || backend->ops->setup_params(&backend->params) ||
	    backend->ops->create_ctx(&backend->params, &backend->ctx))
		return NULL;
	return backend;
}

int backend_compress(struct backend *backend, const void *src, size_t src_len,
		     void *dst, size_t *dst_len)
{
	struct zcomp_req req = { src, src_len, dst, *dst_len };
	int err = backend->ops->compress(&backend->params, &backend->ctx, &req);

	*dst_len = req.dst_len;
	return err;
}

/* *@dst_len must be the exact length, as it is in zram. */
int backend_decompress(struct backend *backend, const void *src, size_t src_len,
		       void *dst, size_t *dst_len)
{
	struct zcomp_req req = { src, src_len, dst, *dst_len };

	return backend->ops->decompress(&backend->params, &backend->ctx, &req);
}
