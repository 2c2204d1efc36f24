// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: choose-golden ALGORITHM [--anew]
 *
 * Print a set of golden streams. It compresses seeded inputs, the shortest first,
 * and keeps each stream that shows something new: a path through the library's
 * decoder, which is built to report them; or a method with a new length, shape or
 * form, as the second decoder names them. What the earlier streams show, if the
 * algorithm decodes them, is not new; --anew leaves out the algorithm's own.
 *
 * The format allows more than the encoders make. So the short streams then get
 * some symbols changed, and those that are valid and new are kept too.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <zdense.h>

#include "../../../kunit/golden/golden.h"
#include "../../../kunit/shapes.h"
#include "../reference/reference.h"
#include "../reference/test/forge.h"
#include "trace_pc.h"

#define MAX_SETTINGS 8
#define SHAPE_LEN 701
#define SPARSE_FROM 16384

#define MAX_PARENTS 1000
#define MAX_PARENT_LEN 500
/* The bytes that all forgeries of one stream decode to, roughly. */
#define FORGED_BYTES 600000

/*
 * Streams are source text, so they must be short: at most @room bytes. In a @mixed
 * round, the whole pages are mostly zeros, and the rest has another shape.
 */
static const struct round {
	u32 len;
	u32 seeds;
	u32 room;
	bool mixed;
} rounds[] = {
	{ 0, 1, 3000, false },
	{ 203, 60, 3000, false },
	{ SHAPE_LEN, 40, 3000, false },
	{ 4096, 20, 3000, false },
	{ 4096 + 203, 20, 500, true },
	{ 8192 + 1003, 10, 3000, true },
	{ 5003, 2, 3000, false },
	{ 9001, 3, 3000, false },
	{ 16384, 40, 3000, false },
	{ ZDENSE_MAX_BLOCK, 40, 3000, false },
	{ ZDENSE_MAX_BLOCK, 25, 7000, false },
};

static const struct zd_golden earlier[] = {
#include "../../../kunit/golden/streams.h"
};

static u8 plain[ZDENSE_MAX_BLOCK], out[ZDENSE_MAX_BLOCK],
	stream[ZDENSE_MAX_BLOCK];
static bool watching, forging, is_new;
static unsigned int block_method;
static u64 old_methods;

/* The streams from which others are forged. */
static struct parent {
	size_t len, plain_len;
	u8 bytes[MAX_PARENT_LEN];
} parents[MAX_PARENTS];
static size_t parent_count;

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

static void note_block(unsigned int method, size_t len)
{
	block_method = method;
	if (method && !forging)
		note(rounds, len * 64 + method);
}

static void note_form(const char *name, unsigned int value)
{
	note(name, value * 64 + block_method);
}

static void add_parent(size_t stream_len, u32 len)
{
	if (stream_len > MAX_PARENT_LEN || parent_count == MAX_PARENTS)
		return;
	parents[parent_count].len = stream_len;
	parents[parent_count].plain_len = len;
	memcpy(parents[parent_count++].bytes, stream, stream_len);
}

static void keep_stream(const char *algorithm, size_t stream_len, u32 len)
{
	size_t i;

	add_parent(stream_len, len);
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
	size_t out_len = len;
	int err;

	ref_observer.block = note_block;
	ref_observer.form = note_form;
	if (!ref_knows(name))
		note_block(stream[0] % 64, len);
	else if (ref_decode(name, stream, stream_len, out, &out_len) !=
		 REF_VALID)
		errx(EXIT_FAILURE, "%s breaks a rule: %s", name,
		     ref_broken_rule);
	ref_observer = (struct ref_observer){};

	watching = true;
	err = zdense_decompress_with(codec, &scalar, stream, stream_len, out,
				     &out_len, work,
				     zdense_workspace_size(codec, len));
	watching = false;
	if (err)
		errx(EXIT_FAILURE, "%s refuses a valid stream", name);
}

static void expect_plain(const char *algorithm, u32 len)
{
	if (memcmp(out, plain, len))
		errx(EXIT_FAILURE, "%s decodes wrong bytes", algorithm);
}

/*
 * Two pages that no trained table suits: words with three odd digits each, or else
 * literals in runs of one length.
 */
static void fill_skewed(u32 len, u64 random)
{
	bool words = random % 2;
	u32 pos;

	memset(plain, 0, len);
	for (pos = 0; words && pos < 8192; pos += 16) {
		u64 digits = (zd_random(&random) & 0x0f0f0f) + 0x101010;

		put_unaligned_le64(digits << 8 * (zd_random(&random) % 4),
				   plain + pos);
	}
	for (pos = 0; !words && pos < 8192; pos++)
		plain[pos] = pos % 37 < 25 ? 'a' + zd_random(&random) % 16 :
					     'A' + pos % 37 - 25;
}

/*
 * A large block seldom makes a short stream. So every other one is zeros but for its
 * start and a copy of that, which gives long runs and far offsets. Some others repeat
 * their first page.
 */
