// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Huffman codes of zdense-fast. Each round codes every page by its best
 * method, and fits the codes to what was coded. Where a block has a choice of
 * codes, its arrays are clustered by k-means.
 */
#include <err.h>
#include <stdlib.h>

#include "../../../module/lib/page/fast/fast_coder.h"
#include "../../../module/lib/page/fast/fast_words.h"
#include "huffman_code.h"
#include "page_trial.h"

#define ROUNDS 2
#define RESTARTS 12
#define STEPS 10

/* Arrays beyond this many add little to the clusters but time. */
#define MAX_CLUSTERED 6000

/* The far code learns from blocks of this many pages. */
#define FAR_PAGES 4

/* Each symbol that can occur is counted as this share of all, for unseen data. */
#define PRIOR_SHARE 2e-5

struct zd_huffman_tables zd_huffman_tables;

static const struct {
	u32 symbols, bits;
} codes[ZD_CODES] = {
#define DESCRIBE(name, symbols, bits) { symbols, bits },
	ZD_HUFFMAN_CODES(DESCRIBE)
};

/**
 * struct choice - codes of which a block picks one
 * @first: the first
 * @codes: their number
 * @seen: the arrays that were coded by any of them
 * @histograms: a fair sample of those
 */
static struct choice {
	enum zd_code first;
	u32 codes;
	size_t seen;
	u16 histograms[MAX_CLUSTERED][256];
} choices[2];

static double counts[ZD_CODES][256];
static u8 lengths[ZD_CODES][256];
static enum {
	WATCH_NOTHING,
	WATCH_PAGES,
	WATCH_FAR
} watching;
static u64 seed;

static void keep_histogram(struct choice *choice, const u8 *symbols, u32 count)
{
	size_t slot = choice->seen++;

	if (slot >= MAX_CLUSTERED)
		slot = zd_random(&seed) % choice->seen;
	if (slot >= MAX_CLUSTERED)
		return;
	memset(choice->histograms[slot], 0, sizeof(choice->histograms[slot]));
	while (count--)
		choice->histograms[slot][*symbols++]++;
}

void zd_observe_array(enum zd_code code, const u8 *symbols, u32 count)
{
	bool far = code == ZD_CODE_FAR;
	u32 i;

	if (!count || watching != (far ? WATCH_FAR : WATCH_PAGES))
		return;
	for (i = 0; i < ARRAY_SIZE(choices); i++)
		if (code - choices[i].first < choices[i].codes)
			keep_histogram(&choices[i], symbols, count);
	for (i = 0; i < count; i++)
		counts[code][symbols[i]]++;
}

static bool can_occur(enum zd_code code, u32 symbol)
{
#define MASK(index, mask, unused) mask,
	static const u8 masks[] = { ZD_EACH_FAST_MASK(MASK, 0) };

	switch (code) {
	case ZD_CODE_WORDS4:
		if (masks[symbol / 4] >= BIT(4))
			return false;
		fallthrough;
	case ZD_CODE_WORDS8:
		return symbol / 4 != ZD_NO_DIGITS ||
		       symbol % 4 >= ZD_BASE_FOLLOW;
	case ZD_CODE_DISTANCES:
		return zd_number_classes[symbol].least < ZD_NEAR / 4;
	case ZD_CODE_OFFSETS:
		return zd_number_classes[symbol].least < ZD_NEAR;
	default:
		return true;
	}
}

static void fit_lengths(enum zd_code code)
{
	double smoothed[256], total = 1;
	u32 i;

	for (i = 0; i < codes[code].symbols; i++)
		total += counts[code][i];
	for (i = 0; i < codes[code].symbols; i++)
		smoothed[i] = can_occur(code, i) ?
				      counts[code][i] + PRIOR_SHARE * total :
				      0;
	limited_code_lengths(smoothed, codes[code].symbols, codes[code].bits,
			     lengths[code]);
}

static void fill_tables(enum zd_code code)
{
	u16 *lookup = (u16 *)zd_code_lookup(code),
	    *words = (u16 *)zd_code_words(code);
	u32 symbol, i;

	canonical_code_words(lengths[code], codes[code].symbols,
			     codes[code].bits, words);
	for (symbol = 0; symbol < codes[code].symbols; symbol++) {
		u32 bits = lengths[code][symbol];

		for (i = words[symbol]; bits && i < BIT(codes[code].bits);
		     i += BIT(bits))
			lookup[i] = 256 * symbol + bits;
		words[symbol] = (words[symbol] << ZD_CODE_WORD_SHIFT) + bits;
	}
}

