// SPDX-License-Identifier: GPL-2.0-only
/*
 * The priors and weights of zdense-max, by expectation maximisation. A prior is
 * fitted to the symbols that it was responsible for. A gain rises while its
 * counts give more to the right symbol than to the total.
 */
#include <math.h>
#include <stdlib.h>

#include "../../module/lib/codec/adaptive.h"
#include "../../module/lib/stage/mixer.h"
#include "page_trial.h"

#define ROUNDS 10
#define FIRST_GAIN 300
#define LONGEST_MEMORY_SHIFT 7

/* Each prior is taken to have seen this many more symbols, like its model's. */
#define PRIOR_PRIOR 12.0

u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES] __aligned(32);
u16 zd_mix_weights[2 * ZD_MIX_MODELS][ZD_MIX_INPUTS][2];

static struct {
	double by_prior[ZD_MIX_PRIORS][ZD_NIBBLES];
	double by_weights[2 * ZD_MIX_MODELS][ZD_NIBBLES];
	double to_symbol[2 * ZD_MIX_MODELS][ZD_MIX_INPUTS];
	double to_total[2 * ZD_MIX_MODELS][ZD_MIX_INPUTS];
	u8 weights_of[ZD_MIX_PRIORS];
} shares;

static u32 count_of(const u16 *sums, u32 symbol)
{
	return sums[symbol] - (symbol ? sums[symbol - 1] : 0);
}

void zd_observe_mix(u32 weights, u32 prior, const struct zd_cumulative **inputs,
		    u32 symbol)
{
	double from_prior = count_of(zd_mix_priors[prior], symbol) + 1;
	double count = from_prior, total = ZD_PRIOR_TOTAL;
	u32 i;

	for (i = 0; i < ZD_MIX_INPUTS; i++) {
		count += count_of(inputs[i]->up_to, symbol);
		total += inputs[i]->up_to[ZD_NIBBLES - 1];
	}
	count = 1 / count;
	total = 1 / total;
	for (i = 0; i < ZD_MIX_INPUTS; i++) {
		shares.to_symbol[weights][i] +=
			count_of(inputs[i]->up_to, symbol) * count;
		shares.to_total[weights][i] +=
			inputs[i]->up_to[ZD_NIBBLES - 1] * total;
	}
	shares.by_prior[prior][symbol] += from_prior * count;
	shares.by_weights[weights][symbol] += from_prior * count;
	shares.weights_of[prior] = weights;
}

static void set_gain(u16 *weight, double gain)
{
	u32 shift = LONGEST_MEMORY_SHIFT;

	weight[ZD_MIX_GAIN] = clamp(gain, 4.0, ZD_COUNTS_LIMIT / 2 - 1.0);
	while ((weight[ZD_MIX_GAIN] + 1) << shift > ZD_COUNTS_LIMIT)
		shift--;
	weight[ZD_MIX_SHIFT] = shift;
}

static void refit(void)
{
	u32 i, j;

	for (i = 0; i < ZD_MIX_PRIORS; i++) {
		const double *like = shares.by_weights[shares.weights_of[i]];
		double counts[ZD_NIBBLES], total = 1e-9;

		for (j = 0; j < ZD_NIBBLES; j++)
			total += like[j];
		for (j = 0; j < ZD_NIBBLES; j++)
			counts[j] = shares.by_prior[i][j] +
				    PRIOR_PRIOR * like[j] / total;
		counts_to_sums(counts, ZD_NIBBLES, ZD_PRIOR_TOTAL,
			       zd_mix_priors[i]);
	}
	for (i = 0; i < 2 * ZD_MIX_MODELS; i++) {
		for (j = 0; j < ZD_MIX_INPUTS; j++) {
			double ratio = (shares.to_symbol[i][j] + 1) /
				       (shares.to_total[i][j] + 1);

			/* The plain step converges slowly, so take two. */
			set_gain(zd_mix_weights[i][j],
				 (zd_mix_weights[i][j][ZD_MIX_GAIN] ?:
					  FIRST_GAIN) *
					 ratio * ratio);
		}
	}
	memset(&shares, 0, sizeof(shares));
}

/* Rounds but the last take one page in seven, in turn. */
void train_page_mixed(const struct corpus *corpus, FILE *out)
{
	struct trials trials = fit_quick_tables(corpus);
	size_t round, i;

	refit();
	for (round = 0; round < ROUNDS; round++) {
		size_t step = round == ROUNDS - 1 ? 1 : 7;

		for (i = round % step; i < trials.count; i += step) {
			const struct trial *trial = &trials.pages[i];

			zd_adaptive_encode(trial_block(trial),
					   &trial->plans[trial->best]);
		}
		refit();
	}
	WRITE_ARRAY(
		out,
		"const u16 zd_mix_priors[ZD_MIX_PRIORS][ZD_NIBBLES] __aligned(64)",
		zd_mix_priors, ZD_MIX_PRIORS, ZD_NIBBLES);
	WRITE_ARRAY(
		out,
		"const u16 zd_mix_weights[2 * ZD_MIX_MODELS][ZD_MIX_INPUTS][2]",
		zd_mix_weights, 2 * ZD_MIX_MODELS, ZD_MIX_INPUTS, 2);
}
