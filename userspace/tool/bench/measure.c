// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times and verifies every block.
 *
 * A block's time is its least over several passes, which drops interrupts and
 * preemption. Each pass covers all blocks before the next begins, since a block
 * that is run twice in a row has taught the branch predictor its own branches.
 * The algorithms take turns a batch at a time, so that they share any drift.
 */
#include <malloc.h>
#include <unistd.h>

#include "../../../module/lib/block_header.h"
#include "../common/message.h"
#include "figures.h"

#define BATCH 256
/* How many other blocks run ahead of one that is timed again. */
#define LEAD_IN 3

/* Every call works from @src to @dst; @coded keeps a batch's streams. */
struct buffers {
	u8 *src;
	u8 *dst;
	u8 *coded;
	size_t capacity;
};

struct job {
	const struct bench *bench;
	struct contender *contender;
	enum cache_state state;
	struct buffers buffers;
};

static __noreturn void die_at_block(const struct job *job, size_t index,
				    const char *what)
{
	const struct block_range *file = job->bench->files;

	while (index >= file->first + file->count)
		file++;
	die("%s: block at byte %llu: %s: %s", file->name,
	    job->bench->blocks[index].offset, job->contender->name, what);
}

static size_t call(const struct job *job, size_t index,
		   enum direction direction, const u8 *input, size_t len,
		   size_t capacity)
{
	const struct buffers *buffers = &job->buffers;
	struct contender *contender = job->contender;
	int err;

	memcpy(buffers->src, input, len);
	memset(buffers->dst, ~*job->bench->blocks[index].data, capacity);
	if (job->state == COLD) {
		/* Every coder keeps its context in its own allocation. */
		evict_range(contender->coder,
			    malloc_usable_size(contender->coder));
		evict_range(buffers->src, len);
		evict_range(buffers->dst, capacity);
		evict_program();
	}
	err = timed_call(contender, direction, buffers->src, len, buffers->dst,
			 &capacity,
			 &contender->ns[job->state][direction][index]);
	if (err)
		die_at_block(job, index,
			     xasprintf("cannot %scompress: %s",
				       direction == COMPRESS ? "" : "de",
				       strerror(-err)));
	return capacity;
}

static void record_stream(struct contender *contender, size_t index,
			  const u8 *stream, size_t len)
{
	struct zd_header header;

	contender->coded_len[index] = len;
	if (contender->method && zd_header_read(&header, stream, len))
		contender->method[index] = header.method;
}

static void run_batch(const struct job *job, const size_t *indices,
		      size_t count)
{
	const struct buffers *buffers = &job->buffers;
	size_t lens[BATCH], i;

	for (i = 0; i < count; i++) {
		const struct block *block = &job->bench->blocks[indices[i]];

		lens[i] = call(job, indices[i], COMPRESS, block->data,
			       block->len, buffers->capacity);
		memcpy(buffers->coded + i * buffers->capacity, buffers->dst,
		       lens[i]);
		record_stream(job->contender, indices[i], buffers->dst,
			      lens[i]);
	}
	for (i = 0; i < count; i++) {
		const struct block *block = &job->bench->blocks[indices[i]];
		size_t len = call(job, indices[i], DECOMPRESS,
				  buffers->coded + i * buffers->capacity,
				  lens[i], block->len);

		if (len != block->len || memcmp(buffers->dst, block->data, len))
			die_at_block(job, indices[i],
				     "decompressed to different bytes");
	}
}

static void report_progress(const struct job *job, unsigned int pass,
			    size_t done)
{
	if (isatty(STDERR_FILENO))
		show_progress("pass %u of %u, %s caches: %zu%%", pass + 1,
			      job->bench->passes,
			      job->state == WARM ? "warm" : "cold",
			      100 * done / job->bench->total.count);
}