/* Give each array to its cheapest code, and count again. Return: the bits in all. */
static double assign(const struct choice *choice)
{
	double total = 0;
	u32 array, code, i;

	memset(counts[choice->first], 0, choice->codes * sizeof(counts[0]));
	for (array = 0; array < min_t(size_t, choice->seen, MAX_CLUSTERED);
	     array++) {
		const u16 *histogram = choice->histograms[array];
		u32 least = 0, best = ZD_CODES;

		/* What no code shrinks stays raw, and should not spoil one. */
		for (i = 0; i < 256; i++)
			least += 8 * histogram[i];
		for (code = choice->first; code < choice->first + choice->codes;
		     code++) {
			u32 bits = 0;

			for (i = 0; i < 256; i++)
				bits += histogram[i] * lengths[code][i];
			if (bits < least) {
				least = bits;
				best = code;
			}
		}
		for (i = 0; best < ZD_CODES && i < 256; i++)
			counts[best][i] += histogram[i];
		total += least;
	}
	return total;
}

static void cluster(const struct choice *choice)
{
	double best[ZD_LITERAL_CODES][256], least = 0, bits = 0;
	u32 last = choice->first + choice->codes, restart, step, code, i;

	for (restart = 0; choice->seen && restart < RESTARTS; restart++) {
		for (code = choice->first; code < last; code++) {
			u32 array = zd_random(&seed) %
				    min_t(size_t, choice->seen, MAX_CLUSTERED);

			for (i = 0; i < 256; i++)
				counts[code][i] =
					choice->histograms[array][i] + 0.2;
		}
		for (step = 0; step < STEPS; step++) {
			for (code = choice->first; code < last; code++)
				fit_lengths(code);
			bits = assign(choice);
		}
		if (!restart || bits < least) {
			least = bits;
			memcpy(best, counts[choice->first],
			       choice->codes * sizeof(best[0]));
		}
	}
	if (choice->seen)
		memcpy(counts[choice->first], best,
		       choice->codes * sizeof(best[0]));
}

/* Fit every code to what was watched, and start counting afresh. */
static void refit(void)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(choices); i++) {
		cluster(&choices[i]);
		choices[i].seen = 0;
	}
	for (i = 0; i < ZD_CODES; i++) {
		fit_lengths(i);
		fill_tables(i);
	}
	memset(counts, 0, sizeof(counts));
}

static u32 fast_size(struct zd_block *block, const struct zd_plan *plan)
{
	return zd_fast_encode(block, plan) == ZD_METHOD_STORED ?
		       block->len :
		       block->coded_len;
}

static void run_fast_trial(struct trial *trial)
{
	struct zd_block *block = trial_block(trial);
	u32 i;

	trial->best = 0;
	for (i = 0; i < ZD_WIDTHS; i++) {
		trial->sizes[i] = fast_size(block, &trial->plans[i]);
		if (trial->sizes[i] < trial->sizes[trial->best])
			trial->best = i;
	}
}

/* Code a page and those after it as one block, by the page's plan. */
static void watch_far(const struct trial *trial)
{
	enum {
		LEN = FAR_PAGES * TRAIN_PAGE_SIZE
	};
	static u8 plain[LEN + 2 * ZD_BLOCK_PAD], coded[LEN + 2 * ZD_BLOCK_PAD];
	static u8 scratch[8 * LEN] __aligned(ZD_BLOCK_ALIGN);
	struct zd_block block = *trial_block(trial);

	if (trial->page % FAR_PAGES ||
	    trial->page + FAR_PAGES > trial->program->pages)
		return;
	assert(zd_fast_scratch_size(LEN) <= sizeof(scratch));
	block.plain = memcpy(
		plain + ZD_BLOCK_PAD,
		trial->program->bytes + trial->page * TRAIN_PAGE_SIZE, LEN);
	block.len = LEN;
	block.coded = coded + ZD_BLOCK_PAD;
	block.scratch = scratch;
	watching = WATCH_FAR;
	fast_size(&block, &trial->plans[trial->best]);
}

struct trials fit_fast_tables(const struct corpus *corpus)
{
	static struct trials trials;
	size_t round, i;

	if (trials.count)
		return trials;
	trials = list_trials(corpus, ZD_FAST_STRIDE_SAMPLE);
	choices[0].first = ZD_CODE_SEQUENCES0;
	choices[0].codes = ZD_SEQUENCE_CODES;
	choices[1].first = ZD_CODE_LITERALS0;
	choices[1].codes = ZD_LITERAL_CODES;
	/* Flat codes would leave every literal raw, and so unseen. */
	for (i = ' '; i < 0x7f; i++)
		counts[ZD_CODE_LITERALS0][i] = 1;
	for (i = 0; i < 0x80; i++)
		counts[ZD_CODE_LITERALS1][(u8)(i - 0x20)] =
			1.0 / (1 + abs((int)i - 0x20));
	refit();
	for (round = 0; round < ROUNDS; round++) {
		for (i = 0; i < trials.count; i++) {
			struct trial *trial = &trials.pages[i];

			run_fast_trial(trial);
			watching = WATCH_PAGES;
			fast_size(trial_block(trial),
				  &trial->plans[trial->best]);
			watch_far(trial);
			watching = WATCH_NOTHING;
		}
		refit();
	}
	return trials;
}

void train_page_fast(const struct corpus *corpus)
{
	fit_fast_tables(corpus);
}
