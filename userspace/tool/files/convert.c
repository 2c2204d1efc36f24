// SPDX-License-Identifier: GPL-2.0-only
/* Compresses, decompresses or tests one input. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "../common/args.h"
#include "container.h"
#include "convert.h"
#include "../common/message.h"
#include "../common/output.h"
#include "pipeline.h"

/**
 * struct conversion - one input on its way
 * @job: the command line
 * @input: where the bytes come from
 * @output: where they go; has no stream in a test
 * @engine: the engine that ran last, for --verbose
 * @read_errno: why reading plain bytes failed
 * @file: the compressed side
 */
struct conversion {
	const struct job *job;
	struct input input;
	struct output output;
	const char *engine;
	int read_errno;
	struct container file;
};

static int read_plain(void *context, struct block *block)
{
	struct conversion *work = context;
	ssize_t got =
		input_read(&work->input, block->plain, work->job->block_size);

	if (got < 0) {
		work->read_errno = errno;
		return -1;
	}
	block->plain_len = got;
	block->input_end = work->input.done;
	return got > 0;
}

static int write_coded(void *context, const struct block *block)
{
	struct conversion *work = context;

	input_progress(&work->input, block->input_end);
	return container_write_block(&work->file, block);
}

static int compress_input(struct conversion *work)
{
	const struct job *job = work->job;
	struct container *file = &work->file;
	struct pipeline pipeline = {
		.read = read_plain,
		.code = block_encode,
		.write = write_coded,
		.context = work,
		.coder = job->coder,
		.algorithm = job->algorithm,
		.block_size = job->block_size,
		.threads = job->threads,
	};
	enum pipeline_result result = PIPELINE_WRITE_FAILED;

	work->engine = job->coder->engine;
	file->stream = work->output.stream;
	if (!container_write_header(file, job->algorithm, job->block_size))
		result = pipeline_run(&pipeline);
	if (result == PIPELINE_READ_FAILED)
		return fail("%s: %s", work->input.name,
			    strerror(work->read_errno));
	if (result == PIPELINE_CODE_FAILED)
		return fail("%s: %s", work->output.name, pipeline.error);
	if (result || container_write_end(file))
		return fail("%s: %s", work->output.name, file->error);
	return 0;
}

static int read_coded(void *context, struct block *block)
{
	struct conversion *work = context;

	return container_read_block(&work->file, block);
}

static int write_plain(void *context, const struct block *block)
{
	struct conversion *work = context;

	input_progress(&work->input, block->input_end);
	if (!work->output.stream)
		return 0;
	return output_write(&work->output, block->plain, block->plain_len);
}

static int decompress_member(struct conversion *work, struct coder *coder)
{
	struct container *file = &work->file;
	struct pipeline pipeline = {
		.read = read_coded,
		.code = block_decode,
		.write = write_plain,
		.context = work,
		.coder = coder,
		.algorithm = file->algorithm,
		.block_size = file->block_size,
		.threads = work->job->threads,
	};
	enum pipeline_result result = pipeline_run(&pipeline);

	if (result == PIPELINE_READ_FAILED)
		return fail("%s: %s", work->input.name, file->error);
	if (result == PIPELINE_CODE_FAILED)
		return fail("%s: %s", work->input.name, pipeline.error);
	return result ? -1 : 0;
}

static int decompress_input(struct conversion *work)
{
	struct container *file = &work->file;
	int more;

	file->stream = work->input.stream;
	while ((more = container_read_header(file)) > 0) {
		struct coder *coder = coder_open(work->job->engine,
						 file->algorithm,
						 file->block_size, NULL);
		int err;

		if (!coder)
			return fail("%s: cannot be read without %s",
				    work->input.name, file->algorithm);
		work->engine = coder->engine;
		err = decompress_member(work, coder);
		coder->close(coder);
		if (err)
			return err;
	}
	return more ? fail("%s: %s", work->input.name, file->error) : 0;
}

