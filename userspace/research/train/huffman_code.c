// SPDX-License-Identifier: GPL-2.0-only
/* Optimal prefix codes of a limited length, by package-merge. */
#include <stdlib.h>

#include "huffman_code.h"

struct item {
	double weight;
	int symbol; /* -1 for a package of two items from the level below */
};

static int by_weight(const void *a, const void *b)
{
	const struct item *x = a, *y = b;

	return x->weight != y->weight ?
		       (x->weight > y->weight) - (x->weight < y->weight) :
		       y->symbol - x->symbol;
}

void limited_code_lengths(const double *counts, u32 symbols, u32 max_bits,
			  u8 *lengths)
{
	static struct item levels[16][2 * 256];
	u32 used = 0, size = 0, taken, level, i;

	for (level = 0; level < max_bits; level++) {
		struct item *items = levels[level];
		u32 packages = size / 2;

		for (size = 0, i = 0; i < symbols; i++)
			if (counts[i] > 0)
				items[size++] = (struct item){ counts[i], i };
		used = size;
		for (i = 0; i < packages; i++)
			items[size++] = (struct item){
				levels[level - 1][2 * i].weight +
					levels[level - 1][2 * i + 1].weight,
				-1
			};
		qsort(items, size, sizeof(*items), by_weight);
	}

	/* A symbol's length is the number of levels at which it is taken. */
	memset(lengths, 0, symbols);
	for (taken = 2 * used - 2; level--;) {
		u32 packages = 0;

		for (i = 0; i < taken; i++)
			if (levels[level][i].symbol < 0)
				packages++;
			else
				lengths[levels[level][i].symbol]++;
		taken = 2 * packages;
	}
}

void canonical_code_words(const u8 *lengths, u32 symbols, u32 max_bits,
			  u16 *words)
{
	u32 next = 0, bits, symbol, i;

	memset(words, 0, symbols * sizeof(*words));
	for (bits = 1; bits <= max_bits; bits++, next *= 2) {
		for (symbol = 0; symbol < symbols; symbol++) {
			if (lengths[symbol] != bits)
				continue;
			for (i = 0; i < bits; i++)
				words[symbol] |= (next >> (bits - 1 - i) & 1)
						 << i;
			next++;
		}
	}
}
