// SPDX-License-Identifier: GPL-2.0-only
/*
 * The priors and rates of the steps, by gradient descent on the real coder. As for
 * the mixer, each pack's nibbles are taped, and then played backwards.
 */
#include <err.h>

#include "../../../module/lib/codec.h"
#include "../../../module/lib/page/pack/blender.h"
#include "adam.h"
#include "train.h"

#define STEPS 400
#define PACKS_PER_STEP 12
#define LEARNING_RATE 0.2
#define PACK_PAGES (ZDENSE_MAX_BLOCK / TRAIN_PAGE_SIZE)

/* Priors are refitted this often, to evidence that fades by this much each time. */
#define PRIOR_STEPS 20
#define PRIOR_MEMORY 0.8

/* Each prior is taken to have seen this many more symbols, like its model's. */
#define PRIOR_PRIOR 20.0

#define RATE_SETS (2 * ZD_STEP_MODELS)
#define RATES_IN_SET (1 + ZD_LIKELIHOODS)
#define INPUTS 2
#define TAPE_SIZE (4 * ZDENSE_MAX_BLOCK)
#define ROWS (ZD_STEP_PRIORS + ZD_BLEND_HASHED_ROWS)
#define UNIT 32768.0f

u16 zd_step_priors[ZD_STEP_PRIORS][ZD_NIBBLES] __aligned(32);
struct zd_blend_rates zd_step_rates[ZD_STEP_MODELS][2];

/* One nibble as the coder saw it. Its inputs are the direct row, and any hashed one. */
static struct event {
	struct zd_cdf old[INPUTS];
	u16 index[INPUTS];
	u16 rate[INPUTS];
	u8 symbol;
	u8 inputs;
} tape[TAPE_SIZE];
static u32 taped;

/*
 * As logits: the share that a row forgets at each update, and the weight at which it
 * would settle. No such rates can take a row past the most that it may weigh.
 */
static struct rate {
	struct parameter forgetting, weight;
} rates[RATE_SETS * RATES_IN_SET];

/* The library's rates, in the same order. */
static struct zd_blend_rate *const table = (void *)zd_step_rates;

/* The symbols that each prior was responsible for. */
static struct evidence {
	double symbols[ZD_NIBBLES];
	u8 rates;
} evidence[ZD_STEP_PRIORS];

void zd_observe_blend(const struct zd_blend_context *context,
		      const struct zd_cdf *direct, const struct zd_cdf *hashed,
		      const struct zd_blend_rate *rate, u32 symbol)
{
	assert(taped < TAPE_SIZE);
	tape[taped++] = (struct event){
		.old = { *direct, *(hashed ?: direct) },
		.index = { context->direct,
			   ZD_STEP_PRIORS + context->key.index },
		.rate = { &context->rates->direct - table, rate - table },
		.symbol = symbol,
		.inputs = 1 + context->keyed,
	};
}

static float share_of(const u16 *sums, u32 symbol)
{
	return (sums[symbol] - (symbol ? sums[symbol - 1] : 0)) / UNIT;
}

static double logistic(double logit)
{
	return 1 / (1 + exp(-logit));
}

/* @worth: for each running sum of each row, the nats that one unit would save later. */
static void replay(const struct event *event, float (*worth)[ZD_NIBBLES])
{
	float blend[1 + INPUTS], left[INPUTS], slope;
	u32 symbol = event->symbol, i, s;

	blend[0] = 0;
	for (i = 0; i < event->inputs; i++) {
		left[i] = 1 - zd_cdf_total(&event->old[i]) / UNIT;
		blend[i + 1] = share_of(event->old[i].sums, symbol) +
			       left[i] * blend[i];
	}
	slope = 1 / (blend[i] + 1.0f / ZD_RANS_TOTAL);
	while (i--) {
		struct rate *rate = &rates[event->rate[i]];
		float *w = worth[event->index[i]], kept = 0, gained = 0;
		const struct zd_blend_rate *now = &table[event->rate[i]];
		float keep = now->keep / UNIT;
		float weight = now->gain / UNIT / (1 - keep);

		for (s = 0; s < ZD_NIBBLES; s++) {
			kept += w[s] * event->old[i].sums[s] / UNIT;
			gained += w[s] * (s >= symbol);
			w[s] *= keep;
		}
		rate->forgetting.slope += gained * weight - kept;
		rate->weight.slope += gained;
		w[symbol] += slope;
		if (symbol)
			w[symbol - 1] -= slope;
		w[ZD_NIBBLES - 1] -= slope * blend[i];
		if (!zd_cdf_total(&event->old[i]))
			memset(w, 0, sizeof(*worth));
		slope *= left[i];
	}
	evidence[event->index[0]].rates = event->rate[0] / RATES_IN_SET;
}

