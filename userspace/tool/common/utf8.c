// SPDX-License-Identifier: GPL-2.0-only
/* Checks UTF-8, and turns any bytes into it. */
#include <zdense_shim.h>

#include "utf8.h"

/* Return: the length of the UTF-8 character at @text, or 0 if it is none. */
static size_t character_len(const u8 *text)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t len = 8 - fls((u8) ~*text), i;
	u32 code = *text & 0x7f >> len;

	if (!len)
		return 1;
	if (len == 1 || len > 4)
		return 0;
	for (i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}
	/* Overlong forms, surrogates, and the two that XML forbids. */
	if (code < least[len] || code > 0x10ffff || code >> 11 == 0x1b ||
	    code >> 1 == 0x7fff)
		return 0;
	return len;
}

/* Return: the offset of the first byte that is not UTF-8, or of the end. */
size_t utf8_span(const char *text)
{
	size_t done = 0, len;

	while (text[done] && (len = character_len((const u8 *)text + done)))
		done += len;
	return done;
}

/**
 * put_utf8() - write text, with U+FFFD for each byte that is not valid UTF-8
 * @stream: where to
 * @text: any bytes
 * @put_ascii: writes one ASCII character, escaped as the reader needs
 */
void put_utf8(FILE *stream, const char *text,
	      void (*put_ascii)(FILE *stream, char ascii))
{
	while (*text) {
		size_t len = character_len((const u8 *)text);

		if (len == 1)
			put_ascii(stream, *text);
		else if (len)
			fwrite(text, len, 1, stream);
		else
			fputs(REPLACEMENT_CHARACTER, stream);
		text += len ?: 1;
	}
}
