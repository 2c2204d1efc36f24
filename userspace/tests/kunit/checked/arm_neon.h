/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ASan checks NEON's plain loads and stores, but not these. Under it, this header
 * wraps the compiler's, so that they read from a copy, whose making is checked.
 */
#include_next <arm_neon.h>

#define zd_checked_load(load, p, size)                   \
	({                                               \
		uint8_t copy[size];                      \
		(load)(__builtin_memcpy(copy, p, size)); \
	})

#define vld1_dup_u8(p) zd_checked_load(vld1_dup_u8, p, 1)
#define vld1q_dup_u8(p) zd_checked_load(vld1q_dup_u8, p, 1)
#define vld1q_u8_x2(p) zd_checked_load(vld1q_u8_x2, p, 32)
#define vld2q_dup_u8(p) zd_checked_load(vld2q_dup_u8, p, 2)
#define vld2q_u8(p) zd_checked_load(vld2q_u8, p, 32)
