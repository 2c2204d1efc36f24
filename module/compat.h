/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that differs between kernels, from 6.1 on.
 *
 * Distributions backport, so each test is for a feature; the versions in the
 * comments are mainline's. module/probe.mk finds these in the kernel's headers:
 *
 * ZD_HAVE_CRYPTO_COMP		the crypto_comp interface, which went in 6.15
 * ZD_HAVE_LINUX_UNALIGNED	asm/unaligned.h has moved, as in 6.12
 * ZD_SCOMP_CTX_TAKES_TFM	scomp's alloc_ctx() gets a tfm, as before 6.15
 * ZD_SCOMP_HAS_STREAMS		alloc_ctx() is in scomp_alg.streams, as in 6.16
 */
#ifndef ZD_COMPAT_H
#define ZD_COMPAT_H

#include <linux/export.h>

#ifdef ZD_HAVE_LINUX_UNALIGNED
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#ifdef ZD_SCOMP_CTX_TAKES_TFM
#define ZD_ALLOC_CTX_PARAMS struct crypto_scomp *tfm
#define ZD_FREE_CTX_PARAMS struct crypto_scomp *tfm, void *ctx
#else
#define ZD_ALLOC_CTX_PARAMS void
#define ZD_FREE_CTX_PARAMS void *ctx
#endif

#ifdef ZD_SCOMP_HAS_STREAMS
#define zd_scomp_ctx_ops(alg) (&(alg)->streams)
#else
#define zd_scomp_ctx_ops(alg) (alg)
#endif

#endif /* ZD_COMPAT_H */