static void refit_rates(double step)
{
	struct rate *rate = rates;
	u32 i, keep;

	for (i = 0; i < ARRAY_SIZE(rates); i++, rate++) {
		if (!step)
			rate->forgetting.value = -2.5;
		climb(&rate->forgetting, step, -6, 3);
		climb(&rate->weight, step, -6, 6);
		keep = UNIT * (1 - logistic(rate->forgetting.value));
		table[i].keep = keep;
		table[i].gain =
			(ZD_BLEND_MOST - zd_share_of(ZD_BLEND_MOST, keep)) *
			(i % RATES_IN_SET ? logistic(rate->weight.value) : 1);
	}
}

static void refit_priors(void)
{
	double like[RATE_SETS][ZD_NIBBLES] = {};
	u32 i, s;

	for (i = 0; i < ZD_STEP_PRIORS; i++)
		for (s = 0; s < ZD_NIBBLES; s++)
			like[evidence[i].rates][s] +=
				evidence[i].symbols[s] + 1e-3;
	for (i = 0; i < ZD_STEP_PRIORS; i++) {
		struct evidence *seen = &evidence[i];
		double counts[ZD_NIBBLES], all = 0;

		for (s = 0; s < ZD_NIBBLES; s++)
			all += like[seen->rates][s];
		for (s = 0; s < ZD_NIBBLES; s++) {
			counts[s] = seen->symbols[s] +
				    PRIOR_PRIOR * like[seen->rates][s] / all;
			seen->symbols[s] *= PRIOR_MEMORY;
		}
		counts_to_sums(counts, ZD_NIBBLES, ZD_BLEND_MOST,
			       zd_step_priors[i]);
	}
}

/* What a direct row's start was worth tells how many symbols its prior explains. */
static void credit_prior(u32 row, const float *worth)
{
	float saved = 0;
	u32 s;

	for (s = ZD_NIBBLES; s--;) {
		saved += worth[s];
		evidence[row].symbols[s] +=
			max(saved, 0.0f) * share_of(zd_step_priors[row], s);
	}
}

/* A pack starts at any page. One in four is short, so that the priors suit those too. */
static void watch_pack(const struct corpus *corpus, u64 number)
{
	static u8 coded[2 * ZDENSE_MAX_BLOCK], work[1 << 20];
	size_t pages = number % 4 ? PACK_PAGES : 4, all = 0, room, i;
	static float worth[ROWS][ZD_NIBBLES];
	const struct program *program;

	for (i = 0; i < corpus->count; i++)
		all += corpus->programs[i].pages;
	number %= all;
	for (program = corpus->programs; number >= program->pages; program++)
		number -= program->pages;
	pages = min_t(size_t, pages, program->pages - number);
	room = sizeof(coded);
	if (pages > 1 &&
	    zdense_compress(&zd_zdense_max_codec,
			    program->bytes + number * TRAIN_PAGE_SIZE,
			    pages * TRAIN_PAGE_SIZE, coded, &room, work,
			    sizeof(work)))
		errx(1, "cannot compress a pack");
	memset(worth, 0, sizeof(worth));
	while (taped)
		replay(&tape[--taped], worth);
	for (i = 0; i < ZD_STEP_PRIORS; i++)
		credit_prior(i, worth[i]);
}

void train_pack_blender(const struct corpus *corpus)
{
	u32 step, i;

	load_released_tables();
	refit_priors();
	refit_rates(0);
	for (step = 1; step < STEPS; step++) {
		for (i = 0; i < PACKS_PER_STEP; i++)
			watch_pack(corpus,
				   (step * PACKS_PER_STEP + i) * 1000003ULL);
		refit_rates(LEARNING_RATE * (STEPS - step) / STEPS);
		if ((step + 1) % PRIOR_STEPS == 0 || step == 3)
			refit_priors();
	}
}
