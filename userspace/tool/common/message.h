/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tool says on standard error, and how it exits. */
#ifndef TOOL_MESSAGE_H
#define TOOL_MESSAGE_H

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

/* Beside EXIT_SUCCESS and EXIT_FAILURE: the command line was wrong. */
#define EXIT_USAGE 2

#define __printf(string, first) __attribute__((format(printf, string, first)))
#define __noreturn __attribute__((noreturn))

/* The command that is running, for the pointer to its --help. */
extern const char *command_name;

void print_visible(FILE *stream, const char *text);

/* Each prints "zdense: ", the text with control bytes escaped, and a newline. */
__printf(1, 2) void inform(const char *format, ...);
__printf(1, 2) int fail(const char *format, ...);
__printf(1, 2) __noreturn void die(const char *format, ...);
__printf(1, 2) __noreturn void die_usage(const char *format, ...);

/* A line on a terminal that the next one, or any message, replaces. */
__printf(1, 2) void show_progress(const char *format, ...);
void clear_progress(void);

/* These exit with a message when memory runs out. */
void *xzalloc(size_t size);
void *xreallocarray(void *array, size_t count, size_t size);
__printf(1, 2) char *xasprintf(const char *format, ...);

#endif /* TOOL_MESSAGE_H */
