/* SPDX-License-Identifier: GPL-2.0-only */
/* Method 12, which codes each page of a pack with the stages of the rANS methods. */
#ifndef ZD_PACK_CODER_H
#define ZD_PACK_CODER_H

#include "../../codec.h"

/* These keep the contracts of struct zdense_codec, for blocks of over a page. */
size_t zd_pack_coder_encode_scratch_size(u32 block_size);
size_t zd_pack_coder_decode_scratch_size(u32 block_size);
enum zd_method zd_pack_coder_encode(struct zd_block *block);
int zd_pack_coder_decode(const struct zd_block *block);

#endif /* ZD_PACK_CODER_H */
