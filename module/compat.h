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
 *
 * These are for store/platform.h and swap/compat.h:
 *
 * ZD_ZS_HAS_MAP_OBJECT		zs_map_object(), which went in 6.15
 * ZD_ZS_MALLOC_TAKES_NODE	zs_malloc() gets a NUMA node
 * ZD_ZS_READ_TAKES_LEN		zs_obj_read_begin() gets a length
 * ZD_HAVE_RW_PAGE		a block device's rw_page(), which went in 6.3
 * ZD_DISK_TAKES_LIMITS		blk_alloc_disk() gets the queue's limits, as in 6.9
 * ZD_HAVE_BLK_FEATURES		those include BLK_FEAT_SYNCHRONOUS, as in 6.11
 * ZD_HAVE_SHRINKER_ALLOC	shrinker_alloc(), as in 6.7
 * ZD_HAVE_ACCOUNT_RECLAIMED	mm_account_reclaimed_pages(), as in 6.4
 * ZD_CLASS_ATTR_IS_CONST	a class's attributes get const arguments, as in 6.4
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
