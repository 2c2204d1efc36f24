/* SPDX-License-Identifier: GPL-2.0-only */
/* Blocks for the cases that call a page codec's stages without the framing. */
#ifndef ZD_TEST_BLOCKS_H
#define ZD_TEST_BLOCKS_H

#include "../fixture.h"

struct zd_block zd_test_block(struct kunit *test,
			      const struct zdense_codec *codec, u32 longest);
void zd_test_fill(struct zd_block *block, u32 len, enum zd_shape shape,
		  u64 seed);

#endif /* ZD_TEST_BLOCKS_H */
