// SPDX-License-Identifier: GPL-2.0-only
/*
 * The priors and rates of zdense-max, by gradient descent on the real coder.
 * Each page's nibbles are taped. Played backwards, the tape tells what each
 * count went on to save, and so what the rates that made it were worth.
 */
#include <math.h>
#include <stdlib.h>

#include "../../../module/lib/page/mixer/mixer_coder.h"
#include "../../../module/lib/page/mixer/mixer.h"
#include "adam.h"
#include "page_trial.h"

#define STEPS 400
#define PAGES_PER_STEP 100
#define LEARNING_RATE 0.12

/* Priors are refitted this often, to evidence that fades by this much each time. */
#define PRIOR_STEPS 20
#define PRIOR_MEMORY 0.8

/* Each prior is taken to have seen this many more symbols, like its model's. */
#define PRIOR_PRIOR 30.0

#define FIRST_PRIOR 3000
#define FIRST_GAIN 400
#define FIRST_FORGETTING 0.03

#define TAPE_SIZE (16 * TRAIN_PAGE_SIZE)
#define COUNTS 8192

u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES] __aligned(32);
u16 zd_mix_rates[2 * ZD_MIX_MODELS][ZD_LIKELIHOODS][ZD_MIX_INPUTS][2];

/*
 * One nibble as the coder saw it. Each input has an index among all counts, and
 * the share of what was last put there that survived halving and eviction.
 */
static struct event {
	struct zd_cdf old[ZD_MIX_INPUTS];
	u16 index[ZD_MIX_INPUTS];
	float survived[ZD_MIX_INPUTS];
	u16 prior;
	u8 rates;
	u8 likelihood;
	u8 symbol;
} tape[TAPE_SIZE];
static u32 taped;

/* Each rate as a logarithm. */
static struct parameter parameters[2 * ZD_MIX_MODELS][ZD_LIKELIHOODS]
				  [ZD_MIX_INPUTS][2];

/* The symbols that a prior was responsible for, and its share of the totals. */
static struct evidence {
	double symbols[ZD_NIBBLES];
	double recent_symbols;
	double recent_share;
	double total;
	u8 rates;
} evidence[ZD_MIX_PRIORS];

void zd_observe_mix(const struct zd_mix_context *context,
		    const struct zd_mix_inputs *inputs, u32 likelihood,
		    u32 symbol)
{
	const u16(*rates)[2] = zd_mix_rates[context->rates][likelihood];
	struct event *event = &tape[taped++];
	static u32 last_total[COUNTS];
	u32 i;

	assert(taped <= TAPE_SIZE);
	for (i = 0; i < ZD_MIX_INPUTS; i++) {
		u32 total = zd_cdf_total(inputs->old[i]);

		event->old[i] = *inputs->old[i];
		event->index[i] = (uintptr_t)inputs->new[i] /
				  sizeof(struct zd_cdf) % COUNTS;
		event->survived[i] =
			total / (last_total[event->index[i]] + 1e-3f);
		last_total[event->index[i]] =
			(total * rates[i][ZD_MIX_KEEP] >> 16) +
			rates[i][ZD_MIX_GAIN];
	}
	event->prior = context->prior;
	event->rates = context->rates;
	event->likelihood = likelihood;
	event->symbol = symbol;
}

static int count_of(const u16 *sums, u32 symbol)
{
	return sums[symbol] - (symbol ? sums[symbol - 1] : 0);
}

/* @worth: for each running sum, the nats that one more in it would save later. */
static void replay(const struct event *event, float (*worth)[ZD_NIBBLES])
{
	const u16 *prior = zd_mix_priors[event->prior];
	struct evidence *seen = &evidence[event->prior];
	float count = count_of(prior, event->symbol),
	      total = prior[ZD_NIBBLES - 1];
	u32 symbol = event->symbol, i, s;

	for (i = 0; i < ZD_MIX_INPUTS; i++) {
		count += count_of(event->old[i].sums, symbol);
		total += zd_cdf_total(&event->old[i]);
	}
	seen->symbols[symbol] += count_of(prior, symbol) / count;
	seen->recent_symbols += count_of(prior, symbol) / count;
	seen->recent_share += prior[ZD_NIBBLES - 1] / total;
	seen->rates = event->rates;

	for (i = 0; i < ZD_MIX_INPUTS; i++) {
		struct parameter *p =
			parameters[event->rates][event->likelihood][i];
		float keep = zd_mix_rates[event->rates][event->likelihood][i]
					 [ZD_MIX_KEEP] /
			     65536.0f;
		float *w = worth[event->index[i]], kept = 0, gained = 0;

		for (s = 0; s < ZD_NIBBLES; s++) {
			kept += w[s] * event->old[i].sums[s];
			gained += w[s] * (s >= symbol);
			w[s] *= keep;
		}
		p[ZD_MIX_KEEP].slope += kept;
		p[ZD_MIX_GAIN].slope += gained;
		w[symbol] += 1 / count;
		if (symbol)
			w[symbol - 1] -= 1 / count;
		w[ZD_NIBBLES - 1] -= 1 / total;
		for (s = 0; s < ZD_NIBBLES; s++)
			w[s] *= min(event->survived[i], 1.0f);
	}
}

