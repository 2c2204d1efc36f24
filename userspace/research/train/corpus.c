// SPDX-License-Identifier: GPL-2.0-only
/* Loads the training pages. */
#include <dirent.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "../../../module/lib/codec.h"
#include "train.h"

#define SUFFIX ".pages"

void *zeroed_array(size_t count, size_t size)
{
	void *array = calloc(count ?: 1, size);

	if (!array)
		errx(1, "out of memory");
	return array;
}

static int is_page_file(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return dot && !strcmp(dot, SUFFIX);
}

static void load_program(struct program *program, const char *directory,
			 const char *file_name)
{
	struct stat status;
	FILE *file;
	char *path;

	if (asprintf(&path, "%s/%s", directory, file_name) < 0)
		errx(1, "out of memory");
	file = fopen(path, "rb");
	if (!file || fstat(fileno(file), &status))
		err(1, "cannot read %s", path);
	if (!status.st_size || status.st_size % TRAIN_PAGE_SIZE)
		errx(1, "%s does not hold whole pages", path);

	program->pages = status.st_size / TRAIN_PAGE_SIZE;
	program->bytes = zeroed_array(program->pages, TRAIN_PAGE_SIZE);
	if (fread(program->bytes, status.st_size, 1, file) != 1)
		errx(1, "cannot read all of %s", path);
	fclose(file);
	free(path);
}

static void load_directory(struct corpus *corpus, const char *directory)
{
	struct dirent **entries;
	int count, i;

	/* The program never leaves the C locale, so the order is fixed. */
	count = scandir(directory, &entries, is_page_file, alphasort);
	if (count < 0)
		err(1, "cannot read %s", directory);
	if (!count)
		errx(1, "%s holds no *" SUFFIX " file", directory);

	corpus->programs = reallocarray(corpus->programs, corpus->count + count,
					sizeof(*corpus->programs));
	if (!corpus->programs)
		errx(1, "out of memory");
	for (i = 0; i < count; i++) {
		load_program(&corpus->programs[corpus->count++], directory,
			     entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
}

void corpus_load(struct corpus *corpus, char *directories)
{
	*corpus = (struct corpus){};
	while (directories)
		load_directory(corpus, strsep(&directories, ":"));
}

void corpus_free(struct corpus *corpus)
{
	size_t i;

	for (i = 0; i < corpus->count; i++)
		free(corpus->programs[i].bytes);
	free(corpus->programs);
}

u8 *staged_page(const struct program *program, size_t page)
{
	static u8 stage[TRAIN_PAGE_SIZE + 2 * ZD_BLOCK_PAD] __aligned(64);

	return memcpy(stage + ZD_BLOCK_PAD,
		      program->bytes + page * TRAIN_PAGE_SIZE, TRAIN_PAGE_SIZE);
}
