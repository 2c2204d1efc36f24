/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells text from binary words, eight bytes at a time. */
#ifndef ZD_TEXT_H
#define ZD_TEXT_H

#include "../../common/bits.h"

static __always_inline bool zd_is_text_word(u64 x, u32 printable)
{
	u64 from_space = (x & ZD_EACH_BYTE(0x7f)) + ZD_EACH_BYTE(0x80 - ' ');

	return zd_count_flags(from_space & ~x & ZD_EACH_BYTE(0x80)) >=
	       printable;
}

static inline size_t zd_text_marks_size(u32 len)
{
	return ALIGN(DIV_ROUND_UP(len, 64), 64);
}

/**
 * zd_mark_text() - find the groups of 8 bytes that look like text
 * @is_text: zd_text_marks_size() bytes; gets a bit for each group
 * @plain: the block, padded
 * @len: its length
 * @printable: how many of a group's bytes must be printable ASCII, at least 1
 * @vector: vector code may be used
 */
void zd_mark_text(u64 *is_text, const u8 *plain, u32 len, u32 printable,
		  bool vector);

#endif /* ZD_TEXT_H */
