// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains the statistics of bwt-rans. The sets that a block chooses from come
 * from k-means: each sample joins the set that codes it in the fewest bits, and
 * each set is then counted anew from its samples.
 */
#include <stdlib.h>

#include "../../../module/lib/bwt/bwt.h"
#include "../../../module/lib/bwt/rank_model.h"
#include "../../../module/lib/bwt/repeats.h"
#include "../../../module/lib/bwt/word_filter.h"
#include "../../../module/lib/common/log2.h"
#include "train.h"

#define ROUNDS 8

/* A few samples are long, so that the tables suit large blocks too. */
#define LONG_PAGES 16
#define LONG_EVERY 128
#define MAX_LEN (LONG_PAGES * TRAIN_PAGE_SIZE)

/* One page of random text is added for so many samples. */
#define ALPHABET_EVERY 128
#define DIGITS "0123456789"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define LOWER "abcdefghijklmnopqrstuvwxyz"

/**
 * struct family - the samples of one kind of symbol, and its sets
 * @contexts: in each set
 * @symbols: in each context
 * @samples: their number
 * @counts: by sample, context and symbol
 */
struct family {
	u32 contexts;
	u32 symbols;
	size_t samples;
	u16 *counts;
};

u16 zd_token_starts[ZD_TOKEN_SETS][ZD_TOKEN_CONTEXTS][ZD_MTF_TOKENS + 1];
u8 zd_token_lookup[ZD_TOKEN_SETS][ZD_TOKEN_CONTEXTS][1 << ZD_TOKEN_LOOKUP_BITS];
u16 zd_literal_starts[ZD_LITERAL_SETS][256 + 1];
u8 zd_literal_lookup[ZD_LITERAL_SETS][1 << ZD_LITERAL_LOOKUP_BITS];
u16 zd_number_starts[ZD_NUMBER_KINDS][ZD_BWT_NUMBER_SYMBOLS + 1];
u8 zd_number_lookup[ZD_NUMBER_KINDS][1 << ZD_NUMBER_LOOKUP_BITS];

static u64 number_counts[ZD_NUMBER_KINDS][ZD_BWT_NUMBER_SYMBOLS];

static u32 cells(const struct family *family)
{
	return family->contexts * family->symbols;
}

static u16 *add_sample(struct family *family)
{
	return family->counts + cells(family) * family->samples++;
}

static void count_number(enum zd_number_kind kind, u32 number)
{
	number_counts[kind][zd_number_symbol(number)]++;
}

static void count_runs(const struct zd_mtf_runs *runs, u16 *tokens,
		       u16 *literals)
{
	u32 sums = ZD_TOKEN_FIRST_SUMS, sum = 0, i;

	for (i = 0; i < runs->token_count; i++) {
		tokens[zd_token_context(sums) * ZD_MTF_TOKENS +
		       runs->tokens[i]]++;
		if (i % 2)
			sums = zd_token_sums(sums, runs->tokens[i - 1],
					     runs->tokens[i]);
	}
	for (i = 0; i < runs->literal_count; i++)
		literals[runs->literals[i]]++;
	for (i = 0; i < runs->length_count; i++) {
		count_number(zd_length_kind(sum), runs->lengths[i]);
		sum = zd_length_sum(sum, zd_number_symbol(runs->lengths[i]));
	}
}

static void count_block(const u8 *plain, u32 len, struct family *tokens,
			struct family *literals)
{
	static u64 scratch[ZD_BWT_SCRATCH(MAX_LEN) / sizeof(u64)];
	static struct zd_repeat repeats[ZD_MAX_REPEATS(MAX_LEN)];
	static u16 room[ZD_MTF_SIZE(MAX_LEN) / sizeof(u16)];
	static u8 text[MAX_LEN + ZD_SUFFIX_SORT_PAD];
	struct zd_slice_layout layouts[ZD_FILTER_MAX_SLICES];
	struct zd_bwt_index index;
	struct zd_mtf_runs runs;
	u32 count, i;

