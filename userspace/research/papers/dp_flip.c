// SPDX-License-Identifier: GPL-2.0-only
/* Ding et al.: dp-flip with and without the flip, and against Huffman codes. */
#include "../../../module/lib/extra/dp_flip/flip_cut.h"
#include "papers.h"

#define INPUT_LEN 500
#define TRIALS 50

/* Table 1 of the paper, where it has a row for a share. */
static const struct {
	int percent;
	double flipped, plain;
} published[] = {
	{ 2, 394.00, 451.52 },	{ 10, 381.90, 433.86 },	 { 20, 364.10, 409.58 },
	{ 30, 345.18, 383.28 }, { 40, 327.22, 358.62 },	 { 50, 307.72, 333.66 },
	{ 60, 287.70, 307.72 }, { 70, 268.02, 282.18 },	 { 80, 249.40, 257.28 },
	{ 90, 227.22, 229.96 }, { 100, 202.10, 201.56 },
};

/* Runs of small values, else in equal shares of large and of any values. */
static void generate(u8 *input, int percent_small, int run_len, u64 *seed)
{
	int low = 0, high = 0, i;

	for (i = 0; i < INPUT_LEN; i++) {
		if (i % run_len == 0) {
			bool small = random_between(seed, 1, 100) <=
				     percent_small;

			low = !small && random_between(seed, 0, 1) ? 240 : 0;
			high = small ? 7 : U8_MAX;
		}
		input[i] = random_between(seed, low, high);
	}
}

static u32 cut_size(const u8 *input)
{
	void *scratch = xzalloc(zd_flip_cut_scratch_size());
	u16 segments[INPUT_LEN];
	struct zd_flip_cut cut = { .segments = segments };

	zd_flip_cut(&cut, input, INPUT_LEN, scratch);
	free(scratch);
	return DIV_ROUND_UP(cut.bits, 8);
}

/* The paper's baseline: the cheapest cut when headers have no bit for a flip. */
static u32 unflipped_size(const u8 *input)
{
	u32 bits[INPUT_LEN + 1] = {}, end, len;

	for (end = 1; end <= INPUT_LEN; end++) {
		u32 ones = 1;

		bits[end] = U32_MAX;
		for (len = 1; len <= end && len <= ZD_FLIP_MAX_LEN; len++) {
			u32 segment;

			ones |= input[end - len];
			segment = ZD_FLIP_HEADER_BITS - 1 + len * fls(ones);
			bits[end] = min(bits[end], bits[end - len] + segment);
		}
	}
	return DIV_ROUND_UP(bits[INPUT_LEN], 8);
}

static u32 take_lightest(u32 *weights, u32 *count)
{
	u32 lightest = 0, weight, i;

	for (i = 1; i < *count; i++)
		if (weights[i] < weights[lightest])
			lightest = i;
	weight = weights[lightest];
	weights[lightest] = weights[--*count];
	return weight;
}

/*
 * A Huffman code's bits are the sum of its inner nodes' weights. Its table is
 * a bit for each byte value, and four more for the length of each that occurs.
 */
static u32 huffman_size(const u8 *input, bool with_table)
{
	u32 weights[256] = {}, count = 0, bits, i;

	for (i = 0; i < INPUT_LEN; i++)
		weights[input[i]]++;
	for (i = 0; i < ARRAY_SIZE(weights); i++)
		if (weights[i])
			weights[count++] = weights[i];
	bits = with_table ? ARRAY_SIZE(weights) + 4 * count : 0;
	while (count > 1) {
		u32 joined = take_lightest(weights, &count);

		joined += take_lightest(weights, &count);
		weights[count++] = joined;
		bits += joined;
	}
	return DIV_ROUND_UP(bits, 8);
}

static void sweep(int run_len, size_t row_step, const char *title)
{
	u8 input[INPUT_LEN];
	size_t row, trial;
	u64 seed = 1;

	table_row(
		"Small\tFlip\tNo flip\tHuffman\tNo table\tPaper: flip\tPaper: no flip");
	for (row = 0; row < ARRAY_SIZE(published); row += row_step) {
		double flipped = 0, plain = 0, huffman = 0, bare = 0;

		for (trial = 0; trial < TRIALS; trial++) {
			generate(input, published[row].percent, run_len, &seed);
			flipped += cut_size(input);
			plain += unflipped_size(input);
			huffman += huffman_size(input, true);
			bare += huffman_size(input, false);
		}
		table_row("%d%%\t%.0f\t%.0f\t%.0f\t%.0f\t%.0f\t%.0f",
			  published[row].percent, flipped / TRIALS,
			  plain / TRIALS, huffman / TRIALS, bare / TRIALS,
			  published[row].flipped, published[row].plain);
	}
	table_print(title);
}

void dp_flip_experiment(void)
{
	sweep(20, 1, "Mean bytes for 500 values, in runs of 20");
	sweep(1, 2, "Mean bytes for 500 values, each drawn alone");
}
