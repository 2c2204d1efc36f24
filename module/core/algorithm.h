/* SPDX-License-Identifier: GPL-2.0-only */
/* How a module offers its codecs to the rest of the kernel. */
#ifndef ZD_ALGORITHM_H
#define ZD_ALGORITHM_H

#include <crypto/algapi.h>
#include <crypto/internal/scompress.h>
#include <linux/module.h>

#include "context.h"
#include "../lib/codec.h"

/**
 * struct zd_algorithm - a codec as the kernel knows it
 * @codec: the codec
 * @owner: the module that holds it
 * @alloc_ctx: allocates a context for scomp
 * @node: in the list that zd_codec_get() searches, while registered
 * @scomp: for zswap
 * @comp: for zram before Linux 6.12
 */
struct zd_algorithm {
	const struct zdense_codec *codec;
	struct module *owner;
	void *(*alloc_ctx)(ZD_ALLOC_CTX_PARAMS);
	struct list_head node;
	struct scomp_alg scomp;
#ifdef ZD_HAVE_CRYPTO_COMP
	struct crypto_alg comp;
#endif
};

/*
 * What a row of lib/codec_list.h becomes. Newer kernels do not tell alloc_ctx()
 * which algorithm it serves, so each codec needs a function of its own.
 */
#define ZD_DEFINE_ALGORITHM(symbol, name)                    \
	static void *symbol##_alloc_ctx(ZD_ALLOC_CTX_PARAMS) \
	{                                                    \
		return zd_scomp_alloc_ctx(&(symbol));        \
	}                                                    \
	static struct zd_algorithm symbol##_algorithm = {    \
		.codec = &(symbol),                          \
		.owner = THIS_MODULE,                        \
		.alloc_ctx = symbol##_alloc_ctx,             \
	};                                                   \
	MODULE_ALIAS_CRYPTO(name);

int zd_register(struct zd_algorithm *const *algorithms, size_t count);
void zd_unregister(struct zd_algorithm *const *algorithms, size_t count);

void *zd_scomp_alloc_ctx(const struct zdense_codec *codec);
int zd_crypto_register(struct zd_algorithm *algorithm);
void zd_crypto_unregister(struct zd_algorithm *algorithm);

#endif /* ZD_ALGORITHM_H */
