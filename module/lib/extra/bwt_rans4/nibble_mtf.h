/* SPDX-License-Identifier: GPL-2.0-only */
/* Plain move-to-front coding of values below 16. The list starts in order. */
#ifndef ZD_NIBBLE_MTF_H
#define ZD_NIBBLE_MTF_H

#include "../../platform.h"

/* Replace each of @count nibbles, one to a byte, with its index in the list. */
void zd_nibble_mtf_encode(u8 *nibbles, u32 count);

/* Undo that. Every rank must be below 16. */
void zd_nibble_mtf_decode(u8 *ranks, u32 count);

#endif /* ZD_NIBBLE_MTF_H */
