// SPDX-License-Identifier: GPL-2.0-only
/* The Burrows-Wheeler transform and its inverse. */
#include "bwt.h"
#include "radix.h"

/* The marker's own suffix takes row 0, and the whole text's row is left out. */
static inline u32 row_of(u32 rank, u32 text_rank)
{
	return rank + (rank < text_rank);
}

u8 *zd_bwt(const u8 *text, u32 len, struct zd_bwt_index *index, void *scratch)
{
	const u16 *rank = zd_rank_suffixes(text, len, scratch);
	u32 cursors = zd_bwt_cursors(len), text_rank = rank[0];
	u8 *column = scratch;
	size_t i;

	for (i = 0; i < cursors; i++)
		index->rank[i] = rank[i * (len / cursors)];
	column[0] = text[len - 1];
#pragma GCC unroll 4
	for (i = 1; i < len; i++)
		column[row_of(rank[i], text_rank)] = text[i - 1];
	return column;
}
EXPORT_SYMBOL_GPL(zd_bwt);

/* Link each row to that of the suffix which is one byte longer. */
static void link_rows(const u8 *column, u32 len, u32 text_rank, u32 *starts,
		      u16 *longer)
{
	size_t i;

	memset(starts, 0, 256 * sizeof(*starts));
#pragma GCC unroll 2
	for (i = 0; i < (len & ~1U); i += 2) {
		u32 first, second;

		zd_count_pair(starts, column[i], column[i + 1], &first,
			      &second);
		longer[i] = first;
		longer[i + 1] = second;
	}
	if (i < len)
		longer[i] = starts[column[i]]++;
	zd_counts_to_starts(starts, starts, 256);
#pragma GCC unroll 4
	for (i = 0; i < len; i++)
		longer[i] = row_of(longer[i] + starts[column[i]], text_rank);
}

static __always_inline u32 step(const u8 *column, const u16 *longer, u32 row,
				u8 *out)
{
	*out = column[row];
	return longer[row];
}

/* Each cursor restores one part backwards, and the last one what is left over. */
void zd_bwt_inverse(const u8 *column, u32 len, const struct zd_bwt_index *index,
		    u32 cursors, u8 *text, void *scratch)
{
	u32 part = cursors > 1 ? len / cursors : 0, text_rank = index->rank[0];
	u32 row = 0, row0, row1, row2, i;
	u32 *starts = scratch;
	u16 *longer = (u16 *)(starts + 256);

	link_rows(column, len, text_rank, starts, longer);
	for (i = len; i-- > cursors * part;)
		row = step(column, longer, row, text + i);
	if (!part)
		return;

	row0 = row_of(index->rank[1], text_rank);
	if (cursors == 2) {
		for (i = part; i--;) {
			row0 = step(column, longer, row0, text + i);
			row = step(column, longer, row, text + part + i);
		}
		return;
	}
	row1 = row_of(index->rank[2], text_rank);
	row2 = row_of(index->rank[3], text_rank);
	for (i = part; i--;) {
		row0 = step(column, longer, row0, text + i);
		row1 = step(column, longer, row1, text + part + i);
		row2 = step(column, longer, row2, text + 2 * part + i);
		row = step(column, longer, row, text + 3 * part + i);
	}
}
EXPORT_SYMBOL_GPL(zd_bwt_inverse);
