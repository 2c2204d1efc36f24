// SPDX-License-Identifier: GPL-2.0-only
/* A file or pipe that the user named as input. */
#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "args.h"
#include "descriptor.h"
#include "input.h"
#include "message.h"

#define PROGRESS_INTERVAL_MS 200

static uint64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}

static int check_input(struct input *input, bool allow_terminal)
{
	int fd = fileno(input->stream);

	if (fstat(fd, &input->status))
		return fail("%s: %m", input->name);
	if (S_ISDIR(input->status.st_mode))
		return fail("%s: is a directory; pack it with tar first",
			    input->name);
	if (!allow_terminal && isatty(fd))
		return fail("%s: is a terminal; name a file or use a pipe",
			    input->name);
	return 0;
}

/* Opening its name anew would start from the beginning, and fail for a socket. */
static FILE *open_descriptor(int fd)
{
	FILE *stream;

	if (fd == STDIN_FILENO)
		return stdin;
	fd = dup(fd);
	stream = fd < 0 ? NULL : fdopen(fd, "r");
	if (!stream && fd >= 0) {
		close(fd);
		errno = EBADF;
	}
	return stream;
}

/**
 * input_open() - open an input
 * @input: filled in
 * @operand: a path, or "-" for standard input
 * @allow_terminal: typed input makes sense
 *
 * Return: 0, or -1 after a message.
 */
int input_open(struct input *input, const char *operand, bool allow_terminal)
{
	bool is_stdin = !strcmp(operand, "-");
	int fd = is_stdin ? STDIN_FILENO : named_descriptor(operand);

	*input = (struct input){
		.path = fd == NO_DESCRIPTOR ? operand : NULL,
		.name = is_stdin ? "standard input" : operand,
		.next_progress_ms = now_ms() + PROGRESS_INTERVAL_MS,
	};
	input->stream = fd >= 0 ? open_descriptor(fd) : fopen(operand, "re");
	if (!input->stream)
		return fail("%s: %m", operand);
	if (!check_input(input, allow_terminal))
		return 0;
	input_close(input);
	return -1;
}

static void begin_reading(struct input *input)
{
	const struct stat *status = &input->status;
	bool has_holes = S_ISREG(status->st_mode) &&
			 status->st_blocks < status->st_size / 512;

	input->start = has_holes ? ftello(input->stream) : -1;
	input->data_end = input->start;
}

/*
 * Find where the hole at @offset ends, if there is one, and the data after it.
 * If the file system gives no sensible answer, the rest is simply read.
 *
 * Return: 0, or -1 with errno set.
 */
static int find_hole(struct input *input, off_t offset)
{
	int fd = fileno(input->stream);
	off_t old = lseek(fd, 0, SEEK_CUR), data, next_hole;
	struct stat status;

	/* The size is taken first, or data that is appended could pass for a hole. */
	if (old < 0 || fstat(fd, &status))
		return -1;
	input->data_end = -1;
	data = lseek(fd, offset, SEEK_DATA);
	if (data < 0 && errno == ENXIO)
		input->hole_end = status.st_size;
	next_hole = data < offset ? -1 : lseek(fd, data, SEEK_HOLE);
	if (data >= offset && next_hole > data) {
		input->hole_end = data;
		input->data_end = next_hole;
	}
	return lseek(fd, old, SEEK_SET) < 0 ? -1 : 0;
}

/**
 * input_read() - fetch an input's next bytes, without reading its holes
 * @input: the input, whose stream is read in no other way
 * @data: where to put them
 * @len: how many are wanted
 *
 * Return: their number, which is less than @len only at the end, or -1 with
 * errno set.
 */
ssize_t input_read(struct input *input, void *data, size_t len)
{
	off_t offset;

	if (feof(input->stream))
		return 0;
	if (!input->done)
		begin_reading(input);
	offset = input->start + input->done;
	if (input->data_end >= 0 && offset >= input->data_end &&
	    find_hole(input, offset))
		return -1;
	if (input->hole_end && input->hole_end - offset >= (off_t)len) {
		memset(data, 0, len);
		input->skipped = true;
	} else {
		if (input->skipped && fseeko(input->stream, offset, SEEK_SET))
			return -1;
		input->skipped = false;
		len = fread(data, 1, len, input->stream);
		if (ferror(input->stream))
			return -1;
	}
	input->done += len;
	return len;
}

/* Only such an input has a name, owner and times to pass on, or is removed. */
bool input_is_named_file(const struct input *input)
{
	return input->path && S_ISREG(input->status.st_mode);
}

bool input_is_link(const struct input *input)
{
	struct stat entry;

	return !lstat(input->path, &entry) && S_ISLNK(entry.st_mode);
}

/**
 * input_progress() - now and then, show how far the work has come
 * @input: the input
 * @done: how many of its bytes have been read
 */
void input_progress(struct input *input, uint64_t done)
{
	uint64_t size = input->status.st_size;

	if (!input->shows_progress || now_ms() < input->next_progress_ms)
		return;
	input->next_progress_ms = now_ms() + PROGRESS_INTERVAL_MS;
	if (S_ISREG(input->status.st_mode) && size && done <= size)
		show_progress("read %s of %s (%.0f%%)", format_size(done).text,
			      format_size(size).text, 100.0 * done / size);
	else
		show_progress("read %s", format_size(done).text);
}

/**
 * input_remove() - remove a named file, unless it has changed since it was opened
 * @input: the input
 *
 * Return: 0, or -1 after a message.
 */
int input_remove(const struct input *input)
{
	const struct stat *before = &input->status;
	struct stat now;

	if (lstat(input->path, &now))
		return fail("%s: not removed: %m", input->name);
	if (now.st_dev != before->st_dev || now.st_ino != before->st_ino ||
	    now.st_size != before->st_size ||
	    now.st_mtim.tv_sec != before->st_mtim.tv_sec ||
	    now.st_mtim.tv_nsec != before->st_mtim.tv_nsec)
		return fail(
			"%s: not removed: it changed while it was being read",
			input->name);
	if (unlink(input->path))
		return fail("%s: not removed: %m", input->name);
	return 0;
}

void input_close(struct input *input)
{
	clear_progress();
	if (input->stream != stdin)
		fclose(input->stream);
}