	len = zd_filter_words(plain, len, layouts, text, scratch,
			      zd_vector_usable());
	count = zd_remove_repeats(text, &len, repeats, scratch);
	count_number(ZD_NUMBER_REPEAT_COUNT, count);
	for (i = 0; i < count; i++) {
		count_number(ZD_NUMBER_REPEAT_GAP, repeats[i].gap);
		count_number(ZD_NUMBER_REPEAT_LEN, repeats[i].len);
		count_number(ZD_NUMBER_REPEAT_DISTANCE, repeats[i].distance);
	}
	memset(text + len, 0, ZD_SUFFIX_SORT_PAD);
	zd_mtf_init(&runs, len, room);
	zd_mtf_encode(zd_bwt(text, len, &index, scratch), len, &runs,
		      zd_vector_usable());
	count_runs(&runs, add_sample(tokens), add_sample(literals));
}

/*
 * Keys, hashes and encoded blobs fill some programs' memory and are absent from
 * others'. Random text in their alphabets makes sure that the tables know them.
 */
static void count_alphabets(size_t pages, struct family *tokens,
			    struct family *literals)
{
	static const char *const alphabets[] = {
		DIGITS,	      DIGITS "abcdef", DIGITS "ABCDEF",
		DIGITS UPPER, LOWER,	       DIGITS UPPER LOWER "+/",
	};
	u64 seed = 1;
	u8 page[TRAIN_PAGE_SIZE];
	size_t i;

	while (pages--) {
		const char *alphabet = alphabets[pages % ARRAY_SIZE(alphabets)];
		size_t size = strlen(alphabet);

		for (i = 0; i < sizeof(page); i++)
			page[i] = alphabet[zd_random(&seed) % size];
		count_block(page, sizeof(page), tokens, literals);
	}
}

static void count_corpus(const struct corpus *corpus, struct family *tokens,
			 struct family *literals)
{
	size_t most = 0, i, page;

	for (i = 0; i < corpus->count; i++)
		most += corpus->programs[i].pages * (LONG_EVERY + 1) /
				LONG_EVERY +
			1;
	most += most / ALPHABET_EVERY;
	tokens->counts = zeroed_array(most, cells(tokens) * sizeof(u16));
	literals->counts = zeroed_array(most, cells(literals) * sizeof(u16));

	for (i = 0; i < corpus->count; i++) {
		const struct program *program = &corpus->programs[i];

		for (page = 0; page < program->pages; page++) {
			const u8 *plain =
				program->bytes + page * TRAIN_PAGE_SIZE;

			count_block(plain, TRAIN_PAGE_SIZE, tokens, literals);
			if (page % LONG_EVERY == 0 &&
			    page + LONG_PAGES <= program->pages)
				count_block(plain, MAX_LEN, tokens, literals);
		}
	}
	count_alphabets(tokens->samples / ALPHABET_EVERY, tokens, literals);
}

/* Share out the slots of each context of @set, from the samples in it. */
static void fit_set(const struct family *family, const u8 *member_of, u32 set,
		    u32 *slots)
{
	u32 size = cells(family), i;
	u64 *counts = zeroed_array(size, sizeof(*counts));
	size_t sample;

	for (sample = 0; sample < family->samples; sample++)
		for (i = 0; member_of[sample] == set && i < size; i++)
			counts[i] += family->counts[sample * size + i];
	for (i = 0; i < size; i += family->symbols)
		normalise_counts(counts + i, family->symbols, ZD_RANS_TOTAL,
				 slots + i);
	free(counts);
}

/* Move each sample to the best of @sets sets, and add up the sets' costs. */
static void join_sets(const struct family *family, const u32 *slots, u32 sets,
		      u8 *member_of, u64 *set_costs)
{
	u32 size = cells(family), set, i;
	u32 *costs = zeroed_array(sets * size, sizeof(*costs));
	size_t sample;

	for (i = 0; i < sets * size; i++)
		costs[i] = (ZD_RANS_BITS << 8) - zd_log2_256(slots[i]);
	memset(set_costs, 0, sets * sizeof(*set_costs));
	for (sample = 0; sample < family->samples; sample++) {
		const u16 *counts = family->counts + sample * size;
		u32 best = U32_MAX;

		for (set = 0; set < sets; set++) {
			u32 cost = 0;

			for (i = 0; i < size; i++)
				cost += counts[i] * costs[set * size + i];
			if (cost < best) {
				best = cost;
				member_of[sample] = set;
			}
		}
		set_costs[member_of[sample]] += best;
	}
	free(costs);
}

