// SPDX-License-Identifier: GPL-2.0-only
/*
 * The suffixes of a text's least rotation sort as its rotations do, so the
 * suffix sort serves without doubling the text.
 */
#include "../../bwt/radix.h"
#include "rotations.h"

static u32 wrap(u32 pos, u32 len)
{
	return pos < len ? pos : pos - len;
}

/*
 * Compare two candidates. The loser's next @same starts lose too, each to the
 * start as far after the winner, so the time is linear.
 */
static u32 least_rotation(const u8 *text, u32 len)
{
	u32 best = 0, rival = 1, same = 0;

	while (rival < len && same < len) {
		u8 ours = text[wrap(best + same, len)];
		u8 theirs = text[wrap(rival + same, len)];

		if (ours == theirs) {
			same++;
			continue;
		}
		if (ours < theirs) {
			rival += same + 1;
		} else {
			best = max(best + same + 1, rival);
			rival = best + 1;
		}
		same = 0;
	}
	return best;
}

u32 zd_sort_rotations(const u8 *text, u32 len, u8 *column, void *scratch)
{
	u8 *rotated = scratch + ZD_SUFFIX_SORT_SCRATCH(len);
	u32 start = least_rotation(text, len), i;
	const u16 *rank;

	memcpy(rotated, text + start, len - start);
	memcpy(rotated + len - start, text, start);
	memset(rotated + len, 0, ZD_SUFFIX_SORT_PAD);
	rank = zd_rank_suffixes(rotated, len, scratch);

	for (i = 0; i < len; i++)
		column[rank[wrap(i + 1, len)]] = rotated[i];
	return rank[wrap(len - start, len)];
}

void zd_unsort_rotations(const u8 *column, u32 len, u32 row, u8 *text,
			 void *scratch)
{
	u32 *starts = scratch, i;
	u16 *equals_above = (u16 *)(starts + 256);

	memset(starts, 0, 256 * sizeof(*starts));
	for (i = 0; i < len; i++)
		equals_above[i] = starts[column[i]]++;
	zd_counts_to_starts(starts, starts, 256);
	for (i = len; i--;) {
		text[i] = column[row];
		row = starts[column[row]] + equals_above[row];
	}
}
