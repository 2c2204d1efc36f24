// SPDX-License-Identifier: GPL-2.0-only
/*
 * An output that appears whole or not at all: a file is written under a
 * temporary name in its directory, and renamed when it is complete. So a
 * failure also leaves alone the file that --force would have replaced.
 */
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <linux/fs.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <zdense_shim.h>

#include "descriptor.h"
#include "message.h"
#include "output.h"

/* The usual block of a file system, and so the smallest hole. */
#define HOLE_SIZE 4096

static const u8 zero_block[HOLE_SIZE];

/* A file system takes a few large writes in far less time than many small ones. */
static char stream_buffer[256 << 10];

/* What a pipe holds. Its reader would only be kept waiting for more. */
#define PIPE_SIZE (64 << 10)

/* By default, these do not end a process. All other signals are interrupts. */
static const int harmless_signals[] = { SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP,
					SIGTTIN, SIGTTOU, SIGURG,  SIGWINCH };

/* Made beforehand, as a handler may not call strsignal(). */
static char messages[NSIG][64] = {
	[SIGINT] = "zdense: interrupted (SIGINT)\n",
	[SIGTERM] = "zdense: terminated (SIGTERM)\n",
	[SIGHUP] = "zdense: interrupted by a hang-up (SIGHUP)\n",
	[SIGQUIT] = "zdense: interrupted (SIGQUIT)\n",
	[SIGXCPU] = "zdense: CPU time limit exceeded (SIGXCPU)\n",
};

/* The unfinished file, or "". It is set only while interrupts are blocked. */
static char partial[PATH_MAX];
static sigset_t interrupt_set;

static void remove_partial(void)
{
	if (partial[0])
		unlink(partial);
	partial[0] = '\0';
}

/* Dying of the same signal tells a calling shell to stop its loop as well. */
static void on_interrupt(int number)
{
	char *message = messages[number];

	remove_partial();
	/* A reader that stops early, as head does, is no cause for a message. */
	if (number != SIGPIPE) {
		struct iovec lines[] = {
			{ "\n", isatty(STDERR_FILENO) },
			{ message, strlen(message) },
		};

		while (writev(STDERR_FILENO, lines, 2) < 0 && errno == EINTR)
			continue;
	}
	signal(number, SIG_DFL);
	raise(number);
}

/**
 * catch_interrupts() - make every way out remove the unfinished file
 *
 * Signals that the caller ignores, as nohup does, stay ignored, and those that
 * a sanitizer or a profiler handles stay its own.
 */
void catch_interrupts(void)
{
	struct sigaction action = { .sa_handler = on_interrupt }, old;
	size_t i;
	int number;

	sigfillset(&interrupt_set);
	for (i = 0; i < ARRAY_SIZE(harmless_signals); i++)
		sigdelset(&interrupt_set, harmless_signals[i]);
	action.sa_mask = interrupt_set;
	for (number = 1; number < NSIG; number++) {
		if (sigismember(&interrupt_set, number) != 1 ||
		    sigaction(number, NULL, &old) || old.sa_handler != SIG_DFL)
			continue;
		if (!messages[number][0])
			snprintf(messages[number], sizeof(messages[number]),
				 "zdense: ended by a signal: %s\n",
				 strsignal(number));
		sigaction(number, &action, NULL);
	}
	atexit(remove_partial);
}

static char *directory_of(const char *path)
{
	char *copy = xasprintf("%s", path);
	char *directory = xasprintf("%s", dirname(copy));

	free(copy);
	return directory;
}

/* Return: a descriptor for a new file that only its owner can read, or -1. */
static int create_partial(const char *target)
{
	char *directory = directory_of(target);
	sigset_t old;
	int fd = -1;

	sigprocmask(SIG_BLOCK, &interrupt_set, &old);
	errno = ENAMETOOLONG;
	if (snprintf(partial, sizeof(partial), "%s/zdense-partial-XXXXXX",
		     directory) < sizeof(partial))
		fd = mkostemp(partial, O_CLOEXEC);
	if (fd < 0)
		partial[0] = '\0';
	sigprocmask(SIG_SETMASK, &old, NULL);
	free(directory);
	return fd;
}

