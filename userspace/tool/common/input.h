/* SPDX-License-Identifier: GPL-2.0-only */
/* A file or pipe that the user named as input. */
#ifndef TOOL_INPUT_H
#define TOOL_INPUT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>

/**
 * struct input - an open input
 * @path: the file, or NULL for standard input or another open descriptor
 * @name: what messages call it
 * @stream: its contents
 * @status: as it was when opened
 * @shows_progress: input_progress() has a terminal to draw on
 * @next_progress_ms: when it draws next
 */
struct input {
	const char *path;
	const char *name;
	FILE *stream;
	struct stat status;
	bool shows_progress;
	uint64_t next_progress_ms;
};

int input_open(struct input *input, const char *operand, bool allow_terminal);
bool input_is_named_file(const struct input *input);
bool input_is_link(const struct input *input);
void input_progress(struct input *input, uint64_t done);
int input_remove(const struct input *input);
void input_close(struct input *input);

#endif /* TOOL_INPUT_H */
