/* SPDX-License-Identifier: GPL-2.0-only */
/* What the block framing needs to verify a stream before it hands it back. */
#ifndef ZD_VERIFY_H
#define ZD_VERIFY_H

#include "codec.h"

/* The parameters zdense.verify and zdense.verify_failures. */
extern bool zd_verify;
extern atomic_long_t zd_verify_failures;

u64 zd_verify_digest(const u8 *plain, u32 len);
void zd_verify_poison(const struct zd_block *block, size_t scratch_size);
void zd_verify_report(const struct zdense_codec *codec, enum zd_method method);

#endif /* ZD_VERIFY_H */
