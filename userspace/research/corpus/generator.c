// SPDX-License-Identifier: GPL-2.0-only
/* The command line and the random numbers of a program that makes seeded pages. */
#include "../../../module/core/sample.h"
#include "../../tool/common/args.h"
#include "../../tool/common/message.h"
#include "generator.h"

#define MAX_KINDS 256
/* 2^64 over the golden ratio, which takes neighbouring seeds far apart. */
#define SEED_SPREAD 0x9e3779b97f4a7c15

static u64 state;

u64 draw_below(u64 limit)
{
	return zd_random64(&state) % limit;
}

/* Return: an integer from -@reach to @reach. */
s64 draw_within(s64 reach)
{
	return (s64)draw_below(2 * reach + 1) - reach;
}

/* Return: at least 0, and less than 1. */
double draw_uniform(void)
{
	return (zd_random64(&state) >> 11) * 0x1p-53;
}

/* Every order of magnitude in the range is as likely as any other. */
double draw_magnitude(double low, double high)
{
	return low * pow(high / low, draw_uniform());
}

double draw_gaussian(void)
{
	double radius = sqrt(-2 * log(1 - draw_uniform()));

	return radius * cos(2 * M_PI * draw_uniform());
}

void draw_bytes(u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = zd_random(&state) >> 24;
}

static void write_pages(const struct page_kind *kinds, const char *name,
			u64 count, u64 seed)
{
	const struct page_kind *kind = kinds;
	u8 page[PAGE];

	while (strcmp(name, kind->name))
		if (!(++kind)->name)
			die("unknown kind '%s'; --list names them", name);
	state = (seed * MAX_KINDS + (kind - kinds)) * SEED_SPREAD;
	while (count--) {
		kind->fill(page);
		fwrite(page, PAGE, 1, stdout);
	}
}

/**
 * generate_pages() - be the main() of a program that makes pages
 * @argc: the number of arguments
 * @argv: "KIND COUNT [SEED]" writes pages to standard output; "--list" the kinds
 * @kinds: ends with an empty entry. A kind's position is part of its seed, so
 *	new ones go last.
 *
 * Return: the exit status.
 */
int generate_pages(int argc, char **argv, const struct page_kind *kinds)
{
	if (argc == 2 && !strcmp(argv[1], "--list"))
		for (; kinds->name; kinds++)
			puts(kinds->name);
	else if (argc == 3 || argc == 4)
		write_pages(kinds, argv[1],
			    parse_number("COUNT", argv[2], 1, 1 << 20),
			    argc == 4 ?
				    parse_number("SEED", argv[3], 0, U32_MAX) :
				    0);
	else
		die("usage: %s {KIND COUNT [SEED] | --list}", argv[0]);
	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
	return EXIT_SUCCESS;
}