static bool same_file(const struct stat *a, const struct stat *b)
{
	if (S_ISBLK(a->st_mode) && S_ISBLK(b->st_mode))
		return a->st_rdev == b->st_rdev;
	return S_ISREG(a->st_mode) && a->st_dev == b->st_dev &&
	       a->st_ino == b->st_ino;
}

static int refuse_input(const struct output *output)
{
	return fail("%s: is the input as well as the output", output->name);
}

static int refuse_existing(const struct output *output)
{
	return fail("%s: already exists; -f overwrites it", output->name);
}

/* Skipping bytes leaves zeros only at the end of a file, and not with O_APPEND. */
static void allow_holes(struct output *output, int fd)
{
	struct stat status;

	if (!fstat(fd, &status) && S_ISREG(status.st_mode) &&
	    lseek(fd, 0, SEEK_CUR) == status.st_size &&
	    !(fcntl(fd, F_GETFL) & O_APPEND))
		output->position = status.st_size;
	else
		output->sparse = false;
}

static int open_stream(struct output *output, int fd)
{
	if (fd < 0)
		return fail("%s: %m", output->name);
	if (!output->allow_terminal && isatty(fd)) {
		close(fd);
		return fail(
			"%s: is a terminal; redirect it, use -o FILE, or force with -f",
			output->name);
	}
	allow_holes(output, fd);
	output->stream = fdopen(fd, "w");
	if (!output->stream)
		die("%s: %m", output->name);
	if (!isatty(fd))
		setvbuf(output->stream, stream_buffer, _IOFBF,
			lseek(fd, 0, SEEK_CUR) < 0 ? PIPE_SIZE :
						     sizeof(stream_buffer));
	return 0;
}

/* With a stream of its own, one input's write error is not blamed on the next. */
static int open_descriptor(struct output *output, const struct input *input,
			   int fd)
{
	struct stat status;

	if (fstat(fd, &status) || (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY)
		return fail("%s: is not open for writing", output->name);
	if (same_file(&status, &input->status))
		return refuse_input(output);
	return open_stream(output, dup(fd));
}

/* Takes over @target, which is NULL if finding it failed. */
static int open_file(struct output *output, char *target)
{
	output->target = target;
	return open_stream(output, target ? create_partial(target) : -1);
}

static int open_existing(struct output *output, const struct input *input,
			 const struct stat *entry)
{
	const char *path = output->path;
	struct stat status = *entry;
	bool follow = !stat(path, &status) && output->is_chosen;

	if (same_file(&status, &input->status))
		return refuse_input(output);
	if (S_ISDIR(status.st_mode))
		return fail("%s: is a directory", output->name);
	if (!output->force &&
	    (!follow || S_ISREG(status.st_mode) || S_ISBLK(status.st_mode)))
		return refuse_existing(output);
	if (!follow)
		return open_file(output, xasprintf("%s", path));
	if (S_ISREG(status.st_mode))
		return open_file(output, realpath(path, NULL));
	/* O_EXCL refuses a block device that is mounted or in use as swap. */
	return open_stream(
		output,
		open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC |
				   (S_ISBLK(status.st_mode) ? O_EXCL : 0)));
}

/**
 * output_open() - begin an output
 * @output: says where; needs output_discard() whatever the result is
 * @input: what it is made from, and must not be
 *
 * Return: 0, or -1 after a message.
 */
int output_open(struct output *output, const struct input *input)
{
	struct stat entry;
	int fd;

	output->name = output->path ?: "standard output";
	if (!output->path)
		return open_descriptor(output, input, STDOUT_FILENO);
	fd = output->is_chosen ? named_descriptor(output->path) : NO_DESCRIPTOR;
	if (fd >= 0)
		return open_descriptor(output, input, fd);
	if (!lstat(output->path, &entry))
		return open_existing(output, input, &entry);
	if (errno != ENOENT || output->path[strlen(output->path) - 1] == '/')
		return fail("%s: %m", output->name);
	return open_file(output, xasprintf("%s", output->path));
}

