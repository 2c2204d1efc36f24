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
