/* SPDX-License-Identifier: GPL-2.0-only */
/* An output that appears whole or not at all. One is open at a time. */
#ifndef TOOL_OUTPUT_H
#define TOOL_OUTPUT_H

#include "input.h"

/**
 * struct output - an output; the caller sets the first six members
 * @path: the file, or NULL for standard output
 * @is_chosen: the user typed @path, so it may lead through a link or to a device
 * @force: what is there may be replaced
 * @allow_terminal: the data may go to a terminal
 * @durable: the data must be on the disk before output_commit() returns
 * @sparse: output_write() may leave holes; cleared where there can be none
 * @name: what messages call it
 * @stream: where to write
 * @target: the path that the finished file gets; NULL where the data goes
 *	straight to a pipe, a device or standard output
 * @position: the offset in the file of the next byte for output_write()
 * @zeros: how many bytes before that are zero, and not yet in the file
 */
struct output {
	const char *path;
	bool is_chosen;
	bool force;
	bool allow_terminal;
	bool durable;
	bool sparse;
	const char *name;
	FILE *stream;
	char *target;
	uint64_t position;
	uint64_t zeros;
};

void catch_interrupts(void);
int output_open(struct output *output, const struct input *input);
int output_write(struct output *output, const uint8_t *data, size_t len);
int output_commit(struct output *output, const struct input *input);
void output_discard(struct output *output);

#endif /* TOOL_OUTPUT_H */
