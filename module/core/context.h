/* SPDX-License-Identifier: GPL-2.0-only */
/* What zram's backend and the ioctl device need of zdense.ko. */
#ifndef ZD_CONTEXT_H
#define ZD_CONTEXT_H

#include <linux/mm.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <zdense.h>

/**
 * struct zd_context - a codec with a workspace, for one caller at a time
 * @codec: the algorithm
 * @work_size: the size of @work
 * @work: the workspace
 */
struct zd_context {
	const struct zdense_codec *codec;
	size_t work_size;
	u8 work[];
};

/* Return: a context for blocks of @block_size bytes, or NULL. May sleep. */
static inline struct zd_context *
zd_context_alloc(const struct zdense_codec *codec, size_t block_size)
{
	size_t work_size = zdense_workspace_size(codec, block_size);
	struct zd_context *ctx;

	ctx = kvmalloc(struct_size(ctx, work, work_size), GFP_KERNEL);
	if (ctx) {
		ctx->codec = codec;
		ctx->work_size = work_size;
	}
	return ctx;
}

/* The workspace still holds a copy of somebody's last page. */
static inline void zd_context_free(struct zd_context *ctx)
{
	if (ctx)
		kvfree_sensitive(ctx, struct_size(ctx, work, ctx->work_size));
}

const struct zdense_codec *zd_codec_get(const char *name);
void zd_codec_put(const struct zdense_codec *codec);

#endif /* ZD_CONTEXT_H */
