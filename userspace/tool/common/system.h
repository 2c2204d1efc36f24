/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the small text files in which a system describes itself. */
#ifndef TOOL_SYSTEM_H
#define TOOL_SYSTEM_H

#include <stdbool.h>

#include "message.h"

/*
 * Paths are absolute, and are looked up under the root. Every string that these
 * functions return lives until system_close().
 */
void system_open(const char *root);
void system_close(void);

__printf(1, 2) char *system_string(const char *format, ...);
__printf(1, 2) char *system_read(const char *format, ...);
__printf(1, 2) bool system_has(const char *format, ...);
char **system_glob(const char *pattern);
const char *system_kernel_config(const char *release);

char *trim(char *text);
char *line_after(const char *text, const char *start);
bool has_word(const char *list, const char *word);

#endif /* TOOL_SYSTEM_H */
