// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads, codes and writes a member's blocks, on several threads but in order.
 *
 * Each worker reads a batch, codes it, waits for its turn and writes it, so the
 * bytes stay in one processor's cache. A failure too waits for its turn: what
 * is written and what is reported do not depend on the number of threads.
 *
 * No thread outlives pipeline_run(). So signal handlers may run on any, and
 * the code that makes and renames files need not know of threads.
 */
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "../common/message.h"
#include "pipeline.h"

#define BATCH_BLOCKS 4
#define DEFAULT_MAX_THREADS 4
#define STACK_SIZE (256 << 10)

/* A batch of smaller blocks is coded in about the time that a turn takes. */
#define MIN_THREADED_BLOCK 16384

/**
 * struct run - what the workers share
 * @pipeline: the work
 * @lock: guards the rest
 * @changed: tells of any change to that
 * @reading: a worker is reading
 * @reader: which one
 * @read_over: nothing more is to be read
 * @batches_read: the number of batches begun
 * @batches_written: the number finished, and so that of the next to be written
 * @result: the first failure, in the blocks' order
 */
struct run {
	struct pipeline *pipeline;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	bool reading;
	pthread_t reader;
	bool read_over;
	uint64_t batches_read;
	uint64_t batches_written;
	enum pipeline_result result;
};

/**
 * struct worker - a thread and its batch
 * @run: the shared state
 * @thread: itself, unless it is the caller's
 * @coder: its own
 * @turn: the batch's number
 * @count: how many of @blocks are good
 * @result: what stopped the batch after those
 * @blocks: the batch
 */
struct worker {
	struct run *run;
	pthread_t thread;
	struct block_coder coder;
	uint64_t turn;
	unsigned int count;
	enum pipeline_result result;
	struct block blocks[BATCH_BLOCKS];
};

/* Return: false if the work is over. Otherwise finish_batch() must follow. */
static bool read_batch(struct worker *self)
{
	struct run *run = self->run;
	struct pipeline *pipeline = run->pipeline;
	int more;

	pthread_mutex_lock(&run->lock);
	while (run->reading)
		pthread_cond_wait(&run->changed, &run->lock);
	if (run->read_over) {
		pthread_mutex_unlock(&run->lock);
		return false;
	}
	run->reading = true;
	run->reader = pthread_self();
	self->turn = run->batches_read++;
	pthread_mutex_unlock(&run->lock);

	self->count = 0;
	do
		more = pipeline->read(pipeline->context,
				      &self->blocks[self->count]);
	while (more > 0 && ++self->count < BATCH_BLOCKS);
	self->result = more < 0 ? PIPELINE_READ_FAILED : PIPELINE_DONE;

	pthread_mutex_lock(&run->lock);
	run->reading = false;
	run->read_over |= more <= 0;
	pthread_cond_broadcast(&run->changed);
	pthread_mutex_unlock(&run->lock);
	return true;
}

static void code_batch(struct worker *self)
{
	unsigned int i;

	for (i = 0; i < self->count; i++) {
		if (self->run->pipeline->code(&self->coder, &self->blocks[i])) {
			self->count = i;
			self->result = PIPELINE_CODE_FAILED;
		}
	}
}

static void write_batch(struct worker *self)
{
	struct pipeline *pipeline = self->run->pipeline;
	unsigned int i;

	for (i = 0; i < self->count; i++) {
		if (pipeline->write(pipeline->context, &self->blocks[i])) {
			self->result = PIPELINE_WRITE_FAILED;
			return;
		}
	}
	if (self->result == PIPELINE_CODE_FAILED)
		strcpy(pipeline->error, self->coder.error);
}

static void do_nothing(int number)
{
}

/*
 * A worker may be waiting on a pipe that stays silent. A signal ends the wait,
 * and is repeated since it may come just before. Called with the lock held.
 */
static void stop_reading(struct run *run)
{
	struct sigaction action = { .sa_handler = do_nothing }, old;

	run->read_over = true;
	sigaction(SIGURG, &action, &old);
	while (run->reading) {
		pthread_kill(run->reader, SIGURG);
		pthread_mutex_unlock(&run->lock);
		usleep(1000);
		pthread_mutex_lock(&run->lock);
	}
	sigaction(SIGURG, &old, NULL);
}

static void finish_batch(struct worker *self)
{
	struct run *run = self->run;

	code_batch(self);
	pthread_mutex_lock(&run->lock);
	while (run->batches_written != self->turn)
		pthread_cond_wait(&run->changed, &run->lock);
	if (!run->result) {
		pthread_mutex_unlock(&run->lock);
		write_batch(self);
		pthread_mutex_lock(&run->lock);
		run->result = self->result;
		if (run->result)
			stop_reading(run);
	}
	run->batches_written++;
	pthread_cond_broadcast(&run->changed);
	pthread_mutex_unlock(&run->lock);
}

static void *work(void *self)
{
	while (read_batch(self))
		finish_batch(self);
	return NULL;
}

/* The blocks are not cleared, so a short input touches few of their pages. */
static struct worker *new_worker(struct run *run, struct coder *coder)
{
	struct worker *worker = malloc(sizeof(*worker));

	if (worker) {
		worker->run = run;
		worker->coder = (struct block_coder){
			.coder = coder,
			.algorithm = run->pipeline->algorithm,
		};
	}
	return worker;
}

/* Return: the running worker, or NULL if memory or threads are short. */
static struct worker *start_worker(struct run *run)
{
	struct coder *coder = run->pipeline->coder->clone(run->pipeline->coder);
	struct worker *worker;
	pthread_attr_t attributes;
	bool started;

	if (!coder)
		return NULL;
	worker = new_worker(run, coder);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	started = worker &&
		  !pthread_create(&worker->thread, &attributes, work, worker);
	pthread_attr_destroy(&attributes);
	if (started)
		return worker;
	coder->close(coder);
	free(worker);
	return NULL;
}

static void join_worker(struct worker *worker)
{
	pthread_join(worker->thread, NULL);
	worker->coder.coder->close(worker->coder.coder);
	free(worker);
}

unsigned int pipeline_default_threads(void)
{
	cpu_set_t allowed;

	/* That fails only if there are more processors than the set holds. */
	if (sched_getaffinity(0, sizeof(allowed), &allowed))
		return DEFAULT_MAX_THREADS;
	return min(CPU_COUNT(&allowed), DEFAULT_MAX_THREADS);
}

/**
 * pipeline_run() - take blocks through until the end or a failure
 * @pipeline: the work
 *
 * One thread is added with each full batch that the caller's reads, so a short
 * input starts few or none. Where none can be added, those that run suffice.
 *
 * Return: how it ended. All blocks before a failure have been written.
 */
enum pipeline_result pipeline_run(struct pipeline *pipeline)
{
	struct run run = {
		.pipeline = pipeline,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.changed = PTHREAD_COND_INITIALIZER,
	};
	struct worker *self = new_worker(&run, pipeline->coder);
	struct worker *others[PIPELINE_MAX_THREADS];
	bool may_add = pipeline->block_size >= MIN_THREADED_BLOCK;
	unsigned int count = 0;

	if (!self)
		die("out of memory");
	while (read_batch(self)) {
		if (may_add && self->count == BATCH_BLOCKS &&
		    count + 1 < pipeline->threads) {
			others[count] = start_worker(&run);
			may_add = others[count];
			count += may_add;
		}
		finish_batch(self);
	}
	while (count)
		join_worker(others[--count]);
	free(self);
	return run.result;
}
