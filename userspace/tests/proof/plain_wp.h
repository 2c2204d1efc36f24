/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The helpers that touch memory, for WP. It keeps memory of different types
 * apart, so these touch a buffer only as bytes. helpers.acsl says what each needs.
 */
#ifndef ZD_PROOF_PLAIN_WP_H
#define ZD_PROOF_PLAIN_WP_H

#include "plain.h"

void plain_memset(u8 *to, u8 value, size_t len);
void plain_memcpy(u8 *to, const u8 *from, size_t len);
int plain_memcmp(const u8 *a, const u8 *b, size_t len);
int plain_strcmp(const char *a, const char *b);
u64 plain_get64(const u8 *p);
void plain_put64(u64 value, u8 *p);

#define memset(to, value, len) plain_memset((u8 *)(to), value, len)
#define memcpy(to, from, len) plain_memcpy((u8 *)(to), (const u8 *)(from), len)
#define memcmp plain_memcmp
#define strcmp plain_strcmp
#define get_unaligned_le64 plain_get64
#define put_unaligned_le64 plain_put64

#define get_unaligned_le16(p) ((u16)((p)[0] + 256 * (p)[1]))
#define put_unaligned_le16(v, p) \
	((p)[0] = (u16)(v) % 256, (p)[1] = (u16)(v) / 256)

/* WP cannot convert a pointer to a function straight to a bool. */
#undef unlikely
#define unlikely(x) ((x) ? 1 : 0)

#endif /* ZD_PROOF_PLAIN_WP_H */
