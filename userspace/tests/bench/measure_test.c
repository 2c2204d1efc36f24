// SPDX-License-Identifier: GPL-2.0-only
/* The measuring loop and its figures, against coders that misbehave to order. */
#include <math.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../tool/common/message.h"
#include "../../tool/bench/figures.h"
#include "../tap.h"

#define BLOCKS 600
#define BLOCK_SIZE 4096
#define VICTIM 417
#define STALL_US 100000

static enum {
	HONEST,
	WRONG_BYTE,
	WRONG_LENGTH,
	NO_OUTPUT,
	ERROR
} fault;
static unsigned int calls[BLOCKS], repeats, stalls_left, previous = BLOCKS;

/* A block is its number and then zeros; its stream is 10 bytes for each. */
static int compress(struct coder *coder, const void *src, size_t src_len,
		    void *dst, size_t *dst_len)
{
	unsigned int index = get_unaligned_le16(src);

	calls[index]++;
	repeats += index == previous;
	previous = index;
	if (index == VICTIM && stalls_left) {
		stalls_left--;
		usleep(STALL_US);
	}
	*dst_len = min(10 * (index + 1), BLOCK_SIZE + 10);
	memcpy(dst, src, 2);
	return 0;
}

static int decompress(struct coder *coder, const void *src, size_t src_len,
		      void *dst, size_t *dst_len)
{
	bool hit = get_unaligned_le16(src) == VICTIM;

	if (!hit || fault != NO_OUTPUT)
		memset(dst, 0, BLOCK_SIZE);
	memcpy(dst, src, 2);
	((u8 *)dst)[BLOCK_SIZE - 1] = hit && fault == WRONG_BYTE;
	*dst_len = BLOCK_SIZE - (hit && fault == WRONG_LENGTH);
	return hit && fault == ERROR ? -EINVAL : 0;
}

static void set_up(struct bench *bench)
{
	static struct block_range file = { .name = "file", .count = BLOCKS };
	static struct contender contender = { .name = "fake", .is_peer = true };
	static u8 data[BLOCKS][BLOCK_SIZE];
	static struct block blocks[BLOCKS];
	size_t i;

	for (i = 0; i < BLOCKS; i++) {
		put_unaligned_le16(i, data[i]);
		blocks[i] =
			(struct block){ data[i], BLOCK_SIZE, i * BLOCK_SIZE };
	}
	contender.coder = xzalloc(sizeof(struct coder));
	contender.coder->compress = compress;
	contender.coder->decompress = decompress;
	*bench = (struct bench){
		.block_size = BLOCK_SIZE,
		.raw_from = ZDENSE_MAX_BLOCK,
		.passes = 3,
		.blocks = blocks,
		.total.count = BLOCKS,
		.files = &file,
		.file_count = 1,
		.contenders = &contender,
		.contender_count = 1,
	};
}

static bool stops_at_victim(struct bench *bench, int kind)
{
	FILE *messages = tmpfile();
	char line[200] = "";
	int status;

	if (!fork()) {
		dup2(fileno(messages), STDERR_FILENO);
		fault = kind;
		measure_blocks(bench);
		_exit(EXIT_SUCCESS);
	}
	wait(&status);
	rewind(messages);
	if (!fgets(line, sizeof(line), messages))
		status = 0;
	fclose(messages);
	return WEXITSTATUS(status) == EXIT_FAILURE &&
	       strstr(line, "file: block at byte 1708032: fake: ");
}

static void test_loop(struct bench *bench)
{
	unsigned int fewest = U32_MAX, cold = 0;
	const struct contender *fake = bench->contenders;
	size_t i;

	/* It stalls in each of the three passes, and in the first recheck. */
	stalls_left = 4;
	bench->cold_blocks = 7;
	measure_blocks(bench);
	for (i = 0; i < BLOCKS; i++) {
		fewest = min(fewest, calls[i]);
		cold += !!fake->ns[COLD][DECOMPRESS][i];
	}
	/* If their times tie, all blocks count as the slowest and run again. */
	tap_result(fewest >= 3, "each pass runs every block");
	tap_result(repeats < 3, "blocks do not run back to back");
	tap_result(!stalls_left &&
			   fake->ns[WARM][COMPRESS][VICTIM] < STALL_US * 1000,
		   "a block that is preempted in every pass is timed again");
	tap_result(cold == 7,
		   "as many blocks are timed cold as were asked for");
}

static void test_sizes(struct bench *bench)
{
	struct figures sums =
		figures_of(bench, bench->contenders, bench->files);

	tap_result(sums.raw_blocks == 191 &&
			   sums.coded_bytes == 10 * 409 * 410 / 2 + 191 * 4096,
		   "a block that does not shrink counts at its own length");
	bench->raw_from = 3000;
	sums = figures_of(bench, bench->contenders, bench->files);
	tap_result(sums.raw_blocks == 301 &&
			   sums.coded_bytes == 10 * 299 * 300 / 2 + 301 * 4096,
		   "so does one that reaches the raw limit");
}

static void test_spread(void)
{
	struct block_range range = { .first = 1, .count = 400 };
	u32 ns[402] = { [0] = U32_MAX, [401] = U32_MAX };
	struct spread us = spread_of(ns, &range);
	size_t i;

	tap_result(isnan(us.mean) && isnan(us.worst),
		   "no times give no figures");
	for (i = 0; i < 200; i++)
		ns[1 + 2 * i] = 1000 * (1 + i * 77 % 200);
	us = spread_of(ns, &range);
	tap_result(us.mean == 100.5 && us.p50 == 100 && us.p99 == 198 &&
			   us.worst == 200,
		   "mean and percentiles cover the timed blocks of the range");
}

int main(void)
{
	struct bench bench;

	set_up(&bench);
	tap_result(stops_at_victim(&bench, WRONG_BYTE),
		   "a wrong byte is caught");
	tap_result(stops_at_victim(&bench, WRONG_LENGTH),
		   "a wrong length is caught");
	tap_result(stops_at_victim(&bench, NO_OUTPUT),
		   "stale output is caught");
	tap_result(stops_at_victim(&bench, ERROR), "an error is caught");
	test_loop(&bench);
	test_sizes(&bench);
	test_spread();
	return tap_done();
}
