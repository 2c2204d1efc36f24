/* SPDX-License-Identifier: GPL-2.0-only */
/* A file or pipe that the user named as input. */
#ifndef TOOL_INPUT_H
#define TOOL_INPUT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/types.h>

/**
 * struct input - an open input
 * @path: the file, or NULL for standard input or another open descriptor
 * @name: what messages call it
 * @stream: its contents
 * @status: as it was when opened
 * @shows_progress: input_progress() has a terminal to draw on
 * @next_progress_ms: when it draws next
 * @done: how many bytes input_read() has given
 * @start: the offset in the file of the first of those
 * @hole_end: from the next byte up to this offset, the file has a hole
 * @data_end: the offset at which to look for the next hole, or -1 for never
 * @skipped: @stream lags behind, as a hole was not read
 */
struct input {
	const char *path;
	const char *name;
	FILE *stream;
	struct stat status;
	bool shows_progress;
	uint64_t next_progress_ms;
	uint64_t done;
	off_t start;
	off_t hole_end;
	off_t data_end;
	bool skipped;
};

int input_open(struct input *input, const char *operand, bool allow_terminal);
ssize_t input_read(struct input *input, void *data, size_t len);
bool input_is_named_file(const struct input *input);
bool input_is_link(const struct input *input);
void input_progress(struct input *input, uint64_t done);
int input_remove(const struct input *input);
void input_close(struct input *input);

#endif /* TOOL_INPUT_H */
