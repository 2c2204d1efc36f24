/* SPDX-License-Identifier: GPL-2.0-only */
/* An encoder's view of the caller's options: parameters and tracing. */
#ifndef ZD_OPTIONS_H
#define ZD_OPTIONS_H

#include "codec.h"

/* The value of @param for this block. The framing has checked its range. */
static inline u32 zd_setting(const struct zd_block *block,
			     const struct zdense_param *param)
{
	const struct zdense_options *options = block->options;
	u32 i = options->setting_count;

	while (i--)
		if (!strcmp(options->settings[i].name, param->name))
			return options->settings[i].value;
	return param->preset;
}

/*
 * Encoders trace between their stages, never inside a loop over the input.
 * Work that only a trace needs goes behind this test, and must not change the
 * stream.
 */
static inline bool zd_tracing(const struct zd_block *block)
{
	return unlikely(block->options->trace);
}

static inline void zd_trace_stage(const struct zd_block *block,
				  const char *name, const void *values,
				  u32 count, u32 value_size, bool is_signed,
				  bool is_text)
{
	if (zd_tracing(block)) {
		const struct zdense_stage stage = {
			name, values, count, value_size, is_signed, is_text,
		};

		/*@ calls any_trace; */
		block->options->trace(block->options->trace_arg, &stage);
	}
}

/* Report @count @values, an array of any integer type. */
#define zd_trace(block, name, values, count)                          \
	zd_trace_stage(block, name, values, count, sizeof(*(values)), \
		       (typeof(*(values)))U64_MAX < 1, false)

/* Report bytes that come from the input, such as a permutation of it. */
static inline void zd_trace_text(const struct zd_block *block, const char *name,
				 const u8 *text, u32 len)
{
	zd_trace_stage(block, name, text, len, 1, false, true);
}

static inline void zd_trace_number(const struct zd_block *block,
				   const char *name, u64 number)
{
	zd_trace(block, name, &number, 1);
}

#endif /* ZD_OPTIONS_H */
