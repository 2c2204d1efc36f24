/* SPDX-License-Identifier: GPL-2.0-only */
/* Method 13, which codes each page of a pack as steps, with the blender. */
#ifndef ZD_PACK_STEPS_H
#define ZD_PACK_STEPS_H

#include "../../codec.h"

/**
 * zd_pack_steps_scratch_size() - size the scratch
 * @block_size: the longest block
 * @encoding: for the encoder, not the decoder
 *
 * Return: a number of bytes.
 */
size_t zd_pack_steps_scratch_size(u32 block_size, bool encoding);

/* These keep the contracts of struct zdense_codec, for blocks of over a page. */
size_t zd_pack_steps_table_size(void);
enum zd_method zd_pack_steps_encode(struct zd_block *block);
int zd_pack_steps_decode(const struct zd_block *block);

#endif /* ZD_PACK_STEPS_H */
