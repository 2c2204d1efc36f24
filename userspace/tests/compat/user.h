/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the programs that are built against the first release's headers. */
#ifndef COMPAT_USER_H
#define COMPAT_USER_H

#include <stdio.h>
#include <stdlib.h>

#define MAX_PLAIN 65536
#define MAX_CODED (2 * MAX_PLAIN)

#define require(condition)                                                 \
	do {                                                               \
		if (!(condition)) {                                        \
			fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, \
				__LINE__, #condition);                     \
			exit(1);                                           \
		}                                                          \
	} while (0)

/* Return: the length of the file, which must be less than @size. */
static inline size_t load(const char *path, void *data, size_t size)
{
	FILE *file = fopen(path, "rb");
	size_t len;

	require(file);
	len = fread(data, 1, size, file);
	require(feof(file));
	fclose(file);
	return len;
}

#endif /* COMPAT_USER_H */