static void fill(u32 len, enum zd_shape shape, u32 seed)
{
	u32 filled = len >= SPARSE_FROM && seed % 2 ? SHAPE_LEN : len, pos;

	zd_shape_fill(plain, filled, shape, seed * ZD_SHAPES + shape);
	for (pos = 4096; seed % 8 == 6 && pos < len; pos++)
		plain[pos] = plain[pos - 4096];
	if (filled == len)
		return;
	memset(plain + filled, 0, len - filled);
	memcpy(plain + (len >> seed / 2 % 4) - 1024, plain, filled);
}

/* Objects of uneven sizes, each with a type and a pointer to itself. */
static void fill_objects(u32 width, u64 random)
{
	u32 pos;

	for (pos = 0; pos < 4000;
	     pos += width * (3 + zd_random(&random) % 32)) {
		put_unaligned_le64(0x1234, plain + pos);
		put_unaligned_le64((width == 8 ? 0x7f0000100000 : 0x8100000) +
					   pos,
				   plain + pos + width);
	}
}

static void fill_mixed(u32 len, enum zd_shape shape, u32 seed)
{
	u32 pos, last = len / 4096 * 4096;

	memset(plain, 0, last);
	for (pos = 0; pos < last; pos += 4096)
		zd_shape_fill(plain + pos, 120, (shape + seed) % ZD_SHAPES,
			      seed + pos);
	if (seed % 4 == 3)
		fill_objects(seed % 8 == 3 ? 8 : 4, shape + 1);
	zd_shape_fill(plain + last, len - last, shape,
		      seed * ZD_SHAPES + shape);
}

static void try_input(const struct zdense_codec *codec,
		      const struct round *round, enum zd_shape shape, u32 seed,
		      void *work)
{
	const char *name = zdense_name(codec);
	size_t stream_len = round->room;
	u32 len = round->len;
	unsigned int method;

	if (len == ZDENSE_MAX_BLOCK && seed == 20)
		fill_skewed(len, shape + 1);
	else
		(round->mixed ? fill_mixed : fill)(len, shape, seed);
	if (compress(codec, len, seed, &stream_len, work))
		return;
	method = stream[0] % 64;

	is_new = false;
	note(codec, method);
	if (method && len == SHAPE_LEN && ref_knows(name) &&
	    !(old_methods >> method & 1))
		note(plain, shape * 64 + method);
	watch_stream(codec, stream_len, len, work);
	expect_plain(name, len);
	if (!is_new)
		return;
	printf("/* Method %u, shape %u, seed %u */\n", method, shape,
	       seed * ZD_SHAPES + shape);
	keep_stream(name, stream_len, len);
}

static void try_forgery(const struct zdense_codec *codec,
			const struct parent *parent, u64 *random, void *work)
{
	const char *name = zdense_name(codec);
	size_t stream_len = parent->len, len = sizeof(plain);

	memcpy(stream, parent->bytes, stream_len);
	if (!ref_forge(name, stream, &stream_len, MAX_PARENT_LEN, random) ||
	    ref_decode(name, stream, stream_len, plain, &len) != REF_VALID)
		return;

	is_new = false;
	watch_stream(codec, stream_len, len, work);
	expect_plain(name, len);
	if (!is_new)
		return;
	printf("/* Method %u, forged */\n", stream[0] % 64);
	keep_stream(name, stream_len, len);
}

static void watch_earlier(const struct zdense_codec *codec,
			  const struct zd_golden *golden, bool anew, void *work)
{
	const char *name = zdense_name(codec);
	size_t stream_len = zd_golden_bytes(golden, stream), len = golden->len;

	if (strcmp(golden->algorithm, name)) {
		if (ref_decode(name, stream, stream_len, out, &len) ==
		    REF_VALID)
			watch_stream(codec, stream_len, len, work);
	} else if (!anew) {
		watch_stream(codec, stream_len, len, work);
		note(codec, stream[0] % 64);
		old_methods |= BIT_ULL(stream[0] % 64);
		add_parent(stream_len, len);
	}
}

static void choose_for(const struct zdense_codec *codec, bool anew)
{
	void *work = malloc(zdense_workspace_size(codec, ZDENSE_MAX_BLOCK));
	u64 random = 1;
	u32 turn, i;

	if (!work)
		err(EXIT_FAILURE, "workspace");
	for (i = 0; i < ARRAY_SIZE(earlier); i++)
		watch_earlier(codec, &earlier[i], anew, work);
	for (i = 0; i < ARRAY_SIZE(rounds); i++)
		for (turn = 0; turn < rounds[i].seeds * ZD_SHAPES; turn++)
			try_input(codec, &rounds[i], turn % ZD_SHAPES,
				  turn / ZD_SHAPES, work);

	forging = true;
	for (i = 0; ref_knows(zdense_name(codec)) && i < parent_count; i++)
		for (turn = FORGED_BYTES / (parents[i].plain_len + 400); turn;
		     turn--)
			try_forgery(codec, &parents[i], &random, work);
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

	puts("/* SPDX-License-Identifier: GPL-2.0-only */");
	puts("/* Made by \"make golden-streams\". Once released, never to be changed. */");
	puts("/* clang-format off */");
	choose_for(codec, argc == 3);
	return fclose(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