/* Return: the length of @path without the suffix, or 0 if it has none. */
static size_t stem_length(const char *path)
{
	const char *name = basename(path), *dot = strrchr(name, '.');

	if (!dot || dot == name || strcasecmp(dot, CONTAINER_SUFFIX))
		return 0;
	return dot - path;
}

/* Return: the output's default path, or NULL after a message. */
static char *derive_path(const struct job *job, const struct input *input)
{
	bool packing = job->direction == DIRECTION_COMPRESS;
	int stem = stem_length(input->path);
	const char *problem = NULL;

	if (!input_is_named_file(input))
		problem = "is not a regular file";
	else if (!packing && !stem)
		problem = "does not end in " CONTAINER_SUFFIX;
	else if (packing && stem && !job->force)
		problem = "already ends in " CONTAINER_SUFFIX;
	if (problem) {
		fail("%s: %s; name the output with -o, or use -c", input->name,
		     problem);
		return NULL;
	}
	return packing ? xasprintf("%s" CONTAINER_SUFFIX, input->path) :
			 xasprintf("%.*s", stem, input->path);
}

static void report(const struct conversion *work)
{
	const struct job *job = work->job;
	const struct container *file = &work->file;
	bool packing = job->direction == DIRECTION_COMPRESS;
	uint64_t before = packing ? file->plain_total : file->offset;
	uint64_t after = packing ? file->offset : file->plain_total;

	if (job->verbose)
		inform("%s: %s -> %s (ratio %.2f), %s, %s engine: %s",
		       work->input.name, format_size(before).text,
		       format_size(after).text,
		       (double)file->plain_total / file->offset,
		       packing ? job->algorithm : file->algorithm, work->engine,
		       work->output.name ?: "OK");
}

/* What went to a pipe or a device may be gone, so then the input stays. */
static int remove_input(const struct conversion *work)
{
	if (!work->job->remove_input || !work->input.path)
		return 0;
	if (work->output.target && input_is_named_file(&work->input) &&
	    !input_is_link(&work->input))
		return input_remove(&work->input);
	if (!work->job->quiet)
		inform("%s: kept, since --rm %s", work->input.name,
		       input_is_link(&work->input) ?
			       "removes no link" :
			       "works only from one regular file to another");
	return 0;
}

static int fill_output(struct conversion *work)
{
	int err = output_open(&work->output, &work->input);

	if (err)
		return err;
	if (isatty(fileno(work->output.stream)))
		work->input.shows_progress = false;
	err = work->job->direction == DIRECTION_COMPRESS ?
		      compress_input(work) :
		      decompress_input(work);
	if (err || output_commit(&work->output, &work->input))
		return -1;
	report(work);
	return remove_input(work);
}

static int write_output(struct conversion *work)
{
	const struct job *job = work->job;
	char *derived = NULL;
	int err;

	if (!job->output_path && !job->to_stdout && work->input.path) {
		derived = derive_path(job, &work->input);
		if (!derived)
			return -1;
	}
	work->output = (struct output){
		.path = derived ?: job->output_path,
		.is_chosen = !derived,
		.force = job->force,
		.allow_terminal = job->force ||
				  job->direction == DIRECTION_DECOMPRESS,
		.durable = job->remove_input,
		.sparse = !job->no_sparse,
	};
	err = fill_output(work);
	output_discard(&work->output);
	free(derived);
	return err;
}

static int test_input(struct conversion *work)
{
	if (decompress_input(work))
		return -1;
	report(work);
	return 0;
}

/**
 * convert() - do a job on one input
 * @job: what to do
 * @operand: the input's path, or "-" for standard input
 *
 * Return: 0, or -1 after a message.
 */
int convert(const struct job *job, const char *operand)
{
	struct conversion *work = xzalloc(sizeof(*work));
	int err = input_open(&work->input, operand,
			     job->direction == DIRECTION_COMPRESS);

	if (!err) {
		work->job = job;
		work->input.shows_progress =
			!job->quiet && isatty(STDERR_FILENO) &&
			!isatty(fileno(work->input.stream));
		err = job->direction == DIRECTION_TEST ? test_input(work) :
							 write_output(work);
		input_close(&work->input);
	}
	free(work);
	return err;
}
