// SPDX-License-Identifier: GPL-2.0-only
/* The zdense algorithms for zram, which from Linux 6.12 has its own backends. */
#include <core/context.h>
#include <linux/module.h>

#include "backend_zdense.h"

static int zdense_setup_params(struct zcomp_params *params, const char *name)
{
	/* Each kernel has its own name for this value of "not set". */
	if (params->dict_sz || params->level != INT_MIN)
		pr_warn("zram: %s ignores levels and dictionaries\n", name);
	params->drv_data = (void *)zd_codec_get(name);
	if (!params->drv_data) {
		pr_err("zram: %s needs the zdense_extra module\n", name);
		return -ENOENT;
	}
	return 0;
}

/* zram calls this after a failed set-up too. */
static void zdense_release_params(struct zcomp_params *params)
{
	zd_codec_put(params->drv_data);
	params->drv_data = NULL;
}

static int zdense_create_ctx(struct zcomp_params *params, struct zcomp_ctx *ctx)
{
	ctx->context = zd_context_alloc(params->drv_data, PAGE_SIZE);
	return ctx->context ? 0 : -ENOMEM;
}

static void zdense_destroy_ctx(struct zcomp_ctx *ctx)
{
	zd_context_free(ctx->context);
	ctx->context = NULL;
}

static int zdense_compress_page(struct zcomp_params *params,
				struct zcomp_ctx *ctx, struct zcomp_req *req)
{
	struct zd_context *zd = ctx->context;

	return zdense_compress(zd->codec, req->src, req->src_len, req->dst,
			       &req->dst_len, zd->work, zd->work_size);
}

static int zdense_decompress_page(struct zcomp_params *params,
				  struct zcomp_ctx *ctx, struct zcomp_req *req)
{
	struct zd_context *zd = ctx->context;
	size_t len = req->dst_len;
	int err;

	err = zdense_decompress(zd->codec, req->src, req->src_len, req->dst,
				&len, zd->work, zd->work_size);
	if (err)
		return err;
	/* zram does not check that the whole page was filled. */
	return len == req->dst_len ? 0 : -EINVAL;
}

#define ZD_CODEC(codec, codec_name)                                  \
	static int codec##_setup_params(struct zcomp_params *params) \
	{                                                            \
		return zdense_setup_params(params, codec_name);      \
	}                                                            \
	const struct zcomp_ops backend_##codec = {                   \
		.compress = zdense_compress_page,                    \
		.decompress = zdense_decompress_page,                \
		.create_ctx = zdense_create_ctx,                     \
		.destroy_ctx = zdense_destroy_ctx,                   \
		.setup_params = codec##_setup_params,                \
		.release_params = zdense_release_params,             \
		.name = codec_name,                                  \
	};
#define ZD_EXTRA_CODEC ZD_CODEC
#include <lib/codec_list.h>

/* With no version, Debian 12's DKMS takes this driver for the stock one. */
MODULE_VERSION(ZDENSE_VERSION);
