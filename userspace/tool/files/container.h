/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The .zd file format: see Documentation/format/container.rst.
 *
 * The reader and the writer need only crc32c.c and a stdio stream.
 * They neither allocate, print nor exit, so a fuzzer can call them as they are.
 */
#ifndef TOOL_CONTAINER_H
#define TOOL_CONTAINER_H

#include <stdint.h>
#include <stdio.h>

#include "block.h"

#define CONTAINER_SUFFIX ".zd"
#define CONTAINER_MAGIC "\x89ZDN"
#define CONTAINER_MAGIC_LEN 4
#define CONTAINER_VERSION 1
#define CONTAINER_MAX_NAME 63
#define CONTAINER_MIN_BLOCK 64

/**
 * struct container - a file being read or written; start it zeroed
 * @stream: the file, which the caller sets
 * @algorithm: the current member's algorithm
 * @block_size: its block size
 * @chain: the checksum of its bytes so far, less its chain fields
 * @blocks: the number of its blocks so far
 * @member_len: the uncompressed length of those
 * @members: the number of members begun
 * @plain_total: the uncompressed length of all blocks of all members so far
 * @offset: the number of bytes read from or written to @stream
 * @error: why the last call returned -1
 */
struct container {
	FILE *stream;
	char algorithm[CONTAINER_MAX_NAME + 1];
	uint32_t block_size;
	uint32_t chain;
	uint64_t blocks;
	uint64_t member_len;
	uint64_t members;
	uint64_t plain_total;
	uint64_t offset;
	char error[200];
};

bool container_name_valid(const char *name, size_t len);

int container_read_header(struct container *file);
int container_read_block(struct container *file, struct block *block);

int container_write_header(struct container *file, const char *algorithm,
			   uint32_t block_size);
int container_write_block(struct container *file, const struct block *block);
int container_write_end(struct container *file);

#endif /* TOOL_CONTAINER_H */
