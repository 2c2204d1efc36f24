/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs the real encoders of the page codecs on the pages of the corpus. */
#ifndef PAGE_TRIAL_H
#define PAGE_TRIAL_H

#include "../../../module/lib/page/choice.h"
#include "train.h"

/**
 * struct trial - one page, and how it fares with each width
 * @program: its program
 * @page: its number there
 * @plans: the likeliest plan for each width
 * @sizes: what the coder in training made of each
 * @best: the index of the smallest
 */
struct trial {
	const struct program *program;
	size_t page;
	struct zd_plan plans[ZD_WIDTHS];
	u32 sizes[ZD_WIDTHS];
	u32 best;
};

struct trials {
	struct trial *pages;
	size_t count;
};

/* A trial for each page of the corpus, with its plans. */
struct trials list_trials(const struct corpus *corpus, u32 stride_sample);

/* The page as a block. Valid until the next call. */
struct zd_block *trial_block(const struct trial *trial);

/* Code the page by the rANS coder and one of its plans. */
u32 rans_size(const struct trial *trial, u32 plan);

/* Fill in the sizes, by the rANS tables as they stand. */
void run_trial(struct trial *trial);

/* page_rans.c: fit the rANS methods' tables, once. Return: the trials by them. */
struct trials fit_rans_tables(const struct corpus *corpus);

/* page_fast.c: the same for the Huffman codes of zdense-fast. */
struct trials fit_fast_tables(const struct corpus *corpus);

#endif /* PAGE_TRIAL_H */
