/* SPDX-License-Identifier: GPL-2.0-only */
/* What the programs that make seeded pages share. */
#ifndef CORPUS_GENERATOR_H
#define CORPUS_GENERATOR_H

#include <math.h>

#include <zdense_shim.h>

#define PAGE 4096

struct page_kind {
	const char *name;
	void (*fill)(u8 *page);
};

int generate_pages(int argc, char **argv, const struct page_kind *kinds);

/* Each draws from the one sequence that generate_pages() has seeded. */
u64 draw_below(u64 limit);
s64 draw_within(s64 reach);
double draw_uniform(void);
double draw_magnitude(double low, double high);
double draw_gaussian(void);
void draw_bytes(u8 *bytes, size_t len);

static inline bool one_in(u64 chances)
{
	return !draw_below(chances);
}

#define DRAW_FROM(array) ((array)[draw_below(ARRAY_SIZE(array))])

#endif /* CORPUS_GENERATOR_H */
