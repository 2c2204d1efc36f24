// SPDX-License-Identifier: GPL-2.0-only
/* Li et al.: lzmq against deflate, and the sweeps of its parameters. */
#include <ctype.h>

#include "papers.h"

#define SIDE 512

enum {
	PROSE,
	SOURCE,
	IMAGE,
	INPUTS
};

/* A point of a sweep, and the size of the paper's Word file there. */
struct point {
	unsigned int value;
	unsigned int published;
};

static const struct point alphas[] = {
	{ 400, 65987 }, { 500, 64635 },
	{ 550, 63648 }, { 600, 63632 },
	{ 620, 63408 }, { 650, 63591 },
	{ 700, 63574 }, { 800, 63664 },
	{ 900, 63606 }, {},
};

static const struct point k1s[] = {
	{ 6, 66724 },  { 7, 65819 },  { 8, 64867 },
	{ 9, 64509 },  { 10, 63408 }, { 11, 63415 },
	{ 12, 63354 }, { 13, 63431 }, {},
};

static const struct point k2s[] = {
	{ 3, 63612 }, { 4, 63625 }, { 5, 63618 },  { 6, 63408 }, { 7, 63617 },
	{ 8, 63671 }, { 9, 64867 }, { 10, 64557 }, {},
};

static int lattice(u32 x, u32 y, u32 cell)
{
	u64 seed = (u64)cell << 40 | x << 20 | y;

	seed = zd_random(&seed);
	seed ^= seed >> 15;
	return zd_random(&seed) >> 24;
}

/* Random heights from 0 to 255, @cell apart, joined by straight lines. */
static int landscape(u32 x, u32 y, u32 cell)
{
	u32 right = x % cell, down = y % cell, left = cell - right;

	x /= cell;
	y /= cell;
	return ((left * lattice(x, y, cell) + right * lattice(x + 1, y, cell)) *
			(cell - down) +
		(left * lattice(x, y + 1, cell) +
		 right * lattice(x + 1, y + 1, cell)) *
			down) /
	       (cell * cell);
}

/* A stand-in for a grey photograph: detail at every scale, and grain. */
static struct data make_image(void)
{
	struct data image = { xzalloc(SIDE * SIDE), SIDE * SIDE };
	u64 seed = 1;
	u32 cell, i;

	for (i = 0; i < image.len; i++) {
		int grey = 0;

		for (cell = 128; cell > 1; cell /= 2)
			grey += landscape(i % SIDE, i / SIDE, cell) * cell;
		grey = grey / 256 + random_between(&seed, -3, 3);
		image.bytes[i] = clamp(grey, 0, U8_MAX);
	}
	return image;
}

/* The paper's parameters, but for the one named. */
static size_t size_with(const struct data *data, const char *name,
			unsigned int value)
{
	const struct zdense_setting settings[] = {
		{ "alpha", 620 },
		{ "k1", 10 },
		{ "k2", 6 },
		{ name, value },
	};
	const struct zdense_options options = {
		.settings = settings,
		.setting_count = ARRAY_SIZE(settings),
	};

	return coded_size("lzmq", data, &options);
}

static void sweep(const struct data *inputs, const char *name, double unit,
		  const struct point *point)
{
	char *title = xasprintf("Bytes as %s varies", name);

	table_row("%s\tProse\tC source\tImage\tPaper's Word file", name);
	for (; point->value; point++)
		table_row("%g\t%zu\t%zu\t%zu\t%u", point->value * unit,
			  size_with(&inputs[PROSE], name, point->value),
			  size_with(&inputs[SOURCE], name, point->value),
			  size_with(&inputs[IMAGE], name, point->value),
			  point->published);
	table_print(title);
	free(title);
}

struct sizes {
	size_t plain, deflate, paper_k1, preset;
};

#define SIZES_HEADING "Input\tBytes\tdeflate -6\tlzmq, k1=10\tlzmq\tOf deflate"

static void sizes_row(const char *name, const struct sizes *sizes)
{
	table_row("%s\t%zu\t%zu\t%zu\t%zu\t%.3f", name, sizes->plain,
		  sizes->deflate, sizes->paper_k1, sizes->preset,
		  sizes->deflate ? (double)sizes->preset / sizes->deflate : 1);
}

static void compare(const char *name, const struct data *data,
		    struct sizes *total)
{
	const struct sizes sizes = { data->len,
				     coded_size("deflate", data, NULL),
				     size_with(data, "k1", 10),
				     coded_size("lzmq", data, NULL) };

	sizes_row(name, &sizes);
	total->plain += sizes.plain;
	total->deflate += sizes.deflate;
	total->paper_k1 += sizes.paper_k1;
	total->preset += sizes.preset;
}

static void compare_further_files(void)
{
	struct sizes total = {};
	char **path, *at;

	table_row(SIZES_HEADING);
	for (path = further_files; *path; path++) {
		struct data data = data_from_file(*path);
		char *name = xasprintf("%.40s", basename(*path));

		/* Nothing in a name may be markup, or part cells. */
		for (at = name; *at; at++)
			if (!isalnum((unsigned char)*at) &&
			    (at == name || !strchr(".-", *at)))
				*at = '?';
		compare(name, &data, &total);
		free(name);
		free(data.bytes);
	}
	sizes_row("Total", &total);
	table_print("Further files");
}

void lzmq_experiment(void)
{
	static const char *const names[] = { "Prose", "C source", "Image" };
	struct data inputs[] = {
		[PROSE] = data_from_file(PROSE_FILE),
		[SOURCE] = data_from_file(C_SOURCE_FILE),
		[IMAGE] = make_image(),
	};
	struct sizes total = {};
	size_t i;

	table_row(SIZES_HEADING);
	for (i = 0; i < INPUTS; i++)
		compare(names[i], &inputs[i], &total);
	table_print("lzmq against deflate");
	if (*further_files)
		compare_further_files();

	sweep(inputs, "alpha", 0.01, alphas);
	sweep(inputs, "k1", 1, k1s);
	sweep(inputs, "k2", 1, k2s);
	for (i = 0; i < INPUTS; i++)
		free(inputs[i].bytes);
}
