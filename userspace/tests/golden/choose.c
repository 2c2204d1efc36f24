// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: choose-golden ALGORITHM [--anew]
 *
 * Print a set of golden streams. It compresses seeded inputs, the shortest first,
 * and keeps each stream that shows something new: a path through the library's
 * decoder, which is built to report them; a form that the second decoder names;
 * or a method at a new length or on a new shape. What the algorithm's earlier sets
 * show is not new, except with --anew.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <zdense.h>

#include "../../../kunit/golden/golden.h"
#include "../../../kunit/shapes.h"
#include "../reference/reference.h"
#include "trace_pc.h"

#define MAX_STREAM 3000
#define MAX_SETTINGS 8
#define SHAPE_LEN 701

static const struct {
	u32 len;
	u32 seeds;
} rounds[] = {
	{ 0, 1 },    { 203, 60 }, { SHAPE_LEN, 40 },	   { 4096, 20 },
	{ 5003, 2 }, { 9001, 3 }, { ZDENSE_MAX_BLOCK, 3 },
};

static const struct zd_golden earlier[] = {
#include "../../../kunit/golden/streams.h"
};

static u8 plain[ZDENSE_MAX_BLOCK], out[ZDENSE_MAX_BLOCK], stream[MAX_STREAM];
static bool watching, is_new;
static u64 old_methods;

/* Every kind of feature is a place in the program and a number. */
static void note(const void *place, unsigned int number)
{
	static struct {
		const void *place;
		unsigned int number;
	} seen[1 << 16];
	u16 i = (uintptr_t)place + 40503 * number;

	while (seen[i].place &&
	       (seen[i].place != place || seen[i].number != number))
		i++;
	is_new |= !seen[i].place;
	seen[i].place = place;
	seen[i].number = number;
}

void __sanitizer_cov_trace_pc(void)
{
	if (watching)
		note(__builtin_return_address(0), 0);
}

static void note_form(const char *name, unsigned int value)
{
	note(name, value);
}

static void print_row(const char *algorithm, u32 len, size_t stream_len,
		      enum zd_shape shape, u32 seed)
{
	size_t i;

	printf("/* Method %u, shape %u, seed %u */\n", stream[0] % 64, shape,
	       seed);
	printf("{ \"%s\", %u, 0x%016llx,", algorithm, len,
	       zd_golden_hash(plain, len));
	for (i = 0; i < stream_len; i++)
		printf("%s%02x",
		       i % 46 ? "" :
		       i      ? "\"\n\t\"" :
				"\n\t\"",
		       stream[i]);
	printf("\" },\n");
}

/* Some seeds get the least of every parameter, and some the smallest block. */
static int compress(const struct zdense_codec *codec, u32 len, u32 seed,
		    size_t *stream_len, void *work)
{
	struct zdense_setting settings[MAX_SETTINGS];
	struct zdense_options options = { .settings = settings };
	const struct zdense_param *param;

	while (seed % 4 == 3 && options.setting_count < MAX_SETTINGS &&
	       (param = zdense_param_at(codec, options.setting_count)))
		settings[options.setting_count++] =
			(struct zdense_setting){ param->name, param->min };
	return zdense_compress_with(
		codec, &options, plain, len, stream, stream_len, work,
		zdense_workspace_size(codec, seed == 2 ? 0 : len));
}

/* Decode the stream into @out, and note what it shows. */
static void watch_stream(const struct zdense_codec *codec, size_t stream_len,
			 u32 len, void *work)
{
	const struct zdense_options scalar = { .flags = ZDENSE_SCALAR };
	const char *name = zdense_name(codec);
	unsigned int method = stream[0] % 64;
	size_t out_len = len;
	int err;

	if (ref_knows(name) &&
	    ref_decode(name, stream, stream_len, out, &out_len) != REF_VALID)
		errx(EXIT_FAILURE, "%s breaks a rule: %s", name,
		     ref_broken_rule);
	watching = true;
	err = zdense_decompress_with(codec, &scalar, stream, stream_len, out,
				     &out_len, work,
				     zdense_workspace_size(codec, len));
	watching = false;
	if (err)
		errx(EXIT_FAILURE, "%s refuses its own stream", name);

	note(codec, method);
	if (method)
		note(rounds, len * 64 + method);
}

static void try_input(const struct zdense_codec *codec, u32 len,
		      enum zd_shape shape, u32 seed, void *work)
{
	const char *name = zdense_name(codec);
	size_t stream_len = sizeof(stream);
	unsigned int method;

	zd_shape_fill(plain, len, shape, seed * ZD_SHAPES + shape);
	if (compress(codec, len, seed, &stream_len, work))
		return;
	method = stream[0] % 64;

	is_new = false;
	watch_stream(codec, stream_len, len, work);
	if (memcmp(out, plain, len))
		errx(EXIT_FAILURE, "%s fails a round trip", name);
	if (method && len == SHAPE_LEN && ref_knows(name) &&
	    !(old_methods >> method & 1))
		note(plain, shape * 64 + method);
	if (is_new)
		print_row(name, len, stream_len, shape,
			  seed * ZD_SHAPES + shape);
}

static void choose_for(const struct zdense_codec *codec, bool anew)
{
	void *work = malloc(zdense_workspace_size(codec, ZDENSE_MAX_BLOCK));
	u32 round, turn, i;

	if (!work)
		err(EXIT_FAILURE, "workspace");
	for (i = 0; !anew && i < ARRAY_SIZE(earlier); i++) {
		if (strcmp(earlier[i].algorithm, zdense_name(codec)))
			continue;
		watch_stream(codec, zd_golden_bytes(&earlier[i], stream),
			     earlier[i].len, work);
		old_methods |= BIT_ULL(stream[0] % 64);
	}
	for (round = 0; round < ARRAY_SIZE(rounds); round++)
		for (turn = 0; turn < rounds[round].seeds * ZD_SHAPES; turn++)
			try_input(codec, rounds[round].len, turn % ZD_SHAPES,
				  turn / ZD_SHAPES, work);
	free(work);
}

int main(int argc, char **argv)
{
	const struct zdense_codec *codec;

	if (argc != 2 && (argc != 3 || strcmp(argv[2], "--anew")))
		errx(EXIT_FAILURE, "usage: choose-golden ALGORITHM [--anew]");
	codec = zdense_find(argv[1]);
	if (!codec)
		errx(EXIT_FAILURE, "no algorithm is called '%s'", argv[1]);

	ref_observer.form = note_form;
	puts("/* SPDX-License-Identifier: GPL-2.0-only */");
	puts("/* Made by \"make golden-streams\". Once released, never to be changed. */");
	puts("/* clang-format off */");
	choose_for(codec, argc == 3);
	return fclose(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
