/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The trainer compiles the coders with ZD_TRAINING, so that it can watch what
 * they code and refit their tables in place. That way it has no copy of a model
 * that could drift from the real one.
 */
#ifndef ZD_TRAINING_H
#define ZD_TRAINING_H

#include "../platform.h"

/* ZD_TABLE marks a trained table, and ZD_OBSERVE() a call into the trainer. */
#ifdef ZD_TRAINING
#define ZD_TABLE
#define ZD_OBSERVE(call) (call)
#else
#define ZD_TABLE const
#define ZD_OBSERVE(call) (0 ? (call) : (void)0)
#endif

#endif /* ZD_TRAINING_H */
