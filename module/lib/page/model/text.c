// SPDX-License-Identifier: GPL-2.0-only
/* Marks the text in a block, 64 words at a time. */
#include "text.h"
#include "words.h"

/* Return: a bit for each of the @count words at @p that is text. */
static __always_inline u64 text_bits(const u8 *p, u32 count, u32 printable)
{
	u64 bits = 0;

	while (count--)
		bits = 2 * bits +
		       zd_is_text_word(zd_word(p, count, 8), printable);
	return bits;
}

void zd_mark_text(u64 *is_text, const u8 *plain, u32 len, u32 printable,
		  bool vector)
{
	u32 words = zd_word_count(len, 8), i;

	for (i = 0; i < words; i += 64)
		*is_text++ = ZD_DISPATCH(vector, text_bits, plain + 8 * i,
					 min(words - i, 64U), printable);
}
