/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads, codes and writes a member's blocks, on several threads but in order. */
#ifndef TOOL_PIPELINE_H
#define TOOL_PIPELINE_H

#include "block.h"

#define PIPELINE_MAX_THREADS 64

enum pipeline_result {
	PIPELINE_DONE,
	PIPELINE_READ_FAILED,
	PIPELINE_CODE_FAILED,
	PIPELINE_WRITE_FAILED,
};

/**
 * struct pipeline - what to do with each block
 * @read: fetch the next; returns 1, 0 at the end or -1. It must print nothing,
 *	and fail if a signal interrupts it.
 * @code: block_encode() or block_decode()
 * @write: take the next; returns 0 or -1
 * @context: for @read and @write. Those may run at the same time, but neither
 *	runs twice at once.
 * @coder: the algorithm, of which further threads get clones
 * @algorithm: its name
 * @block_size: the member's
 * @threads: the most that may run, the caller's included
 * @error: the cause of %PIPELINE_CODE_FAILED
 */
struct pipeline {
	int (*read)(void *context, struct block *block);
	int (*code)(struct block_coder *coder, struct block *block);
	int (*write)(void *context, const struct block *block);
	void *context;
	struct coder *coder;
	const char *algorithm;
	uint32_t block_size;
	unsigned int threads;
	char error[sizeof((struct block_coder){}.error)];
};

unsigned int pipeline_default_threads(void);
enum pipeline_result pipeline_run(struct pipeline *pipeline);

#endif /* TOOL_PIPELINE_H */
