// SPDX-License-Identifier: GPL-2.0-only
/* The suffix sort, the transform and its inverse agree with libdivsufsort. */
#include <divsufsort.h>
#include <stdio.h>
#include <zdense.h>

#include "../../../kunit/shapes.h"
#include "../../../module/lib/bwt/bwt.h"
#include "../tap.h"

#define MAX_LEN ZDENSE_MAX_BLOCK

/* Two more kinds of input follow the shapes. */
enum {
	FEW_LETTERS = ZD_SHAPES,
	PERIODIC,
	KINDS
};

static u8 text[MAX_LEN + ZD_SUFFIX_SORT_PAD];
static u32 scratch[ZD_BWT_SCRATCH(MAX_LEN) / sizeof(u32)];

static void fill(u32 len, int kind)
{
	u64 seed = len;
	u32 period = kind == PERIODIC ? 1 + zd_random(&seed) % 40 : len, i;

	if (kind < ZD_SHAPES)
		zd_shape_fill(text, len, kind, len);
	for (i = 0; kind >= ZD_SHAPES && i < len; i++)
		text[i] = i < period ? zd_random(&seed) % 3 : text[i - period];
	memset(text + len, 0, ZD_SUFFIX_SORT_PAD);
}

/* Return: what differs, or NULL. */
static const char *difference(u32 len)
{
	static u8 column[MAX_LEN], restored[MAX_LEN];
	static saidx_t suffixes[MAX_LEN];
	const u16 *rank = zd_rank_suffixes(text, len, scratch);
	struct zd_bwt_index index;
	u32 marker_row, i;

	if (divsufsort(text, suffixes, len))
		return "divsufsort() failed";
	for (i = 0; i < len; i++)
		if (rank[suffixes[i]] != i)
			return "the order of the suffixes";

	marker_row = divbwt(text, column, NULL, len);
	if (memcmp(zd_bwt(text, len, &index, scratch), column, len))
		return "the column";
	if (index.rank[0] + 1 != marker_row)
		return "the marker's row";

	zd_bwt_inverse(column, len, &index, zd_bwt_cursors(len), restored,
		       scratch);
	return memcmp(restored, text, len) ? "the inverse" : NULL;
}

/* Every length up to 300, then ever further apart, and the longest last. */
static bool agrees(int kind)
{
	const char *what;
	u32 len = 0;

	do {
		len = min_t(u32, len + (len < 300 ? 1 : len / 4), MAX_LEN);
		fill(len, kind);
		what = difference(len);
	} while (!what && len < MAX_LEN);
	if (what)
		printf("# length %u: %s\n", len, what);
	return !what;
}

int main(void)
{
	int kind;

	for (kind = 0; kind < KINDS; kind++)
		tap_result(agrees(kind), "inputs of kind %d", kind);
	return tap_done();
}
