/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The trainer compiles the coders of zdense and zdense-max with ZD_TRAINING, so
 * that it can watch what they code and refit their tables in place. That way
 * it has no copy of a model that could drift from the real one.
 */
#ifndef ZD_TRAINING_H
#define ZD_TRAINING_H

#include "../platform.h"

struct zd_mix_context;
struct zd_mix_inputs;

#ifdef ZD_TRAINING
#define ZD_TABLE

void zd_observe_byte(const u8 *table_of, u32 context, u32 symbol);
void zd_observe_kind(u32 width, u32 context, u32 kind);
void zd_observe_mix(const struct zd_mix_context *context,
		    const struct zd_mix_inputs *inputs, u32 surprise,
		    u32 symbol);
#else
#define ZD_TABLE const

static inline void zd_observe_byte(const u8 *table_of, u32 context, u32 symbol)
{
}

static inline void zd_observe_kind(u32 width, u32 context, u32 kind)
{
}

static inline void zd_observe_mix(const struct zd_mix_context *context,
				  const struct zd_mix_inputs *inputs,
				  u32 surprise, u32 symbol)
{
}
#endif

#endif /* ZD_TRAINING_H */
