// SPDX-License-Identifier: GPL-2.0-only
/*
 * Suffix sorting by prefix doubling, with radix sorts throughout.
 *
 * Suffixes that agree in their first `depth` bytes form a group. A round sorts
 * each group by the rank of the suffix `depth` bytes on, which doubles the
 * depth, and drops the suffixes that then stand alone. So there are at most 14
 * rounds, each linear in the suffixes still tied. No branch depends on the
 * text: on one page, mispredictions cost induced sorting more than its better
 * bound saves.
 */
#include "radix.h"
#include "suffix_sort.h"

#define FIRST_DEPTH 4

/**
 * struct sorter - the state between rounds
 * @low: radix counters
 * @high: more of them
 * @tied: the suffixes that share a group with another, in order of rank
 * @tied_count: their number
 * @spare: room for as many entries
 * @group_at: by rank, the index in @tied at which that group starts
 * @rank: by position, the number of suffixes in lower groups
 *
 * A tied suffix is longer than the depth, so the rank that far on exists.
 */
struct sorter {
	u32 *low;
	u32 *high;
	u16 *tied;
	u32 tied_count;
	u16 *spare;
	u16 *group_at;
	u16 *rank;
};

/*
 * Sort by FIRST_DEPTH bytes into @tied. The sort is stable and starts from the
 * end, so a short suffix comes before those that equal it with its padding.
 */
static void sort_by_prefix(struct sorter *sorter, const u8 *text, u32 len)
{
	u32 *counts = sorter->high, *starts = sorter->low;
	u16 *from = sorter->tied, *to = sorter->spare;
	u32 offset, i;

	static_assert(FIRST_DEPTH % 2 == 0);
	memset(counts, 0, 256 * sizeof(*counts));
	for (i = 0; i < len; i++) {
		counts[text[i + FIRST_DEPTH]]++;
		from[i] = len - 1 - i;
	}
	for (offset = FIRST_DEPTH; offset--;) {
		const u8 *digits = text + offset;

		counts[digits[0]]++;
		counts[digits[len]]--;
		zd_counts_to_starts(starts, counts, 256);
		for (i = 0; i + 2 <= len; i += 2) {
			u32 a = from[i], b = from[i + 1], pos_a, pos_b;

			zd_count_pair(starts, digits[a], digits[b], &pos_a,
				      &pos_b);
			to[pos_a] = a;
			to[pos_b] = b;
		}
		if (i < len)
			to[starts[digits[from[i]]]] = from[i];
		swap(from, to);
	}
}

static void group_by_prefix(struct sorter *sorter, const u8 *text, u32 len)
{
	u16 *tied = sorter->tied, *rank = sorter->rank;
	u16 *group_at = sorter->group_at;
	u32 pos = tied[0], key = get_unaligned_le32(text + pos);
	u32 head = 0, kept = 0, joins_last = 0, i;

	for (i = 1; i < len; i++) {
		u32 next = tied[i], next_key = get_unaligned_le32(text + next);
		u32 joins = (key == next_key) & (pos + FIRST_DEPTH < len);

		rank[pos] = head;
		tied[kept] = pos;
		group_at[i - 1] = kept;
		kept += joins | joins_last;
		head = joins ? head : i;
		joins_last = joins;
		pos = next;
		key = next_key;
	}
	rank[pos] = head;
	tied[kept] = pos;
	sorter->tied_count = kept + joins_last;
}

/* Sort each group by the rank @depth bytes on, from @tied into @spare. */
static void sort_groups(struct sorter *sorter, u32 depth, u32 digit_bits)
{
	u16 *tied = sorter->tied, *spare = sorter->spare;
	const u16 *rank = sorter->rank, *key = rank + depth;
	u32 *low = sorter->low, *high = sorter->high;
	u32 digits = 1U << digit_bits, mask = digits - 1;
	u32 count = sorter->tied_count, i;
	u16 *group_at = sorter->group_at;

	memset(low, 0, digits * sizeof(*low));
	memset(high, 0, digits * sizeof(*high));
	for (i = 0; i < count; i++) {
		u32 value = key[tied[i]];

		low[value & mask]++;
		high[value >> digit_bits]++;
	}
	zd_counts_to_starts(low, low, digits);
	zd_counts_to_starts(high, high, digits);
	for (i = 0; i < count; i++) {
		u32 pos = tied[i];

		spare[low[key[pos] & mask]++] = pos;
	}
	for (i = 0; i < count; i++) {
		u32 pos = spare[i];

		tied[high[key[pos] >> digit_bits]++] = pos;
	}
	for (i = 0; i < count; i++) {
		u32 pos = tied[i];

		spare[group_at[rank[pos]]++] = pos;
	}
}

/* Split the sorted groups in @spare where their keys differ. */
static void split_groups(struct sorter *sorter, u32 depth)
{
	u16 *tied = sorter->tied, *rank = sorter->rank;
	const u16 *sorted = sorter->spare;
	u16 *group_at = sorter->group_at;
	u32 count = sorter->tied_count, kept = 0, joins_last = 0, i;
	u32 pos = sorted[0], old = rank[pos], row = old, head = old, key;

	/* All keys are read before any rank changes. */
	for (i = 0; i < count; i++)
		tied[i] = rank[sorted[i] + depth];

	key = tied[0];
	for (i = 1; i < count; i++) {
		u32 next = sorted[i], next_old = rank[next], next_key = tied[i];
		u32 joins = (old == next_old) & (key == next_key);

		rank[pos] = head;
		tied[kept] = pos;
		group_at[row] = kept;
		kept += joins | joins_last;
		row = max(row + 1, next_old);
		head = joins ? head : row;
		joins_last = joins;
		pos = next;
		old = next_old;
		key = next_key;
	}
	rank[pos] = head;
	tied[kept] = pos;
	sorter->tied_count = kept + joins_last;
}

const u16 *zd_rank_suffixes(const u8 *text, u32 len, void *scratch)
{
	u32 digit_bits = DIV_ROUND_UP(fls(len - 1), 2), depth;
	struct sorter sorter;

	sorter.low = scratch;
	sorter.high = sorter.low + 256;
	sorter.tied = (u16 *)(sorter.high + 256);
	sorter.spare = sorter.tied + len;
	sorter.group_at = sorter.spare + len;
	sorter.rank = sorter.group_at + len;

	sort_by_prefix(&sorter, text, len);
	group_by_prefix(&sorter, text, len);
	for (depth = FIRST_DEPTH; sorter.tied_count; depth *= 2) {
		sort_groups(&sorter, depth, digit_bits);
		split_groups(&sorter, depth);
	}
	return sorter.rank;
}
EXPORT_SYMBOL_GPL(zd_rank_suffixes);
