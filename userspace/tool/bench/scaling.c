// SPDX-License-Identifier: GPL-2.0-only
/* Throughput of several threads at once, each with a context of its own. */
#include <pthread.h>
#include <unistd.h>

#include "../common/message.h"
#include "figures.h"

#define SAMPLE_BYTES (2 << 20)
/* In a much shorter run, waking a processor and placing the threads shows. */
#define RUN_US 500000

/* Every thread runs @laps times over the same @count inputs. */
struct course {
	enum direction direction;
	struct block *inputs[DIRECTIONS];
	size_t count;
	size_t plain_bytes;
	size_t laps;
	size_t capacity[DIRECTIONS];
	pthread_barrier_t start;
};

struct runner {
	pthread_t thread;
	struct course *course;
	struct coder *coder;
	u8 *output;
	u64 started;
	u64 finished;
	int err;
};

static void *run_laps(void *argument)
{
	struct runner *runner = argument;
	struct course *course = runner->course;
	coder_fn *code = coder_function(runner->coder, course->direction);
	const struct block *inputs = course->inputs[course->direction];
	int err = 0;
	size_t i;

	pthread_barrier_wait(&course->start);
	runner->started = now_ns();
	for (i = 0; !err && i < course->laps * course->count; i++) {
		const struct block *input = &inputs[i % course->count];
		size_t len = course->capacity[course->direction];

		err = code(runner->coder, input->data, input->len,
			   runner->output, &len);
	}
	runner->finished = now_ns();
	runner->err = err;
	return NULL;
}

/* Return: uncompressed bytes a second, over all threads. */
static double race(struct course *course, struct runner *runners,
		   unsigned int threads, const char *name)
{
	u64 started = U64_MAX, finished = 0;
	unsigned int i;

	pthread_barrier_init(&course->start, NULL, threads);
	for (i = 0; i < threads; i++) {
		errno = pthread_create(&runners[i].thread, NULL, run_laps,
				       &runners[i]);
		if (errno)
			die("cannot start %u threads: %m", threads);
	}
	for (i = 0; i < threads; i++) {
		pthread_join(runners[i].thread, NULL);
		if (runners[i].err)
			die("%s: in a thread: %s", name,
			    strerror(-runners[i].err));
		started = min(started, runners[i].started);
		finished = max(finished, runners[i].finished);
	}
	pthread_barrier_destroy(&course->start);
	return 1e9 * threads * course->laps * course->plain_bytes /
	       max(finished - started, 1);
}

static void lay_course(struct course *course, const struct bench *bench,
		       const struct contender *contender, double block_us)
{
	size_t total = bench->total.count, i;
	struct coder *coder = contender->coder;

	course->count = min(total, SAMPLE_BYTES / bench->block_size);
	course->count = min_t(size_t, course->count, 1 + RUN_US / block_us);
	course->capacity[COMPRESS] = coded_capacity(bench);
	course->capacity[DECOMPRESS] = bench->block_size;
	for (i = 0; i < DIRECTIONS; i++)
		course->inputs[i] =
			xzalloc(course->count * sizeof(struct block));
	for (i = 0; i < course->count; i++) {
		struct block *plain = &course->inputs[COMPRESS][i];
		struct block *coded = &course->inputs[DECOMPRESS][i];
		size_t len = coded_capacity(bench);

		*plain = bench->blocks[spread_pick(i, course->count, total)];
		coded->data = xzalloc(len);
		if (coder->compress(coder, plain->data, plain->len, coded->data,
				    &len))
			die("%s: cannot compress a block again",
			    contender->name);
		coded->len = len;
		course->plain_bytes += plain->len;
	}
}

static void run_course(struct course *course, const struct bench *bench,
		       struct contender *contender, struct runner *runners)
{
	size_t step;

	for (step = 0; step < bench->thread_steps; step++) {
		if (isatty(STDERR_FILENO))
			show_progress("threads: %s", contender->name);
		contender->throughput[step][course->direction] = race(
			course, runners, bench->threads[step], contender->name);
	}
}

static void scale_contender(const struct bench *bench,
			    struct contender *contender)
{
	size_t threads = bench->threads[bench->thread_steps - 1], i;
	struct runner *runners = xzalloc(threads * sizeof(*runners));
	struct figures figures = figures_of(bench, contender, &bench->total);
	struct course course = {};

	lay_course(&course, bench, contender, figures.us[WARM][COMPRESS].mean);
	for (i = 0; i < threads; i++) {
		runners[i].course = &course;
		runners[i].coder = open_coder(bench, contender);
		runners[i].output = xzalloc(coded_capacity(bench));
	}
	for (i = 0; i < DIRECTIONS; i++) {
		course.direction = i;
		course.laps =
			1 + RUN_US / figures.us[WARM][i].mean / course.count;
		run_course(&course, bench, contender, runners);
	}

	for (i = 0; i < threads; i++) {
		runners[i].coder->close(runners[i].coder);
		free(runners[i].output);
	}
	for (i = 0; i < course.count; i++)
		free(course.inputs[DECOMPRESS][i].data);
	free(course.inputs[COMPRESS]);
	free(course.inputs[DECOMPRESS]);
	free(runners);
}

/* Fill in each contender's throughput; measure_blocks() must come first. */
void measure_scaling(struct bench *bench)
{
	size_t i;

	for (i = 0; bench->thread_steps && i < bench->contender_count; i++)
		scale_contender(bench, &bench->contenders[i]);
	clear_progress();
}
