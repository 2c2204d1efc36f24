// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tables of zdense. Each round runs the encoder over part of the corpus,
 * counts what it codes under the sets that it picks, and refits the tables.
 */
#include <math.h>

#include "../../../module/lib/page/rans/rans_tables.h"
#include "../../../module/lib/page/rans/numbers.h"
#include "page_trial.h"
#include "pool.h"

#define ROUNDS 12

/* Rounds but the last take one page in this many, in turn. */
#define PARTS 4

/* A table is worth prefetching if it codes this share of a map's symbols. */
#define HOT_SHARE 0.02

/* What is left of a kind's start after each use, and a context's own prior. */
#define KIND_AGEING (1 - 1.0 / (1 << ZD_KIND_SHIFT))
#define KIND_PRIOR 20.0

u16 zd_kind_starts[2][ZD_KIND_CONTEXTS][ZD_WORD_KINDS];
u8 zd_table_of[ZD_MAPS][256];
u8 zd_hot_tables[ZD_MAPS][8];
u8 zd_set_prices[ZD_SET_TYPES][256][ZD_SETS];

static struct {
	double kinds[2][ZD_KIND_CONTEXTS][ZD_WORD_KINDS];
	double bytes[ZD_MAPS][256][256];
} counts;

/* For the page being coded: how much of each context's start is left. */
static double start_left[ZD_KIND_CONTEXTS];
static bool counting;

void zd_observe_kind(u32 width, u32 context, u32 kind)
{
	if (!counting)
		return;
	counts.kinds[width / 8][context][kind] += start_left[context];
	start_left[context] *= KIND_AGEING;
}

void zd_observe_byte(const u8 *table_of, u32 context, u32 symbol)
{
	size_t map = ((uintptr_t)table_of - (uintptr_t)zd_table_of) / 256;

	if (counting && map < ZD_MAPS)
		counts.bytes[map][context][symbol]++;
}

static void count_page(const struct trial *trial)
{
	u32 i;

	for (i = 0; i < ZD_KIND_CONTEXTS; i++)
		start_left[i] = 1;
	counting = true;
	rans_size(trial, trial->best);
	counting = false;
}

/* The first round has no tables to choose widths by, so it takes them in turn. */
static void count_round(struct trials trials, u32 round)
{
	size_t step = round == ROUNDS - 1 ? 1 : PARTS, i;

	memset(&counts, 0, sizeof(counts));
	for (i = round % step; i < trials.count; i += step) {
		if (!round)
			trials.pages[i].best = i % ZD_WIDTHS;
		else if (round <= PARTS)
			run_trial(&trials.pages[i]);
		count_page(&trials.pages[i]);
	}
}

/**
 * struct share - maps that share tables
 * @first: the first map
 * @end: the one after the last
 * @symbols: the size of their alphabet
 * @tables: how many of the pool's tables they get
 */
struct share {
	u32 first;
	u32 end;
	u32 symbols;
	u32 tables;
};

static const struct share shares[] = {
	{ ZD_REFERENCE_MAPS, ZD_MASK_MAPS, ZD_NUMBER_SYMBOLS, 3 },
	{ ZD_MASK_MAPS, ZD_DIGIT_MAPS, 256, 5 },
	{ ZD_DIGIT_MAPS, ZD_TOKEN_MAPS, 256, 10 },
	{ ZD_TOKEN_MAPS, ZD_NUMBER_MAPS, 256, 5 },
	{ ZD_NUMBER_MAPS, ZD_LITERAL_MAPS, ZD_NUMBER_SYMBOLS, 6 },
	{ ZD_LITERAL_MAPS, ZD_ROOT_MAP, 256, 21 },
	{ ZD_ROOT_MAP, ZD_MAPS, ZD_ROOT_SYMBOLS, 2 },
};

static void fit_pool(void)
{
	const struct share *share;
	u32 first = 0;

	for (share = shares; share < shares + ARRAY_SIZE(shares); share++) {
		fit_family(
			&(struct family){ share->symbols, share->tables,
					  counts.bytes[share->first],
					  zd_table_of[share->first],
					  256 * (share->end - share->first) },
			first);
		first += share->tables;
	}
	assert(first == ZD_BYTE_TABLES);
}

