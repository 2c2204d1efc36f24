/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The algorithms, a row each: the struct zdense_codec and its name.
 *
 * ZD_CODEC rows go into zdense.ko and ZD_EXTRA_CODEC rows into zdense_extra.ko;
 * the userspace library has both. The includer defines the macros that it
 * needs, and this file is read once for each table that is made from it. A kernel
 * may be built with zdense-fast alone.
 */
#ifndef ZD_CODEC
#define ZD_CODEC(codec, name)
#endif
#ifndef ZD_EXTRA_CODEC
#define ZD_EXTRA_CODEC(codec, name)
#endif

/* clang-format off */
/* For everyday use */
#ifndef CONFIG_CRYPTO_ZDENSE_FAST_ONLY
ZD_CODEC(zd_zdense_codec, "zdense")
ZD_CODEC(zd_zdense_max_codec, "zdense-max")
ZD_CODEC(zd_bwt_rans_codec, "bwt-rans")
ZD_CODEC(zd_csn2_codec, "csn2")
#endif
ZD_CODEC(zd_zdense_fast_codec, "zdense-fast")

/* For experiments */
#ifndef CONFIG_CRYPTO_ZDENSE_FAST_ONLY
ZD_EXTRA_CODEC(zd_bwt_rans4_codec, "bwt-rans4")
ZD_EXTRA_CODEC(zd_lzmq_codec, "lzmq")
ZD_EXTRA_CODEC(zd_dp_flip_codec, "dp-flip")
ZD_EXTRA_CODEC(zd_bwt_rle_codec, "bwt-rle")
#endif

/* clang-format on */

#undef ZD_CODEC
#undef ZD_EXTRA_CODEC