/* Grow from one set to @sets, each time by halving the one that costs most. */
static u32 *cluster(const struct family *family, u32 sets)
{
	u32 *slots = zeroed_array(sets * cells(family), sizeof(*slots));
	u8 *member_of = zeroed_array(family->samples, 1);
	u64 *set_costs = zeroed_array(sets, sizeof(*set_costs));
	u32 count, round, set;

	for (count = 2; count <= sets; count++) {
		size_t members = 0, sample;
		u32 worst = 0;

		for (set = 1; set < count - 1; set++)
			if (set_costs[set] > set_costs[worst])
				worst = set;
		for (sample = 0; sample < family->samples; sample++)
			members += member_of[sample] == worst;
		for (sample = 0, members /= 2; members; sample++) {
			if (member_of[sample] == worst) {
				member_of[sample] = count - 1;
				members--;
			}
		}
		for (round = 0; round < ROUNDS; round++) {
			for (set = 0; set < count; set++)
				fit_set(family, member_of, set,
					slots + set * cells(family));
			join_sets(family, slots, count, member_of, set_costs);
		}
	}
	free(set_costs);
	free(member_of);
	return slots;
}

/* Turn @rows distributions into the form that rank_model.h describes. */
static void tabulate(const u32 *slots, u32 rows, u32 symbols, u32 lookup_bits,
		     void *all_starts, void *all_lookups)
{
	u32 group = ZD_RANS_TOTAL >> lookup_bits, symbol, slot;
	u16 *starts = all_starts;
	u8 *lookup = all_lookups;

	while (rows--) {
		for (symbol = 0, slot = 0; symbol < symbols; symbol++) {
			u32 end = slot + *slots++;

			*starts++ = slot;
			for (; slot < end; slot++)
				if (slot % group == 0)
					*lookup++ = symbol;
		}
		*starts++ = slot;
	}
}

static void fit_tokens(const struct family *family)
{
	u32 *slots = cluster(family, ZD_TOKEN_SETS);

	tabulate(slots, ZD_TOKEN_SETS * ZD_TOKEN_CONTEXTS, ZD_MTF_TOKENS,
		 ZD_TOKEN_LOOKUP_BITS, zd_token_starts, zd_token_lookup);
	free(slots);
}

static void fit_literals(const struct family *family)
{
	u32 *slots = cluster(family, ZD_LITERAL_SETS);

	tabulate(slots, ZD_LITERAL_SETS, 256, ZD_LITERAL_LOOKUP_BITS,
		 zd_literal_starts, zd_literal_lookup);
	free(slots);
}

static void fit_numbers(void)
{
	u32 slots[ZD_NUMBER_KINDS * ZD_BWT_NUMBER_SYMBOLS], kind;

	for (kind = 0; kind < ZD_NUMBER_KINDS; kind++)
		normalise_counts(number_counts[kind], ZD_BWT_NUMBER_SYMBOLS,
				 ZD_RANS_TOTAL,
				 slots + kind * ZD_BWT_NUMBER_SYMBOLS);
	tabulate(slots, ZD_NUMBER_KINDS, ZD_BWT_NUMBER_SYMBOLS,
		 ZD_NUMBER_LOOKUP_BITS, zd_number_starts, zd_number_lookup);
}

void train_bwt_rans(const struct corpus *corpus)
{
	struct family tokens = { .contexts = ZD_TOKEN_CONTEXTS,
				 .symbols = ZD_MTF_TOKENS };
	struct family literals = { .contexts = 1, .symbols = 256 };

	count_corpus(corpus, &tokens, &literals);
	fit_tokens(&tokens);
	fit_literals(&literals);
	fit_numbers();
	free(tokens.counts);
	free(literals.counts);
}
