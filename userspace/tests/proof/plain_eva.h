/* SPDX-License-Identifier: GPL-2.0-only */
/* The helpers that touch memory, for Eva. It checks each byte of an access. */
#ifndef ZD_PROOF_PLAIN_EVA_H
#define ZD_PROOF_PLAIN_EVA_H

#include "plain.h"

/* An annotation in options.h names this, for WP. No decoder traces. */
struct zdense_stage;
void any_trace(void *arg, const struct zdense_stage *stage);

#define get_unaligned_le16(p) (*(const u16 *)(p))
#define get_unaligned_le32(p) (*(const u32 *)(p))
#define get_unaligned_le64(p) (*(const u64 *)(p))
#define put_unaligned_le16(v, p) ((void)(*(u16 *)(p) = (v)))
#define put_unaligned_le32(v, p) ((void)(*(u32 *)(p) = (v)))
#define put_unaligned_le64(v, p) ((void)(*(u64 *)(p) = (v)))

/* Eva's own memcpy() would copy uninitialised bytes without an alarm. */
/*@ requires \initialized((const u8 *)from + (0 .. len - 1)); */
static inline void plain_memcpy(void *to, const void *from, size_t len)
{
	memcpy(to, from, len);
}

#define memcpy plain_memcpy

/* zd_list_bits() stores four positions at once. This keeps their ranges apart. */
/*@ requires len == 4 * sizeof(u16); */
static inline void plain_copy_lanes(u16 *to, const void *from, size_t len)
{
	const u16 *lanes = from;

	to[0] = lanes[0];
	to[1] = lanes[1];
	to[2] = lanes[2];
	to[3] = lanes[3];
}

#define __builtin_memcpy plain_copy_lanes

#endif /* ZD_PROOF_PLAIN_EVA_H */
