/* SPDX-License-Identifier: GPL-2.0-only */
/* The bwt-rans method, for its own algorithm and for those that choose it. */
#ifndef ZD_BWT_RANS_H
#define ZD_BWT_RANS_H

#include "../codec.h"

/* These four keep the contracts of the members of struct zdense_codec. */
size_t zd_bwt_rans_table_size(void);
size_t zd_bwt_rans_scratch_size(u32 block_size);
enum zd_method zd_bwt_rans_encode(struct zd_block *block);
int zd_bwt_rans_decode(const struct zd_block *block, enum zd_method method);

/* The scratch that suffices for zd_bwt_rans_decode() alone. */
size_t zd_bwt_rans_decode_scratch_size(u32 block_size);

#endif /* ZD_BWT_RANS_H */
