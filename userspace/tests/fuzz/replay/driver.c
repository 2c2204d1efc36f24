// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: replayer --target=NAME DIRECTORY...
 *
 * Stands in for libFuzzer on another processor: runs a target once on each file
 * in the directories. The target compares that port's code with the scalar code.
 */
#include <err.h>
#include <ftw.h>

#include "../fuzz.h"

static unsigned long replayed;

size_t LLVMFuzzerMutate(u8 *data, size_t len, size_t room)
{
	errx(EXIT_FAILURE, "a replay changes no input");
}

static int replay(const char *path, const struct stat *status, int type)
{
	size_t len = status->st_size;
	FILE *file;
	u8 *data;

	if (type != FTW_F)
		return 0;
	file = fopen(path, "r");
	data = malloc(len ?: 1);
	if (!file || !data || fread(data, 1, len, file) != len)
		err(EXIT_FAILURE, "%s", path);
	fclose(file);

	/* If the target aborts, the last such line names the input. */
	fprintf(stderr, "%s\n", path);
	LLVMFuzzerTestOneInput(data, len);
	free(data);
	replayed++;
	return 0;
}

int main(int argc, char **argv)
{
	int i;

	if (!zdense_vector_usable())
		errx(EXIT_FAILURE, "this build has no vector code to compare");
	LLVMFuzzerInitialize(&argc, &argv);
	for (i = 1; i < argc; i++)
		if (argv[i][0] != '-' && ftw(argv[i], replay, 1))
			err(EXIT_FAILURE, "%s", argv[i]);
	if (!replayed)
		errx(EXIT_FAILURE, "there is no input to replay");
	fprintf(stderr, "replayed %lu inputs\n", replayed);
	return EXIT_SUCCESS;
}
