/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Takes long repeats out of a text before it is sorted. They are what makes
 * suffix sorting slow, and a copy codes them about as well.
 */
#ifndef ZD_REPEATS_H
#define ZD_REPEATS_H

#include "../platform.h"

#define ZD_REPEAT_MIN 32
#define ZD_MAX_REPEATS(len) ((len) / ZD_REPEAT_MIN)

/* A hash table, with @len entries rounded up to a power of two. */
#define ZD_REPEATS_SCRATCH(len) (2 * sizeof(u32) * (len))

/**
 * struct zd_repeat - a copy of earlier text
 * @gap: the bytes that are kept between the previous copy and this one
 * @len: its length, less %ZD_REPEAT_MIN
 * @distance: how far back its source starts, less 1
 */
struct zd_repeat {
	u16 gap;
	u16 len;
	u16 distance;
};

/**
 * zd_remove_repeats() - shorten a text in place
 * @text: the bytes, of any values
 * @len: its length, from 1 to 65536; gets the new one, which is at least 1
 * @repeats: room for ZD_MAX_REPEATS(*@len) entries
 * @scratch: ZD_REPEATS_SCRATCH(*@len) bytes, aligned to 4
 *
 * Return: the number of repeats.
 */
u32 zd_remove_repeats(u8 *text, u32 *len, struct zd_repeat *repeats,
		      void *scratch);

/**
 * zd_restore_repeats() - undo zd_remove_repeats()
 * @kept: the shortened text
 * @kept_len: its length
 * @repeats: the repeats; any values are safe
 * @count: their number
 * @text: gets the text
 * @capacity: the room at @text
 *
 * Return: the text's length, or 0 if it would not fit or a repeat is unsound.
 */
u32 zd_restore_repeats(const u8 *kept, u32 kept_len,
		       const struct zd_repeat *repeats, u32 count, u8 *text,
		       u32 capacity);

#endif /* ZD_REPEATS_H */