static void mark_hot_tables(u32 map)
{
	double uses[ZD_BYTE_TABLES] = {}, total = 0;
	u64 tables = 0;
	u32 i, s;

	for (i = 0; i < 256; i++) {
		for (s = 0; s < 256; s++) {
			uses[zd_table_of[map][i]] += counts.bytes[map][i][s];
			total += counts.bytes[map][i][s];
		}
	}
	for (i = 0; i < ZD_BYTE_TABLES; i++)
		tables |= (u64)(uses[i] > HOT_SHARE * total) << i;
	put_unaligned_le64(tables, zd_hot_tables[map]);
}

static void fit_prices(enum zd_set_type type, u32 maps)
{
	u32 set, i, s;

	for (set = 0; set < ZD_SETS; set++) {
		double seen[256] = {}, total = 256;

		for (i = 0; i < 256; i++) {
			for (s = 0; s < 256; s++) {
				seen[s] += counts.bytes[maps + set][i][s];
				total += counts.bytes[maps + set][i][s];
			}
		}
		for (s = 0; s < 256; s++)
			zd_set_prices[type][s][set] =
				16 * min(log2(total / (seen[s] + 1)), 12.0);
	}
}

/* A context that was seldom seen leans on those with the same kind above. */
static void fit_kinds(u16 (*starts)[ZD_WORD_KINDS],
		      double (*seen)[ZD_WORD_KINDS])
{
	u32 context, i, kind;

	for (context = 0; context < ZD_KIND_CONTEXTS; context++) {
		u32 first = context - context % ZD_WORD_KINDS;
		double like[ZD_WORD_KINDS] = {}, total = 1e-9;
		u16 sums[ZD_WORD_KINDS];

		for (i = first; i < first + ZD_WORD_KINDS; i++) {
			for (kind = 0; kind < ZD_WORD_KINDS; kind++) {
				like[kind] += seen[i][kind];
				total += seen[i][kind];
			}
		}
		for (kind = 0; kind < ZD_WORD_KINDS; kind++)
			like[kind] = seen[context][kind] +
				     KIND_PRIOR * like[kind] / total;
		counts_to_sums(like, ZD_WORD_KINDS,
			       (ZD_RANS_TOTAL - ZD_WORD_KINDS) * ZD_KIND_SLOT,
			       sums);
		for (kind = 1; kind < ZD_WORD_KINDS; kind++)
			starts[context][kind] =
				sums[kind - 1] + kind * ZD_KIND_SLOT;
	}
}

/* Literals that cost nothing need no own table. Any odd prices tell sets apart. */
static void seed_tables(void)
{
	u8 *prices = (u8 *)zd_set_prices;
	u32 i;

	for (i = 0; i < 256; i++)
		zd_byte_tables[0].slots[i].count = ZD_RANS_TOTAL;
	for (i = 0; i < sizeof(zd_set_prices); i++)
		prices[i] = zd_hash64((u64)i * i * i, 8);
	for (i = 0; i < 2; i++)
		fit_kinds(zd_kind_starts[i], counts.kinds[i]);
}

struct trials fit_rans_tables(const struct corpus *corpus)
{
	static struct trials trials;
	size_t i;

	if (trials.count)
		return trials;
	trials = list_trials(corpus, ZD_RANS_STRIDE_SAMPLE);
	seed_tables();
	for (i = 0; i < ROUNDS; i++) {
		count_round(trials, i);
		fit_kinds(zd_kind_starts[0], counts.kinds[0]);
		fit_kinds(zd_kind_starts[1], counts.kinds[1]);
		fit_prices(ZD_SET_OF_TOKENS, ZD_TOKEN_MAPS);
		fit_prices(ZD_SET_OF_LITERALS, ZD_LITERAL_MAPS);
		if (i % PARTS == 0 || i == ROUNDS - 1)
			fit_pool();
	}
	for (i = 0; i < ZD_MAPS; i++)
		mark_hot_tables(i);
	for (i = 0; i < trials.count; i++)
		run_trial(&trials.pages[i]);
	return trials;
}

void train_page_rans(const struct corpus *corpus)
{
	fit_rans_tables(corpus);
}
