/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs the real encoder of zdense and zdense-max on a page of the corpus. */
#ifndef PAGE_TRIAL_H
#define PAGE_TRIAL_H

#include "../../module/lib/codec/plan.h"
#include "train.h"

/* The page as a block. Valid until the next call. */
const struct zd_block *trial_block(const struct program *program, size_t page);

/* Return: the size by @plan, or the page's size if that is no smaller. */
u32 trial_size(const struct zd_block *block, const struct zd_plan *plan);

#endif /* PAGE_TRIAL_H */
