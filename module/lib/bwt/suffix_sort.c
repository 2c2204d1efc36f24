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
#include "../common/bits.h"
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
 * One pass of a radix sort: place the suffixes of @from by their @digits. The
 * @first pass has no such list, and takes the suffixes from the end of the text.
 */
static __always_inline void distribute(u16 *to, const u16 *from, bool first,
				       size_t len, const u8 *digits,
				       u32 *starts)
{
	size_t i, a, b;

#pragma GCC unroll 4
	for (i = 0; i < (len & ~1UL); i += 2) {
		u32 pos_a, pos_b;

		a = first ? len - 1 - i : from[i];
		b = first ? len - 2 - i : from[i + 1];
		zd_count_pair(starts, digits[a], digits[b], &pos_a, &pos_b);
		to[pos_a] = a;
		to[pos_b] = b;
	}
	if (len % 2) {
		a = first ? 0 : from[len - 1];
		to[starts[digits[a]]] = a;
	}
}

/*
 * Sort by FIRST_DEPTH bytes into @tied. The sort is stable and starts from the
 * end, so a short suffix comes before those that equal it with its padding.
 */
static noinline void sort_by_prefix(struct sorter *sorter, const u8 *text,
				    u32 len)
{
	u32 *counts = sorter->high, *starts = sorter->low;
	u16 *from = sorter->spare, *to = sorter->tied;
	const u8 *digits = text + FIRST_DEPTH - 1;
	size_t i;

	static_assert(FIRST_DEPTH % 2 == 0);
	memset(counts, 0, 256 * sizeof(*counts));
#pragma GCC unroll 4
	for (i = 0; i < len; i++)
		counts[digits[i]]++;
	zd_counts_to_starts(starts, counts, 256);
	distribute(from, NULL, true, len, digits, starts);

	while (digits > text) {
		digits--;
		counts[digits[0]]++;
		counts[digits[len]]--;
		zd_counts_to_starts(starts, counts, 256);
		distribute(to, from, false, len, digits, starts);
		swap(from, to);
	}
}

static noinline void group_by_prefix(struct sorter *sorter, const u8 *text,
				     u32 len)
{
	u16 *tied = sorter->tied, *rank = sorter->rank;
	u16 *group_at = sorter->group_at;
	size_t pos = tied[0];
	u32 key = get_unaligned_le32(text + pos), head = 0;
	u32 last_long = len - FIRST_DEPTH - 1;
	size_t kept = 0, joins_last = 0, i;

#pragma GCC unroll 4
	for (i = 1; i < len; i++) {
		size_t next = tied[i];
		u32 next_key = get_unaligned_le32(text + next);
		/* A suffix that ends within the depth joins no other. */
		u32 differ = (key ^ next_key) | (last_long - (u32)pos) >> 31;
		size_t joins = !differ;

		rank[pos] = head;
		tied[kept] = pos;
		group_at[i - 1] = kept;
		kept += joins | joins_last;
		head = zd_select_below(differ, 1, head, i);
		joins_last = joins;
		pos = next;
		key = next_key;
	}
	rank[pos] = head;
	tied[kept] = pos;
	sorter->tied_count = kept + joins_last;
}

/* Sort each group by the rank @depth bytes on, from @tied into @spare. */
static noinline void sort_groups(struct sorter *sorter, u32 depth,
				 u32 digit_bits)
{
	u16 *tied = sorter->tied, *spare = sorter->spare;
	const u16 *rank = sorter->rank, *key = rank + depth;
	u32 *low = sorter->low, *high = sorter->high;
	u32 digits = 1U << digit_bits, mask = digits - 1;
	size_t count = sorter->tied_count, i;
	u16 *group_at = sorter->group_at;

	memset(low, 0, digits * sizeof(*low));
	memset(high, 0, digits * sizeof(*high));
#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		u32 value = key[tied[i]];

		low[value & mask]++;
		high[value >> digit_bits]++;
	}
	zd_counts_to_starts(low, low, digits);
	zd_counts_to_starts(high, high, digits);
#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		u32 pos = tied[i];

		spare[low[key[pos] & mask]++] = pos;
	}
#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		u32 pos = spare[i];

		tied[high[key[pos] >> digit_bits]++] = pos;
	}
#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		u32 pos = tied[i];

		spare[group_at[rank[pos]]++] = pos;
	}
}

/* Split the sorted groups in @spare where their keys differ. */
static noinline void split_groups(struct sorter *sorter, u32 depth)
{
	u16 *tied = sorter->tied, *rank = sorter->rank;
	const u16 *sorted = sorter->spare, *later = rank + depth;
	u16 *group_at = sorter->group_at;
	size_t count = sorter->tied_count, kept = 0, joins_last = 0, i;
	size_t pos = sorted[0];
	u32 old = rank[pos], row = old, head = old, key;

	/* All keys are read before any rank changes. */
#pragma GCC unroll 4
	for (i = 0; i < count; i++)
		tied[i] = later[sorted[i]];

	key = tied[0];
#pragma GCC unroll 4
	for (i = 1; i < count; i++) {
		size_t next = sorted[i];
		u32 next_old = rank[next], next_key = tied[i];
		u32 differ = (old ^ next_old) | (key ^ next_key);
		size_t joins = !differ;

		rank[pos] = head;
		tied[kept] = pos;
		group_at[row] = kept;
		kept += joins | joins_last;
		row = max(row + 1, next_old);
		head = zd_select_below(differ, 1, head, row);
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