static void warm_pass(struct job *job, unsigned int pass)
{
	const struct bench *bench = job->bench;
	size_t total = bench->total.count, indices[BATCH], done, count, i;

	job->state = WARM;
	for (done = 0; done < total; done += count) {
		report_progress(job, pass, done);
		/*
		 * A batch's first block finds the caches cold, so each pass
		 * starts its batches at other blocks.
		 */
		count = min_t(size_t, BATCH, total - done);
		for (i = 0; i < count; i++)
			indices[i] = (done + i + pass * (BATCH / 3)) % total;
		for (i = 0; i < bench->contender_count; i++) {
			job->contender = &bench->contenders[i];
			run_batch(job, indices, count);
		}
	}
}

static void cold_pass(struct job *job, unsigned int pass,
		      const struct block_range *file)
{
	const struct bench *bench = job->bench;
	size_t wanted = min(bench->cold_blocks, file->count), pick, i;

	job->state = COLD;
	for (pick = 0; pick < wanted; pick++) {
		size_t index =
			file->first + spread_pick(pick, wanted, file->count);

		report_progress(job, pass, index);
		for (i = 0; i < bench->contender_count; i++) {
			job->contender = &bench->contenders[i];
			/* The kernel's memory is out of our reach. */
			if (!job->contender->kernel_name)
				run_batch(job, &index, 1);
		}
	}
}

/*
 * An interrupted run would show up as the worst time, so time the slowest
 * blocks again.
 */
static void recheck_slowest(struct job *job, unsigned int pass,
			    const struct block_range *file)
{
	u32 *const *ns = job->contender->ns[WARM];
	double slow_compress = spread_of(ns[COMPRESS], file).p99;
	double slow_decompress = spread_of(ns[DECOMPRESS], file).p99;
	size_t total = job->bench->total.count, indices[LEAD_IN + 1], index, i;

	job->state = WARM;
	for (index = file->first; index < file->first + file->count; index++) {
		if (to_us(ns[COMPRESS][index]) < slow_compress &&
		    to_us(ns[DECOMPRESS][index]) < slow_decompress)
			continue;
		for (i = 0; i < LEAD_IN; i++)
			indices[i] = (index + 1 + pass * LEAD_IN + i) % total;
		indices[LEAD_IN] = index;
		run_batch(job, indices, LEAD_IN + 1);
	}
}

static void allocate_results(struct contender *contender, size_t blocks)
{
	size_t state, direction;

	contender->coded_len = xzalloc(blocks * sizeof(u32));
	if (!contender->is_peer && !contender->kernel_name)
		contender->method = xzalloc(blocks);
	for (state = 0; state < CACHE_STATES; state++)
		for (direction = 0; direction < DIRECTIONS; direction++)
			contender->ns[state][direction] =
				xzalloc(blocks * sizeof(u32));
}

static void run_pass(struct job *job, unsigned int pass)
{
	const struct bench *bench = job->bench;
	size_t file, i;

	warm_pass(job, pass);
	for (file = 0; file < bench->file_count; file++) {
		cold_pass(job, pass, &bench->files[file]);
		for (i = 0; pass && i < bench->contender_count; i++) {
			job->contender = &bench->contenders[i];
			recheck_slowest(job, pass, &bench->files[file]);
		}
	}
}

/* Fill in each contender's lengths and times; exits if a block is wrong. */
void measure_blocks(struct bench *bench)
{
	/* Pages are aligned in the kernel, so the buffers are here too. */
	size_t capacity = coded_capacity(bench), room = ALIGN(capacity, 4096);
	u8 *memory = xzalloc(4096 + 2 * room + BATCH * capacity);
	u8 *aligned = PTR_ALIGN(memory, 4096);
	struct job job = {
		.bench = bench,
		.buffers = { aligned, aligned + room, aligned + 2 * room,
			     capacity },
	};
	size_t i;

	for (i = 0; i < bench->contender_count; i++)
		allocate_results(&bench->contenders[i], bench->total.count);
	for (i = 0; i < bench->passes; i++)
		run_pass(&job, i);
	clear_progress();
	free(memory);
}
