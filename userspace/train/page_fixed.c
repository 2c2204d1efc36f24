// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tables of zdense. Each round runs the encoder over the corpus, counts
 * what it codes under the set of tables that it picks, and refits the tables.
 */
#include <ctype.h>
#include <math.h>

#include "../../module/lib/stage/fixed.h"
#include "page_trial.h"
#include "pool.h"

#define ROUNDS 6

/* A table is worth prefetching if it codes this share of a map's symbols. */
#define HOT_SHARE 0.01

/* What is left of a kind's start after each use, and a context's own prior. */
#define KIND_AGEING (15.0 / 16)
#define KIND_PRIOR 20.0

u16 zd_kind_start[2][ZD_KIND_CONTEXTS][ZD_NIBBLES];
u8 zd_word_table_of[2][ZD_WORD_CONTEXTS];
u8 zd_word_hot_tables[2][8];
u8 zd_match_table_of[ZD_MATCH_SETS][ZD_MATCH_CONTEXTS];
u8 zd_match_hot_tables[ZD_MATCH_SETS][8];

static struct {
	double kinds[2][ZD_KIND_CONTEXTS][ZD_NIBBLES];
	double words[2][ZD_WORD_CONTEXTS][256];
	double matches[ZD_MATCH_SETS][ZD_MATCH_CONTEXTS][256];
} counts;

/* For the page being coded: how much of each context's start is left. */
static double start_left[ZD_KIND_CONTEXTS];
static bool first_round;

void zd_observe_kind(u32 width, u32 context, u32 kind)
{
	counts.kinds[width / 8][context][kind] += start_left[context];
	start_left[context] *= KIND_AGEING;
}

/* Before there are tables to choose by, sort blocks by their literals. */
static u32 first_set(const u32 *events, u32 count)
{
	u32 all = 0, high = 0, control = 0, digits = 0, small = 0, i;

	for (i = 0; i < count; i++) {
		u8 byte = events[i];

		if (zd_event_context(events[i]) < ZD_LITERAL_CONTEXTS)
			continue;
		all++;
		high += byte >= 0x80;
		control += byte < '\t';
		digits += !!isdigit(byte);
		small += !!islower(byte);
	}
	if (2 * high > all)
		return 0;
	if (5 * high > all)
		return 1;
	if (8 * control > all)
		return 2;
	if (4 * digits > all)
		return 3;
	return 4 + 2 * (5 * small > 3 * all) + (all < 600);
}

static_assert(ZD_MATCH_SETS == 8);

void zd_observe_events(const u8 *table_of, const u32 *events, u32 count)
{
	double(*rows)[256] = NULL;
	u32 i;

	for (i = 0; i < 2; i++)
		if (table_of == zd_word_table_of[i])
			rows = counts.words[i];
	for (i = 0; i < ZD_MATCH_SETS; i++)
		if (table_of == zd_match_table_of[i])
			rows = counts.matches[first_round ?
						      first_set(events, count) :
						      i];
	for (i = 0; i < count; i++)
		if (events[i] & ZD_EVENT_FLAG)
			rows[zd_event_context(events[i])][(u8)events[i]]++;
}

/* Rounds but the last take every other page, in turn. */
static void count_corpus(const struct corpus *corpus, u32 round)
{
	size_t step = round == ROUNDS - 1 ? 1 : 2, p, page, i;

	memset(&counts, 0, sizeof(counts));
	first_round = !round;
	for (p = 0; p < corpus->count; p++) {
		const struct program *program = &corpus->programs[p];

		for (page = round % step; page < program->pages; page += step) {
			const struct zd_block *block =
				trial_block(program, page);
			struct zd_survey survey;
			struct zd_plan plan = zd_plan_guess(block, &survey);

			for (i = 0; i < ZD_KIND_CONTEXTS; i++)
				start_left[i] = 1;
			trial_size(block, &plan);
		}
	}
}

/**
 * struct share - a family of contexts, and its share of the pool
 * @symbols: the size of its alphabet
 * @tables: the number of its tables
 * @words: its range of contexts in each map for words
 * @matches: its range in each map for matches
 */
static const struct share {
	u32 symbols;
	u32 tables;
	u32 words[2];
	u32 matches[2];
} shares[] = {
	{ ZD_NUMBER_SYMBOLS, 2,
	  .words = { ZD_BACK_CONTEXTS, ZD_MASK_CONTEXTS } },
	{ 256, 4, .words = { ZD_MASK_CONTEXTS, ZD_DIGIT_CONTEXTS } },
	{ 256, 10, .words = { ZD_DIGIT_CONTEXTS, ZD_WORD_CONTEXTS } },
	{ 256, 5, .matches = { ZD_TOKEN_CONTEXTS, ZD_RUN_CONTEXT } },
	{ ZD_NUMBER_SYMBOLS, 6,
	  .matches = { ZD_RUN_CONTEXT, ZD_ROOT_CONTEXTS } },
	{ ZD_ROOT_SYMBOLS, 3,
	  .matches = { ZD_ROOT_CONTEXTS, ZD_LITERAL_CONTEXTS } },
	{ 256, 22, .matches = { ZD_LITERAL_CONTEXTS, ZD_MATCH_CONTEXTS } },
};

