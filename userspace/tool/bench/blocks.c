// SPDX-License-Identifier: GPL-2.0-only
/* Reads the blocks to measure, and the dictionary. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../common/args.h"
#include "../common/message.h"
#include "../pages/sampler.h"
#include "bench.h"

#define MAX_DICTIONARY (1 << 20)

static int open_file(const char *path, u64 *size)
{
	/* O_NONBLOCK lets a FIFO reach the check instead of waiting. */
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct stat status;

	if (fd < 0 || fstat(fd, &status))
		die("%s: %m", path);
	if (!S_ISREG(status.st_mode))
		die("%s: not a regular file", path);
	if (!status.st_size)
		die("%s: is empty", path);
	*size = status.st_size;
	return fd;
}

static void read_block(struct block *block, int fd, const char *path)
{
	ssize_t got;

	block->data = xzalloc(block->len);
	got = pread(fd, block->data, block->len, block->offset);
	if (got < 0)
		die("%s: %m", path);
	if (got != block->len)
		die("%s: is shorter than its size says", path);
}

/**
 * add_file() - read a file's blocks, or exit with a message
 * @bench: the run
 * @path: the file; a long one gives an even sample
 */
void add_file(struct bench *bench, const char *path)
{
	struct block_range file = { .name = path, .first = bench->total.count };
	u64 size, count, wanted, i;
	int fd = open_file(path, &size);

	count = DIV_ROUND_UP(size, bench->block_size);
	wanted = min_t(u64, count, bench->max_blocks);
	bench->blocks = xreallocarray(bench->blocks, file.first + wanted,
				      sizeof(*bench->blocks));
	for (i = 0; i < wanted; i++) {
		struct block *block = &bench->blocks[file.first + file.count];

		block->offset =
			spread_pick(i, wanted, count) * bench->block_size;
		block->len =
			min_t(u64, bench->block_size, size - block->offset);
		read_block(block, fd, path);
		if (block->len == bench->block_size &&
		    is_same_filled(block->data, block->len)) {
			free(block->data);
			file.same_filled++;
		} else {
			file.count++;
		}
	}
	close(fd);
	if (!file.count)
		die("%s: every block read is one word repeated, which zram keeps without compressing",
		    path);

	bench->files = xreallocarray(bench->files, bench->file_count + 1,
				     sizeof(file));
	bench->files[bench->file_count++] = file;
	bench->total.count += file.count;
	bench->total.same_filled += file.same_filled;
}

/* Exits with a message if @path cannot be a dictionary. */
void read_dictionary(struct bench *bench, const char *path)
{
	struct block whole = {};
	u64 size;
	int fd = open_file(path, &size);

	if (size > MAX_DICTIONARY)
		die("%s: a dictionary has at most %s", path,
		    format_size(MAX_DICTIONARY).text);
	whole.len = size;
	read_block(&whole, fd, path);
	close(fd);
	bench->dictionary = xzalloc(sizeof(*bench->dictionary));
	*bench->dictionary = (struct dictionary){ path, whole.len, whole.data };
}

void free_files(struct bench *bench)
{
	size_t i;

	for (i = 0; i < bench->total.count; i++)
		free(bench->blocks[i].data);
	free(bench->blocks);
	free(bench->files);
	if (bench->dictionary)
		free(bench->dictionary->data);
	free(bench->dictionary);
}
