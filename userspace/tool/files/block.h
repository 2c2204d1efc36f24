/* SPDX-License-Identifier: GPL-2.0-only */
/* One block of a .zd file, from its plain form to its coded form and back. */
#ifndef TOOL_BLOCK_H
#define TOOL_BLOCK_H

#include <stdint.h>

#include "../engine/engine.h"

#define CONTAINER_MAX_BLOCK 65536
#define CONTAINER_MAX_CODED 131072

/**
 * struct block - a block in both forms
 * @number: its place in the member, from 1; set when it is read from a .zd file
 * @input_end: how much input had been read with it, for showing progress
 * @plain_len: the length of @plain
 * @coded_len: that of @coded
 * @plain_crc: the checksum of @plain
 * @plain: the uncompressed bytes
 * @coded: the stream
 */
struct block {
	uint64_t number;
	uint64_t input_end;
	uint32_t plain_len;
	uint32_t coded_len;
	uint32_t plain_crc;
	uint8_t plain[CONTAINER_MAX_BLOCK] __attribute__((aligned(16)));
	uint8_t coded[CONTAINER_MAX_CODED];
};

/**
 * struct filled_block - a block of one repeated byte, kept to answer its like
 * @byte: that byte
 * @plain_len: as in struct block, or 0 while none is kept
 * @coded_len: likewise
 * @plain_crc: likewise
 * @coded: likewise
 */
struct filled_block {
	uint8_t byte;
	uint32_t plain_len;
	uint32_t coded_len;
	uint32_t plain_crc;
	uint8_t coded[4096];
};

/**
 * struct block_coder - codes blocks for one thread; the caller sets the first
 *	two members, and zeroes the rest
 * @coder: the open algorithm
 * @algorithm: its name
 * @error: why the last call returned -1
 * @filled: the last block of one repeated byte that went through @coder
 */
struct block_coder {
	struct coder *coder;
	const char *algorithm;
	char error[200];
	struct filled_block filled;
};

int block_encode(struct block_coder *self, struct block *block);
int block_decode(struct block_coder *self, struct block *block);

#endif /* TOOL_BLOCK_H */
