/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells text from binary words, eight bytes at a time. */
#ifndef ZD_TEXT_H
#define ZD_TEXT_H

#include "../../common/bits.h"

/* Flag the bytes from the space to 127. */
static __always_inline u64 zd_flag_printable(u64 x)
{
	u64 from_space = (x & ZD_EACH_BYTE(0x7f)) + ZD_EACH_BYTE(0x80 - ' ');

	return from_space & ~x & ZD_EACH_BYTE(0x80);
}

static __always_inline bool zd_is_text_word(u64 x, u32 printable)
{
	return zd_count_flags(zd_flag_printable(x)) >= printable;
}

#endif /* ZD_TEXT_H */
