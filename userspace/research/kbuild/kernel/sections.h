/* SPDX-License-Identifier: GPL-2.0-only */
/* What sections.lds defines: the code, and the lists of places to patch in it. */
#ifndef KBUILD_SECTIONS_H
#define KBUILD_SECTIONS_H

#include <linux/types.h>

extern u8 kernel_text[], kernel_text_end[];

/* Each entry is the distance from itself to the instruction. */
extern s32 return_sites[], return_sites_end[];
extern s32 retpoline_sites[], retpoline_sites_end[];

extern u8 *fentry_sites[], *fentry_sites_end[];

#endif /* KBUILD_SECTIONS_H */
