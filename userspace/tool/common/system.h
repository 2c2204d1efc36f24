/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the small text files in which a system describes itself. */
#ifndef TOOL_SYSTEM_H
#define TOOL_SYSTEM_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

#include "message.h"

/*
 * Paths are absolute, and are looked up under the root. Every string that these
 * functions return lives until system_close().
 */
void system_open(const char *root);
void system_close(void);
bool system_is_live(void);
const char *system_path(const char *path, bool follow);
const char *system_follow(const char *path);

__printf(1, 2) char *system_string(const char *format, ...);
__printf(1, 0) char *system_vstring(const char *format, va_list args);
__printf(1, 2) char *system_read(const char *format, ...);
__printf(1, 2) bool system_has(const char *format, ...);
char *system_read_bytes(const char *path, size_t *size);
bool system_stat(const char *path, struct stat *status);
void *system_alloc(size_t size);
char **system_glob(const char *pattern);
bool system_kernel_is_before(const char *version);
bool in_container(void);
bool is_running(const char *program);
const char *system_kernel_config(const char *release);

char *trim(char *text);
char *line_after(const char *text, const char *start);
uint64_t figure_in(const char *text, const char *start);
bool has_word(const char *list, const char *word);

#endif /* TOOL_SYSTEM_H */
