// SPDX-License-Identifier: GPL-2.0-only
/*
 * The priors and rates of a mixer's method, by gradient descent on the real coder.
 * Each block's nibbles are taped. Played backwards, the tape tells what each
 * count went on to save, and so what the rates that made it were worth.
 */
#include <math.h>
#include <stdlib.h>

#include "mixer_fit.h"

#define STEPS 400
#define LEARNING_RATE 0.12

/* Priors are refitted this often, to evidence that fades by this much each time. */
#define PRIOR_STEPS 20
#define PRIOR_MEMORY 0.8

/* Each prior is taken to have seen this many more symbols, like its model's. */
#define PRIOR_PRIOR 30.0

#define FIRST_PRIOR 3000
#define FIRST_GAIN 400
#define FIRST_FORGETTING 0.03

#define TAPE_SIZE (4 * ZDENSE_MAX_BLOCK)
#define COUNTS 8192

/* Enough for the tables of either method. */
#define MOST_RATE_SETS 32
#define MOST_PRIORS 4096

static struct mixer_tables tables;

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
	u8 inputs;
} tape[TAPE_SIZE];
static u32 taped;

/* A rate as a logarithm, with the moments of its slope. */
static struct parameter {
	double value, slope, mean, square;
} parameters[MOST_RATE_SETS][ZD_LIKELIHOODS][ZD_MIX_INPUTS][2];

/* The symbols that a prior was responsible for, and its share of the totals. */
static struct evidence {
	double symbols[ZD_NIBBLES];
	double recent_symbols;
	double recent_share;
	double total;
	u8 rates;
} evidence[MOST_PRIORS];

void zd_observe_mix(const struct zd_mix_context *context,
		    const struct zd_mix_inputs *inputs, u32 likelihood,
		    u32 symbol)
{
	const u16(*rates)[2] = tables.rates[context->rates][likelihood];
	struct event *event = &tape[taped++];
	static u32 last_total[COUNTS];
	u32 i;

	assert(taped <= TAPE_SIZE);
	event->inputs = 1 + context->hashed;
	for (i = 0; i < event->inputs; i++) {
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
	const u16 *prior = tables.priors[event->prior];
	struct evidence *seen = &evidence[event->prior];
	float count = count_of(prior, event->symbol),
	      total = prior[ZD_NIBBLES - 1];
	u32 symbol = event->symbol, i, s;

	for (i = 0; i < event->inputs; i++) {
		count += count_of(event->old[i].sums, symbol);
		total += zd_cdf_total(&event->old[i]);
	}
	seen->symbols[symbol] += count_of(prior, symbol) / count;
	seen->recent_symbols += count_of(prior, symbol) / count;
	seen->recent_share += prior[ZD_NIBBLES - 1] / total;
	seen->rates = event->rates;

	for (i = 0; i < event->inputs; i++) {
		struct parameter *p =
			parameters[event->rates][event->likelihood][i];
		float keep = tables.rates[event->rates][event->likelihood][i]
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

static void replay_tape(void)
{
	static float worth[COUNTS][ZD_NIBBLES];

	/* All counts start fresh, so each replay leaves every worth at 0. */
	while (taped)
		replay(&tape[--taped], worth);
}

/* One step of Adam. Only the slope's sign and steadiness matter to it. */
static void climb(struct parameter *p, double rate, double low, double high)
{
	p->mean += (p->slope - p->mean) / 4;
	p->square += (p->slope * p->slope - p->square) / 16;
	p->value += rate * p->mean / (sqrt(p->square) + 1e-9);
	p->value = clamp(p->value, log(low), log(high));
	p->slope = 0;
}

/* A total settles at the gain over the forgetting. Both give way to the limit alike. */
static void limit_total(struct parameter *forgetting, struct parameter *gain)
{
	double over = gain->value - forgetting->value - log(tables.most_total);

	if (over <= 0)
		return;
	forgetting->value = min(forgetting->value + over / 2, log(0.9));
	gain->value = forgetting->value + log(tables.most_total);
}

static void refit_rates(double rate)
{
	struct parameter(*p)[2] = (void *)parameters;
	u16(*rates)[2] = (void *)tables.rates;
	u32 i;

	for (i = 0; i < tables.rate_sets * ZD_LIKELIHOODS * ZD_MIX_INPUTS;
	     i++) {
		struct parameter *forgetting = &p[i][ZD_MIX_KEEP];
		struct parameter *gain = &p[i][ZD_MIX_GAIN];

		if (!gain->value) {
			gain->value = log(FIRST_GAIN);
			forgetting->value = log(FIRST_FORGETTING);
		}
		forgetting->slope = -forgetting->slope;
		climb(forgetting, rate, 0.002, 0.9);
		climb(gain, rate, 8, ZD_MOST_GAIN);
		if (tables.most_total)
			limit_total(forgetting, gain);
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
	double like[MOST_RATE_SETS][ZD_NIBBLES] = {};
	u32 i, s;

	for (i = 0; i < tables.prior_count; i++)
		for (s = 0; s < ZD_NIBBLES; s++)
			like[evidence[i].rates][s] += evidence[i].symbols[s];
	for (i = 0; i < tables.prior_count; i++) {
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
				    1.0 * ZD_LEAST_PRIOR,
				    1.0 * (tables.most_total ?: ZD_MOST_PRIOR));
		seen->recent_symbols = 0;
		seen->recent_share = 0;
		set_prior(tables.priors[i], counts, seen->total);
	}
}

void fit_mixer(const struct mixer_tables *to_fit, u32 blocks_per_step,
	       void (*encode)(const void *blocks, u64 number),
	       const void *blocks)
{
	u32 step, i;

	tables = *to_fit;
	assert(tables.prior_count <= MOST_PRIORS &&
	       tables.rate_sets <= MOST_RATE_SETS);
	memset(parameters, 0, sizeof(parameters));
	memset(evidence, 0, sizeof(evidence));
	refit_priors();
	refit_rates(0);
	for (step = 1; step <= STEPS; step++) {
		for (i = 0; i < blocks_per_step; i++) {
			encode(blocks,
			       (step * blocks_per_step + i) * 1000003ULL);
			replay_tape();
		}
		refit_rates(LEARNING_RATE * (STEPS - step) / STEPS);
		if (step % PRIOR_STEPS == 0 || step == 3)
			refit_priors();
	}
}
