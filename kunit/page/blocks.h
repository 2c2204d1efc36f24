/* SPDX-License-Identifier: GPL-2.0-only */
/* Blocks for the cases that call a page codec's stages without the framing. */
#ifndef ZD_TEST_BLOCKS_H
#define ZD_TEST_BLOCKS_H

#include "../fixture.h"

struct zd_block zd_test_block(struct kunit *test,
			      const struct zdense_codec *codec, u32 longest);
void zd_test_fill(struct zd_block *block, u32 len, enum zd_shape shape,
		  u64 seed);

/* No check may fail between these two, as that could sleep or end the case. */
static inline void zd_test_claim(bool vector)
{
	if (vector)
		zd_vector_begin(&zd_test_vector_state);
}

static inline void zd_test_release(bool vector)
{
	if (vector)
		zd_vector_end(&zd_test_vector_state);
}

#endif /* ZD_TEST_BLOCKS_H */