/* Return: 0, or -1 with errno set. */
static int settle_zeros(struct output *output, bool at_end)
{
	uint64_t zeros = output->zeros;
	FILE *stream = output->stream;

	output->zeros = 0;
	if (zeros < HOLE_SIZE)
		return fwrite(zero_block, 1, zeros, stream) == zeros ? 0 : -1;
	if (fseeko(stream, zeros, SEEK_CUR))
		return -1;
	return at_end ? ftruncate(fileno(stream), ftello(stream)) : 0;
}

/**
 * output_write() - write to an output, with holes for blocks of zeros if it may
 * @output: the output, whose stream is written in no other way
 * @data: the bytes
 * @len: their number
 *
 * Return: 0, or -1 after a message.
 */
int output_write(struct output *output, const uint8_t *data, size_t len)
{
	while (len) {
		size_t part = len;

		if (output->sparse)
			part = min_t(size_t, len,
				     HOLE_SIZE - output->position % HOLE_SIZE);
		if (output->sparse && !memcmp(data, zero_block, part))
			output->zeros += part;
		else if (settle_zeros(output, false) ||
			 fwrite(data, part, 1, output->stream) != 1)
			return fail("%s: %m", output->name);
		output->position += part;
		data += part;
		len -= part;
	}
	return 0;
}

/*
 * Best effort, since some file systems have no owners or modes, but never so
 * that someone gains a right that the input did not give them.
 */
static void copy_attributes(int fd, const struct input *input)
{
	const struct stat *from = &input->status;
	mode_t mode = from->st_mode & 0777;

	if (!input_is_named_file(input)) {
		mode_t mask = umask(0);

		umask(mask);
		fchmod(fd, 0666 & ~mask);
		return;
	}
	futimens(fd, (struct timespec[]){ from->st_atim, from->st_mtim });
	if (fchown(fd, from->st_uid, from->st_gid) &&
	    fchown(fd, -1, from->st_gid)) {
		mode_t shared = (mode >> 3) & mode & S_IRWXO;

		mode = (mode & S_IRWXU) | shared << 3 | shared;
	}
	fchmod(fd, mode);
}

static int rename_partial(const struct output *output)
{
	struct stat entry;

	if (!output->force) {
		/* musl has no wrapper for it. */
		if (!syscall(SYS_renameat2, AT_FDCWD, partial, AT_FDCWD,
			     output->target, RENAME_NOREPLACE))
			return 0;
		/* NFS, for one, does not know that flag. */
		if (!lstat(output->target, &entry))
			return refuse_existing(output);
	}
	if (rename(partial, output->target))
		return fail("%s: %m", output->name);
	return 0;
}

static int sync_directory(const struct output *output)
{
	char *directory = directory_of(output->target);
	int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC), err = 0;

	/* A directory may be writable but not readable, or lack fsync(). */
	if (fd < 0)
		sync();
	else if (fsync(fd) && errno != EINVAL)
		err = fail("%s: %m", directory);
	if (fd >= 0)
		close(fd);
	free(directory);
	return err;
}

/**
 * output_commit() - finish an output, and give a file its name
 * @output: the output
 * @input: gives a file its permissions, owner and times
 *
 * Return: 0, or -1 after a message.
 */
int output_commit(struct output *output, const struct input *input)
{
	FILE *stream = output->stream;

	if (settle_zeros(output, true) || fflush(stream))
		return fail("%s: %m", output->name);
	if (output->target) {
		copy_attributes(fileno(stream), input);
		if (output->durable && fsync(fileno(stream)))
			return fail("%s: %m", output->name);
	}
	output->stream = NULL;
	if (fclose(stream))
		return fail("%s: %m", output->name);
	if (!output->target)
		return 0;
	if (rename_partial(output))
		return -1;
	partial[0] = '\0';
	return output->durable ? sync_directory(output) : 0;
}

/**
 * output_discard() - free an output, and remove its file unless it is committed
 * @output: the output
 */
void output_discard(struct output *output)
{
	if (output->stream) {
		settle_zeros(output, true);
		fclose(output->stream);
	}
	remove_partial();
	free(output->target);
}
