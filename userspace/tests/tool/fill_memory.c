// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: fill-memory MIB noise | hex | records | sparse
 *
 * Fills so much memory, printing each MiB that it reaches, and then checks it all.
 * Noise does not compress, hex digits halve, records shrink further, and sparse
 * records, which lack the hash, shrink most.
 */
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define WORDS_IN_MIB ((1 << 20) / sizeof(uint64_t))

/* Any word can be made anew from its index, so the check needs no copy. */
static uint64_t noise(uint64_t index)
{
	int round;

	for (round = 0; round < 3; round++)
		index = (index ^ index >> 31) * 0xd6e8feb86659fd93 + 1;
	return index ^ index >> 32;
}

static uint64_t hex(uint64_t index)
{
	uint64_t ones = UINT64_MAX / 255, digits = noise(index) & 15 * ones;
	uint64_t letters = (digits + 6 * ones) >> 4 & ones;

	return digits + '0' * ones + ('a' - '0' - 10) * letters;
}

/* A record has a hash, a pointer, a count and a null. */
static uint64_t records(uint64_t index)
{
	static const uint64_t varying[] = { UINT64_MAX, 0xffff0, 0xff, 0 };
	static const uint64_t fixed[] = { 0, 0x7f3a00000000, 0, 0 };

	return fixed[index % 4] | (noise(index) & varying[index % 4]);
}

static uint64_t sparse(uint64_t index)
{
	return index % 4 ? records(index) : index / 512;
}

int main(int argc, char **argv)
{
	const char *kind = argc == 3 ? argv[2] : "";
	uint64_t (*word)(uint64_t index) = NULL;
	uint64_t *memory;
	size_t count, i;

	if (!strcmp(kind, "noise"))
		word = noise;
	else if (!strcmp(kind, "hex"))
		word = hex;
	else if (!strcmp(kind, "records"))
		word = records;
	else if (!strcmp(kind, "sparse"))
		word = sparse;
	else
		errx(2,
		     "usage: fill-memory MIB noise | hex | records | sparse");
	count = atol(argv[1]) * WORDS_IN_MIB;
	memory = mmap(NULL, count * sizeof(*memory), PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	setlinebuf(stdout);
	for (i = 0; i < count; i++) {
		memory[i] = word(i);
		if ((i + 1) % WORDS_IN_MIB == 0)
			printf("%zu\n", (i + 1) / WORDS_IN_MIB);
	}
	for (i = 0; i < count; i++)
		if (memory[i] != word(i))
			errx(EXIT_FAILURE, "word %zu came back changed", i);
	return EXIT_SUCCESS;
}