static void fit_pool(void)
{
	static struct row rows[ZD_MATCH_SETS * ZD_MATCH_CONTEXTS];
	const struct share *share;
	u32 first = 0, map, i;

	for (share = shares; share < shares + ARRAY_SIZE(shares); share++) {
		struct family family = { share->symbols, share->tables, rows,
					 0 };

		for (map = 0; map < 2; map++)
			for (i = share->words[0]; i < share->words[1]; i++)
				rows[family.row_count++] = (struct row){
					counts.words[map][i],
					&zd_word_table_of[map][i]
				};
		for (map = 0; map < ZD_MATCH_SETS; map++)
			for (i = share->matches[0]; i < share->matches[1]; i++)
				rows[family.row_count++] = (struct row){
					counts.matches[map][i],
					&zd_match_table_of[map][i]
				};
		fit_family(&family, first);
		first += share->tables;
	}
	assert(first == ZD_BYTE_TABLES);
}

static void mark_hot_tables(u8 *hot, const u8 *table_of, double (*rows)[256],
			    u32 contexts)
{
	double uses[ZD_BYTE_TABLES] = {}, total = 0;
	u64 tables = 0;
	u32 i, s;

	for (i = 0; i < contexts; i++) {
		for (s = 0; s < 256; s++) {
			uses[table_of[i]] += rows[i][s];
			total += rows[i][s];
		}
	}
	for (i = 0; i < ZD_BYTE_TABLES; i++)
		tables |= (u64)(uses[i] > HOT_SHARE * total) << i;
	put_unaligned_le64(tables, hot);
}

/* A context that was seldom seen leans on those with the same kind above. */
static void fit_kinds(u16 (*start)[ZD_NIBBLES], double (*seen)[ZD_NIBBLES])
{
	u32 context, i, kind;

	for (context = 0; context < ZD_KIND_CONTEXTS; context++) {
		double like[ZD_NIBBLES] = {}, total = 1e-9;

		for (i = 0; i < ZD_WORD_KINDS; i++) {
			for (kind = 0; kind < ZD_NIBBLES; kind++) {
				double count =
					seen[context - context % ZD_WORD_KINDS +
					     i][kind];

				like[kind] += count;
				total += count;
			}
		}
		for (kind = 0; kind < ZD_NIBBLES; kind++)
			like[kind] = seen[context][kind] +
				     KIND_PRIOR * like[kind] / total;
		counts_to_sums(like, ZD_NIBBLES, ZD_KIND_TOTAL, start[context]);
	}
}

void train_page_fixed(const struct corpus *corpus, FILE *out)
{
	u32 i;

	/* Symbols that cost nothing keep the first round from own tables. */
	for (i = 0; i < 256; i++)
		zd_byte_spans[0][i] = ZD_SPAN(0, ZD_RANS_TOTAL);
	for (i = 0; i < ROUNDS; i++) {
		fit_kinds(zd_kind_start[0], counts.kinds[0]);
		fit_kinds(zd_kind_start[1], counts.kinds[1]);
		count_corpus(corpus, i);
		fit_pool();
	}
	for (i = 0; i < 2; i++) {
		fit_kinds(zd_kind_start[i], counts.kinds[i]);
		mark_hot_tables(zd_word_hot_tables[i], zd_word_table_of[i],
				counts.words[i], ZD_WORD_CONTEXTS);
	}
	for (i = 0; i < ZD_MATCH_SETS; i++)
		mark_hot_tables(zd_match_hot_tables[i], zd_match_table_of[i],
				counts.matches[i], ZD_MATCH_CONTEXTS);

	WRITE_ARRAY(
		out,
		"const u16 zd_kind_start[2][ZD_KIND_CONTEXTS][ZD_NIBBLES] __aligned(64)",
		zd_kind_start, 2, ZD_KIND_CONTEXTS, ZD_NIBBLES);
	WRITE_ARRAY(out, "const u8 zd_word_table_of[2][ZD_WORD_CONTEXTS]",
		    zd_word_table_of, 2, ZD_WORD_CONTEXTS);
	WRITE_ARRAY(out, "const u8 zd_word_hot_tables[2][8]",
		    zd_word_hot_tables, 2, 8);
	WRITE_ARRAY(
		out,
		"const u8 zd_match_table_of[ZD_MATCH_SETS][ZD_MATCH_CONTEXTS]",
		zd_match_table_of, ZD_MATCH_SETS, ZD_MATCH_CONTEXTS);
	WRITE_ARRAY(out, "const u8 zd_match_hot_tables[ZD_MATCH_SETS][8]",
		    zd_match_hot_tables, ZD_MATCH_SETS, 8);
	WRITE_ARRAY(
		out,
		"const u32 zd_byte_spans[ZD_BYTE_TABLES][256] __aligned(64)",
		zd_byte_spans, ZD_BYTE_TABLES, 256);
	WRITE_ARRAY(
		out,
		"const u8 zd_byte_lookup[ZD_BYTE_TABLES][ZD_LOOKUP_SIZE] __aligned(64)",
		zd_byte_lookup, ZD_BYTE_TABLES, ZD_LOOKUP_SIZE);
}
