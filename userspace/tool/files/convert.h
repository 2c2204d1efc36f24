/* SPDX-License-Identifier: GPL-2.0-only */
/* Compresses, decompresses or tests one input. */
#ifndef TOOL_CONVERT_H
#define TOOL_CONVERT_H

#include <stdint.h>

#include "../engine/engine.h"

enum direction {
	DIRECTION_COMPRESS,
	DIRECTION_DECOMPRESS,
	DIRECTION_TEST,
};

/**
 * struct job - what the command line asks for, and the open algorithm
 * @direction: what to do
 * @engine: --engine
 * @algorithm: --algorithm
 * @block_size: --block-size
 * @threads: --threads
 * @options: the library's settings
 * @output_path: --output, or NULL
 * @to_stdout: --stdout
 * @force: --force
 * @remove_input: --rm
 * @no_sparse: --no-sparse
 * @quiet: --quiet
 * @verbose: --verbose
 * @coder: when compressing, the open @algorithm
 */
struct job {
	enum direction direction;
	enum engine engine;
	const char *algorithm;
	uint32_t block_size;
	unsigned int threads;
	struct zdense_options options;
	const char *output_path;
	bool to_stdout;
	bool force;
	bool remove_input;
	bool no_sparse;
	bool quiet;
	bool verbose;
	struct coder *coder;
};

int convert(const struct job *job, const char *operand);

#endif /* TOOL_CONVERT_H */
