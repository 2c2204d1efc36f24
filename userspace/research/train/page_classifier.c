// SPDX-License-Identifier: GPL-2.0-only
/*
 * The classifier's network, by gradient descent. A softmax turns the scores
 * into probabilities. The loss is the bytes that a choice by those would waste,
 * plus some log loss for the best width, which keeps the slope from vanishing.
 */
#include <math.h>
#include <stdlib.h>

#include "../../../module/lib/page/fast/fast_coder.h"
#include "page_trial.h"

#define STEPS 1500000
#define FIRST_RATE 0.02
#define DECAY 2e-5
#define WASTE_UNIT 100.0
#define MOST_WASTE 4.0
#define LOG_LOSS_WEIGHT 0.2

struct zd_classifier zd_rans_classifier, zd_fast_classifier;

static struct {
	double hidden[ZD_HIDDEN_UNITS][ZD_FEATURES];
	double output[ZD_WIDTHS][ZD_HIDDEN_UNITS];
} weights;

/* The loss's slope by each score. */
static void find_slopes(const struct trial *trial, const double *units,
			double *slopes)
{
	double exps[ZD_WIDTHS], waste[ZD_WIDTHS], total = 0, mean = 0,
						  log_loss_share = 0;
	u32 w, u;

	for (w = 0; w < ZD_WIDTHS; w++) {
		double score = 0;

		for (u = 0; u < ZD_HIDDEN_UNITS; u++)
			score += weights.output[w][u] * units[u];
		exps[w] = exp(clamp(score, -200.0, 200.0));
		waste[w] = min((trial->sizes[w] - trial->sizes[trial->best]) /
				       WASTE_UNIT,
			       MOST_WASTE);
		total += exps[w];
		mean += exps[w] * waste[w];
		log_loss_share += LOG_LOSS_WEIGHT * waste[w] / 2;
	}
	for (w = 0; w < ZD_WIDTHS; w++)
		slopes[w] =
			exps[w] / total * (waste[w] - mean / total) +
			log_loss_share * (exps[w] / total - (w == trial->best));
}

static void descend(const struct trial *trial, const u8 *features, double rate)
{
	double inputs[ZD_FEATURES], units[ZD_HIDDEN_UNITS], slopes[ZD_WIDTHS];
	u32 u, i;

	for (i = 0; i < ZD_FEATURES; i++)
		inputs[i] = features[i] * (2.0 / ZD_FEATURE_SAMPLE);
	for (u = 0; u < ZD_HIDDEN_UNITS; u++) {
		double sum = 0;

		for (i = 0; i < ZD_FEATURES; i++)
			sum += weights.hidden[u][i] * inputs[i];
		units[u] = max(sum, 0.0);
	}
	find_slopes(trial, units, slopes);
	for (u = 0; u < ZD_HIDDEN_UNITS; u++) {
		double slope = 0;

		if (!units[u])
			continue;
		for (i = 0; i < ZD_WIDTHS; i++) {
			slope += slopes[i] * weights.output[i][u];
			weights.output[i][u] -=
				rate * (slopes[i] * units[u] +
					DECAY * weights.output[i][u]);
		}
		for (i = 0; i < ZD_FEATURES; i++)
			weights.hidden[u][i] -=
				rate * (slope * inputs[i] +
					DECAY * weights.hidden[u][i]);
	}
}

static void round_weights(s16 *fixed, const double *exact, size_t count)
{
	while (count--)
		*fixed++ = lrint(256 * clamp(*exact++, -127.0, 127.0));
}

static void fit(struct zd_classifier *classifier, struct trials trials)
{
	u8(*features)[ZD_FEATURES] =
		zeroed_array(trials.count, sizeof(*features));
	double *weight = (double *)&weights;
	u64 seed = 0;
	size_t i;

	for (i = 0; i < trials.count; i++)
		zd_extract_features(features[i],
				    trial_block(&trials.pages[i])->plain,
				    TRAIN_PAGE_SIZE);
	for (i = 0; i < sizeof(weights) / sizeof(*weight); i++)
		weight[i] = ((double)zd_random(&seed) / U32_MAX - 0.5) / 2;
	for (i = 0; i < STEPS; i++) {
		size_t page = zd_random(&seed) % trials.count;

		descend(&trials.pages[page], features[page],
			FIRST_RATE * (STEPS - i) / STEPS);
	}
	free(features);

	round_weights((s16 *)classifier->hidden, (double *)weights.hidden,
		      ZD_HIDDEN_UNITS * ZD_FEATURES);
	round_weights((s16 *)classifier->output, (double *)weights.output,
		      ZD_WIDTHS * ZD_HIDDEN_UNITS);
}

void train_page_classifier(const struct corpus *corpus)
{
	fit(&zd_rans_classifier, fit_rans_tables(corpus));
}

void train_fast_classifier(const struct corpus *corpus)
{
	fit(&zd_fast_classifier, fit_fast_tables(corpus));
}