static void watch_page(const struct trial *trial)
{
	static float worth[COUNTS][ZD_NIBBLES];

	/* All counts start fresh, so each replay leaves every worth at 0. */
	taped = 0;
	zd_mixer_coder_encode(trial_block(trial), &trial->plans[trial->best]);
	while (taped)
		replay(&tape[--taped], worth);
}

static void refit_rates(double rate)
{
	struct parameter(*p)[2] = (void *)parameters;
	u16(*rates)[2] = (void *)zd_mix_rates;
	u32 i;

	for (i = 0; i < sizeof(parameters) / sizeof(*p); i++) {
		struct parameter *forgetting = &p[i][ZD_MIX_KEEP];
		struct parameter *gain = &p[i][ZD_MIX_GAIN];

		if (!gain->value) {
			gain->value = log(FIRST_GAIN);
			forgetting->value = log(FIRST_FORGETTING);
		}
		forgetting->slope = -forgetting->slope;
		climb(forgetting, rate, log(0.002), log(0.9));
		climb(gain, rate, log(8), log(ZD_MOST_GAIN));
		rates[i][ZD_MIX_KEEP] = 65536 * (1 - exp(forgetting->value));
		rates[i][ZD_MIX_GAIN] = exp(gain->value);
	}
}

static void set_prior(u16 *sums, double *counts, u32 total)
{
	double all = 0;
	u32 s;

	for (s = 0; s < ZD_NIBBLES; s++)
		all += counts[s];
	for (s = 0; s < ZD_NIBBLES; s++)
		counts[s] = max(counts[s] - all * ZD_LEAST_COUNT / total, 0.0);
	counts_to_sums(counts, ZD_NIBBLES, total - ZD_NIBBLES * ZD_LEAST_COUNT,
		       sums);
	for (s = 0; s < ZD_NIBBLES; s++)
		sums[s] += (s + 1) * ZD_LEAST_COUNT;
}

/* A prior's total rises while it gives more to the right symbol than to all. */
static void refit_priors(void)
{
	double like[2 * ZD_MIX_MODELS][ZD_NIBBLES] = {};
	u32 i, s;

	for (i = 0; i < ZD_MIX_PRIORS; i++)
		for (s = 0; s < ZD_NIBBLES; s++)
			like[evidence[i].rates][s] += evidence[i].symbols[s];
	for (i = 0; i < ZD_MIX_PRIORS; i++) {
		struct evidence *seen = &evidence[i];
		double counts[ZD_NIBBLES], all = 1e-9;

		for (s = 0; s < ZD_NIBBLES; s++)
			all += like[seen->rates][s];
		for (s = 0; s < ZD_NIBBLES; s++) {
			counts[s] = seen->symbols[s] +
				    PRIOR_PRIOR * like[seen->rates][s] / all;
			seen->symbols[s] *= PRIOR_MEMORY;
		}
		seen->total *= (seen->recent_symbols + PRIOR_PRIOR) /
			       (seen->recent_share + PRIOR_PRIOR);
		seen->total = clamp(seen->total ?: FIRST_PRIOR,
				    1.0 * ZD_LEAST_PRIOR, 1.0 * ZD_MOST_PRIOR);
		seen->recent_symbols = 0;
		seen->recent_share = 0;
		set_prior(zd_mix_priors[i], counts, seen->total);
	}
}

void train_page_mixer(const struct corpus *corpus)
{
	struct trials trials = fit_rans_tables(corpus);
	u32 step, i;

	refit_priors();
	refit_rates(0);
	for (step = 1; step <= STEPS; step++) {
		for (i = 0; i < PAGES_PER_STEP; i++)
			watch_page(&trials.pages[(step * PAGES_PER_STEP + i) *
						 1000003ULL % trials.count]);
		refit_rates(LEARNING_RATE * (STEPS - step) / STEPS);
		if (step % PRIOR_STEPS == 0 || step == 3)
			refit_priors();
	}
}
