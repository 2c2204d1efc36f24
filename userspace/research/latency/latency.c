// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: latency [FILE]...
 *
 * Print how long each codec holds the vector unit at most, on made-up blocks and on
 * blocks of the FILEs. The framing is compiled here, with the kernel's limit on
 * blocks, and with a stopwatch in place of kernel_fpu_begin() and _end().
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct zd_vector_state;
static void zd_vector_begin(struct zd_vector_state *state);
static void zd_vector_end(struct zd_vector_state *state);

#define ZD_VECTOR_HOOKED
#include "../../../module/lib/stream.c"
#include "../../../module/core/sample.h"

#define PAGE 4096
#define MAX_HOLDS 4096

/* Each hold counts with its least time, which leaves out other programs' work. */
#define PASSES 3
#define DOUBTFUL_PASSES 30

static double began, least[MAX_HOLDS], longest;
static unsigned int holds;
static u8 plain[ZDENSE_MAX_BLOCK], coded[2 * ZDENSE_MAX_BLOCK];

static double now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static void zd_vector_begin(struct zd_vector_state *state)
{
	began = now_us();
}

static void zd_vector_end(struct zd_vector_state *state)
{
	double taken = now_us() - began;

	if (holds == MAX_HOLDS)
		abort();
	if (!least[holds] || taken < least[holds])
		least[holds] = taken;
	holds++;
}

static void time_block(const struct zdense_codec *codec, size_t len, void *work,
		       size_t work_size)
{
	unsigned int pass, i;
	double worst = 0;

	memset(least, 0, sizeof(least));
	for (pass = 0; pass < (worst > longest ? DOUBTFUL_PASSES : PASSES);
	     pass++) {
		size_t coded_len = sizeof(coded), plain_len = len;

		holds = 0;
		if (zdense_compress(codec, plain, len, coded, &coded_len, work,
				    work_size) ||
		    zdense_decompress(codec, coded, coded_len, plain,
				      &plain_len, work, work_size))
			abort();
		for (worst = 0, i = 0; i < holds; i++)
			worst = max(worst, least[i]);
	}
	longest = max(longest, worst);
}

/* Few letters make the searches for matches and the suffix sort work hardest. */
static void fill_with_letters(size_t len, unsigned int letters)
{
	while (len--)
		plain[len] = 'a' + lrand48() % letters;
}

static void time_codec(const struct zdense_codec *codec, char **paths)
{
	size_t work_size = zdense_workspace_size(codec, sizeof(plain)), len;
	/* The longest block that gets vector code. */
	size_t step = codec->pack_scratch_size ? sizeof(plain) : 4 * PAGE;
	void *work = malloc(work_size);
	unsigned int i;

	longest = 0;
	for (len = PAGE; len <= sizeof(plain); len *= 4) {
		for (i = 0; i < ZD_SAMPLE_KINDS; i++) {
			zd_sample_fill(plain, len, i, 1);
			time_block(codec, len, work, work_size);
		}
	}
	for (i = 2; i <= 128; i += 1 + i / 4) {
		fill_with_letters(sizeof(plain), i);
		time_block(codec, PAGE, work, work_size);
		time_block(codec, 4 * PAGE, work, work_size);
		if (codec->pack_scratch_size)
			time_block(codec, sizeof(plain), work, work_size);
	}
	for (; *paths; paths++) {
		FILE *file = fopen(*paths, "r");

		if (!file)
			err(EXIT_FAILURE, "%s", *paths);
		while ((len = fread(plain, 1, step, file))) {
			time_block(codec, min_t(size_t, len, PAGE), work,
				   work_size);
			time_block(codec, len, work, work_size);
		}
		fclose(file);
	}
	free(work);
}

int main(int argc, char **argv)
{
	const struct zdense_codec *codec;
	size_t i;

	for (i = 0; (codec = zdense_codec_at(i)); i++) {
		if (!codec->has_vector)
			continue;
		time_codec(codec, argv + 1);
		if (!longest)
			errx(EXIT_FAILURE,
			     "this processor runs no vector code");
		printf("%-12s %4.0f us\n", codec->name, longest);
	}
	return 0;
}
