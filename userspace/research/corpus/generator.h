/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line of a program that makes seeded pages: KIND COUNT. */
#ifndef CORPUS_GENERATOR_H
#define CORPUS_GENERATOR_H

#include "../../../module/core/sample.h"
#include "../../tool/common/args.h"
#include "../../tool/common/message.h"

#define PAGE 4096

static inline u64 random_below(u64 *seed, u64 limit)
{
	return zd_random64(seed) % limit;
}

struct page_kind {
	const char *name;
	void (*fill)(u8 *page);
};

/* @kinds ends with an empty entry. A kind's position there is its seed. */
static inline int generate_pages(int argc, char **argv,
				 const struct page_kind *kinds, u64 *seed)
{
	u8 page[PAGE];
	u64 left;

	if (argc != 3)
		die("usage: %s KIND COUNT", argv[0]);
	for (*seed = 0; strcmp(argv[1], kinds->name); ++*seed)
		if (!(++kinds)->name)
			die("unknown kind '%s'", argv[1]);
	for (left = parse_number("COUNT", argv[2], 1, 1 << 20); left; left--) {
		kinds->fill(page);
		fwrite(page, PAGE, 1, stdout);
	}
	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
	return EXIT_SUCCESS;
}

#endif /* CORPUS_GENERATOR_H */
