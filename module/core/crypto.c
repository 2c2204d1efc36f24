// SPDX-License-Identifier: GPL-2.0-only
/*
 * The codecs behind the crypto API. A context serves blocks of one page, so
 * longer input is cut into such blocks.
 */
#include "algorithm.h"

enum direction {
	COMPRESS,
	DECOMPRESS
};

/* Out of line, as the build with zdense-fast alone has no room for four copies. */
static noinline int run(enum direction direction, struct zd_context *ctx,
			const u8 *src, unsigned int slen, u8 *dst,
			unsigned int *dlen)
{
	size_t len = *dlen;
	int err;

	if (direction == COMPRESS)
		err = zdense_compress(ctx->codec, src, slen, dst, &len,
				      ctx->work, ctx->work_size);
	else
		err = zdense_decompress(ctx->codec, src, slen, dst, &len,
					ctx->work, ctx->work_size);
	*dlen = len;
	return err;
}

static void describe(struct crypto_alg *alg,
		     const struct zd_algorithm *algorithm, const char *driver)
{
	const char *name = algorithm->codec->name;

	strscpy(alg->cra_name, name, sizeof(alg->cra_name));
	snprintf(alg->cra_driver_name, sizeof(alg->cra_driver_name), "%s-%s",
		 name, driver);
	alg->cra_module = algorithm->owner;
}

#ifdef ZD_HAVE_CRYPTO_COMP
static struct zd_context **comp_context(struct crypto_tfm *tfm)
{
	return crypto_tfm_ctx(tfm);
}

static int comp_init(struct crypto_tfm *tfm)
{
	const struct zd_algorithm *algorithm =
		container_of(tfm->__crt_alg, struct zd_algorithm, comp);

	*comp_context(tfm) = zd_context_alloc(algorithm->codec, PAGE_SIZE);
	return *comp_context(tfm) ? 0 : -ENOMEM;
}

static void comp_exit(struct crypto_tfm *tfm)
{
	zd_context_free(*comp_context(tfm));
}

static int comp_compress(struct crypto_tfm *tfm, const u8 *src,
			 unsigned int slen, u8 *dst, unsigned int *dlen)
{
	return run(COMPRESS, *comp_context(tfm), src, slen, dst, dlen);
}

static int comp_decompress(struct crypto_tfm *tfm, const u8 *src,
			   unsigned int slen, u8 *dst, unsigned int *dlen)
{
	return run(DECOMPRESS, *comp_context(tfm), src, slen, dst, dlen);
}

static int comp_register(struct zd_algorithm *algorithm)
{
	struct crypto_alg *alg = &algorithm->comp;

	describe(alg, algorithm, "generic");
	alg->cra_flags = CRYPTO_ALG_TYPE_COMPRESS;
	alg->cra_ctxsize = sizeof(struct zd_context *);
	alg->cra_init = comp_init;
	alg->cra_exit = comp_exit;
	alg->cra_u.compress.coa_compress = comp_compress;
	alg->cra_u.compress.coa_decompress = comp_decompress;
	return crypto_register_alg(alg);
}

static void comp_unregister(struct zd_algorithm *algorithm)
{
	crypto_unregister_alg(&algorithm->comp);
}
#else
static int comp_register(struct zd_algorithm *algorithm)
{
	return 0;
}

static void comp_unregister(struct zd_algorithm *algorithm)
{
}
#endif

void *zd_scomp_alloc_ctx(const struct zdense_codec *codec)
{
	return zd_context_alloc(codec, PAGE_SIZE) ?: ERR_PTR(-ENOMEM);
}
EXPORT_SYMBOL_GPL(zd_scomp_alloc_ctx);

static void scomp_free_ctx(ZD_FREE_CTX_PARAMS)
{
	zd_context_free(ctx);
}

static int scomp_compress(struct crypto_scomp *tfm, const u8 *src,
			  unsigned int slen, u8 *dst, unsigned int *dlen,
			  void *ctx)
{
	return run(COMPRESS, ctx, src, slen, dst, dlen);
}

static int scomp_decompress(struct crypto_scomp *tfm, const u8 *src,
			    unsigned int slen, u8 *dst, unsigned int *dlen,
			    void *ctx)
{
	return run(DECOMPRESS, ctx, src, slen, dst, dlen);
}

int zd_crypto_register(struct zd_algorithm *algorithm)
{
	struct scomp_alg *scomp = &algorithm->scomp;
	int err;

	err = comp_register(algorithm);
	if (err)
		return err;

	describe(&scomp->base, algorithm, "scomp");
	zd_scomp_ctx_ops(scomp)->alloc_ctx = algorithm->alloc_ctx;
	zd_scomp_ctx_ops(scomp)->free_ctx = scomp_free_ctx;
	scomp->compress = scomp_compress;
	scomp->decompress = scomp_decompress;
	err = crypto_register_scomp(scomp);
	if (err)
		comp_unregister(algorithm);
	return err;
}

void zd_crypto_unregister(struct zd_algorithm *algorithm)
{
	crypto_unregister_scomp(&algorithm->scomp);
	comp_unregister(algorithm);
}
