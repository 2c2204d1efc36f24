// SPDX-License-Identifier: GPL-2.0-only
/*
 * The classifier's network, by gradient descent. A softmax turns the scores
 * into probabilities. The loss is the bytes that a choice by those would waste,
 * plus some log loss for the best class, which keeps the slope from vanishing.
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

/* zdense gives up this many bytes of a page to decode it a microsecond sooner. */
#define BYTES_PER_US 18

/* What a fast attempt that is not kept counts as, in bytes. */
#define RETRY_COST 20

/* Microseconds to decode a page of each class, fitted on a 3 GHz x86-64. */
static const struct {
	double fixed, per_byte;
} decode_times[ZD_MAX_CLASSES] = {
	{ 3.5, 0.0038 }, { 6.8, 0.0062 }, { 4.3, 0.0052 },
	{ 2.1, 0.0020 }, { 1.7, 0.0011 },
};

/**
 * struct example - a page to learn from
 * @features: the network's inputs
 * @costs: what each class costs on it, in bytes
 */
struct example {
	u8 features[ZD_FEATURES];
	double costs[ZD_MAX_CLASSES];
};

static u32 classes;

static struct {
	double hidden[ZD_HIDDEN_UNITS][ZD_FEATURES];
	double output[ZD_MAX_CLASSES][ZD_HIDDEN_UNITS];
} weights;

/* The loss's slope by each score. */
static void find_slopes(const double *costs, const double *units,
			double *slopes)
{
	double exps[ZD_MAX_CLASSES], waste[ZD_MAX_CLASSES], total = 0, mean = 0,
							    log_loss_share = 0;
	u32 best = 0, w, u;

	for (w = 1; w < classes; w++)
		best = costs[w] < costs[best] ? w : best;
	for (w = 0; w < classes; w++) {
		double score = 0;

		for (u = 0; u < ZD_HIDDEN_UNITS; u++)
			score += weights.output[w][u] * units[u];
		exps[w] = exp(clamp(score, -200.0, 200.0));
		waste[w] =
			min((costs[w] - costs[best]) / WASTE_UNIT, MOST_WASTE);
		total += exps[w];
		mean += exps[w] * waste[w];
		log_loss_share += LOG_LOSS_WEIGHT * waste[w] / (classes - 1);
	}
	for (w = 0; w < classes; w++)
		slopes[w] = exps[w] / total * (waste[w] - mean / total) +
			    log_loss_share * (exps[w] / total - (w == best));
}

static void descend(const struct example *example, double rate)
{
	double inputs[ZD_FEATURES], units[ZD_HIDDEN_UNITS],
		slopes[ZD_MAX_CLASSES];
	u32 u, i;

	for (i = 0; i < ZD_FEATURES; i++)
		inputs[i] = example->features[i] * (2.0 / ZD_FEATURE_SAMPLE);
	for (u = 0; u < ZD_HIDDEN_UNITS; u++) {
		double sum = 0;

		for (i = 0; i < ZD_FEATURES; i++)
			sum += weights.hidden[u][i] * inputs[i];
		units[u] = max(sum, 0.0);
	}
	find_slopes(example->costs, units, slopes);
	for (u = 0; u < ZD_HIDDEN_UNITS; u++) {
		double slope = 0;

		if (!units[u])
			continue;
		for (i = 0; i < classes; i++) {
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

/* Fit @classifier to @count @examples, and free them. */
static void fit(struct zd_classifier *classifier, struct example *examples,
		size_t count)
{
	double *weight = (double *)&weights;
	u64 seed = 0;
	size_t i;

	classes = classifier->classes;
	for (i = 0; i < (ZD_FEATURES + classes) * ZD_HIDDEN_UNITS; i++)
		weight[i] = ((double)zd_random(&seed) / U32_MAX - 0.5) / 2;
	for (i = 0; i < STEPS; i++)
		descend(&examples[zd_random(&seed) % count],
			FIRST_RATE * (STEPS - i) / STEPS);
	free(examples);

	round_weights((s16 *)classifier->hidden, (double *)weights.hidden,
		      ZD_HIDDEN_UNITS * ZD_FEATURES);
	round_weights((s16 *)classifier->output, (double *)weights.output,
		      classes * ZD_HIDDEN_UNITS);
}

/* An example for each trial, whose sizes are the costs of the first classes. */
static struct example *list_examples(struct trials trials)
{
	struct example *examples =
		zeroed_array(trials.count, sizeof(*examples));
	size_t i, w;

	for (i = 0; i < trials.count; i++) {
		zd_extract_features(examples[i].features,
				    trial_block(&trials.pages[i]));
		for (w = 0; w < ZD_WIDTHS; w++)
			examples[i].costs[w] = trials.pages[i].sizes[w];
	}
	return examples;
}

static double cost_with_time(u32 class, u32 size)
{
	return size + BYTES_PER_US * (decode_times[class].fixed +
				      decode_times[class].per_byte * size);
}

void train_page_classifier(const struct corpus *corpus)
{
	struct trials rans = fit_rans_tables(corpus),
		      fast = fit_fast_tables(corpus);
	struct example *examples = list_examples(rans);
	size_t class, i, w;

	for (i = 0; i < rans.count; i++) {
		double *costs = examples[i].costs;

		for (w = 0; w < ZD_WIDTHS; w++)
			costs[w] = cost_with_time(w, costs[w]);
		for (class = ZD_WIDTHS; class < ZD_MAX_CLASSES; class ++) {
			u32 width = zd_class_width(class),
			    size = fast.pages[i].sizes[width / 4];

			if (!zd_suits_fast_words(examples[i].features, width))
				costs[class] = costs[width / 4];
			else if (size > zd_fast_words_limit(TRAIN_PAGE_SIZE))
				costs[class] = costs[width / 4] + RETRY_COST;
			else
				costs[class] = cost_with_time(class, size);
		}
	}
	zd_rans_classifier.classes = ZD_MAX_CLASSES;
	fit(&zd_rans_classifier, examples, rans.count);
}

void train_fast_classifier(const struct corpus *corpus)
{
	struct trials trials = fit_fast_tables(corpus);

	zd_fast_classifier.classes = ZD_WIDTHS;
	fit(&zd_fast_classifier, list_examples(trials), trials.count);
}
