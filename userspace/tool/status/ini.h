/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads INI text in the dialect of zram-generator, which is not systemd's. */
#ifndef TOOL_INI_H
#define TOOL_INI_H

#include <stdbool.h>

/**
 * struct ini - a reader; the caller sets @text and zeroes the rest
 * @text: the file
 * @at: the offset of the next byte
 * @line: the line on which the last item or the error begins, from 1
 * @section: the current section, or NULL before the first
 * @key: the last item's key, or NULL if it was a section's heading
 * @value: its value
 * @error: what makes the generator reject the file, or NULL
 */
struct ini {
	char *text;
	unsigned int at;
	unsigned int line;
	const char *section;
	char *key;
	char *value;
	const char *error;
};

bool ini_next(struct ini *ini);

#endif /* TOOL_INI_H */
