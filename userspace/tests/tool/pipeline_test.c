// SPDX-License-Identifier: GPL-2.0-only
/* The pipeline's order and failures, and which blocks reach the coder. */
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../../tool/files/pipeline.h"
#include "../tap.h"

#define NEVER U32_MAX

/* The blocks, counted from 0, at which something happens. */
struct script {
	u32 end, stall, read_fault, code_fault, write_fault;
};

static const struct script smooth = { 100, NEVER, NEVER, NEVER, NEVER };
static struct script script;
static u32 blocks_read, blocks_written, clones, clones_allowed, clones_open;
static atomic_uint coder_calls;
static atomic_bool stalled;
static struct pipeline pipeline;

static int copy(struct coder *coder, const void *src, size_t src_len, void *dst,
		size_t *dst_len)
{
	coder_calls++;
	*dst_len = src_len;
	memcpy(dst, src, src_len);
	return 0;
}

static void close_clone(struct coder *coder)
{
	clones_open--;
}

static struct coder *clone_coder(const struct coder *coder)
{
	if (clones == clones_allowed)
		return NULL;
	clones++;
	clones_open++;
	return (struct coder *)coder;
}

static struct coder copier = { "copying", copy, copy, close_clone,
			       clone_coder };

static int read_number(void *context, struct block *block)
{
	if (blocks_read == script.stall) {
		stalled = true;
		return pause();
	}
	if (blocks_read == script.read_fault)
		return -1;
	block->number = blocks_read++;
	return block->number < script.end;
}

/* Uneven times make later batches overtake earlier ones. */
static int code_slowly(struct block_coder *coder, struct block *block)
{
	usleep(block->number % 9 ? 0 : 500);
	if (block->number != script.code_fault)
		return 0;
	while (script.stall != NEVER && !stalled)
		usleep(100);
	strcpy(coder->error, "planted");
	return -1;
}

static int write_in_order(void *context, const struct block *block)
{
	if (block->number != blocks_written ||
	    block->number == script.write_fault)
		return -1;
	blocks_written++;
	return 0;
}

static bool ends(u32 threads, enum pipeline_result result, u32 written)
{
	pipeline = (struct pipeline){
		.read = read_number,
		.code = code_slowly,
		.write = write_in_order,
		.coder = &copier,
		.block_size = CONTAINER_MAX_BLOCK,
		.threads = threads,
	};
	blocks_read = 0;
	blocks_written = 0;
	clones = 0;
	return pipeline_run(&pipeline) == result && blocks_written == written &&
	       clones < threads && !clones_open;
}

/* Each kind of fault, with the others just behind it. */
static bool first_event_decides(u32 threads, u32 at)
{
	bool right;

	script = (struct script){ at, NEVER, at + 1, at, at };
	right = ends(threads, PIPELINE_DONE, at);
	script = (struct script){ NEVER, NEVER, at, at, at };
	right &= ends(threads, PIPELINE_READ_FAILED, at);
	script = (struct script){ NEVER, NEVER, at + 1, at, at };
	right &= ends(threads, PIPELINE_CODE_FAILED, at) &&
		 !strcmp(pipeline.error, "planted");
	script = (struct script){ NEVER, NEVER, at + 5, at + 1, at };
	return right && ends(threads, PIPELINE_WRITE_FAILED, at);
}

static void check_pipeline(void)
{
	bool right = true;
	u32 at;

	clones_allowed = NEVER;
	for (at = 0; at < 26; at++)
		right &= first_event_decides(1, at) &&
			 first_event_decides(5, at);
	tap_result(right, "all blocks before the first fault, and no other");
	script = smooth;
	tap_result(ends(3, PIPELINE_DONE, 100) && clones,
		   "a long input gets threads");
	script.end = 3;
	tap_result(ends(3, PIPELINE_DONE, 3) && !clones,
		   "a short one gets none");
	script = (struct script){ NEVER, 5, NEVER, 2, NEVER };
	tap_result(ends(2, PIPELINE_CODE_FAILED, 2),
		   "a fault ends a wait for input");
	script = smooth;
	clones_allowed = 1;
	tap_result(ends(8, PIPELINE_DONE, 100),
		   "fewer threads do if no more can be had");
}

static struct block block;
static struct block_coder encoder = { .coder = &copier, .algorithm = "copy" };
static struct block_coder decoder = { .coder = &copier, .algorithm = "copy" };

/* Return: the coder's calls for a round trip, or -1 if that went wrong. */
static int calls_for(u8 byte, u32 len, u8 last)
{
	u8 plain[1000];

	memset(plain, byte, len);
	plain[len - 1] = last;
	memcpy(block.plain, plain, len);
	block.plain_len = len;
	coder_calls = 0;
	if (block_encode(&encoder, &block) || memcmp(block.coded, plain, len))
		return -1;
	memset(block.plain, ~byte, len);
	if (block_decode(&decoder, &block) || memcmp(block.plain, plain, len))
		return -1;
	return coder_calls;
}

static void check_filled_blocks(void)
{
	bool refused;

	tap_result(calls_for(0, 1000, 0) == 2 && !calls_for(0, 1000, 0) &&
			   calls_for(0, 1000, 1) == 2 && !calls_for(0, 1000, 0),
		   "a block of one byte is coded once, also between others");
	tap_result(calls_for(7, 1000, 7) == 2 && calls_for(7, 999, 7) == 2 &&
			   !calls_for(7, 999, 7),
		   "another byte or length is coded anew");
	block.plain_crc ^= 1;
	refused = block_decode(&decoder, &block);
	block.plain_crc ^= 1;
	block.coded[998] ^= 1;
	tap_result(refused && block_decode(&decoder, &block),
		   "a wrong sum or stream does not pass for the kept block");
}

int main(void)
{
	alarm(120);
	check_pipeline();
	check_filled_blocks();
	return tap_done();
}
