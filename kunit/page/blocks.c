// SPDX-License-Identifier: GPL-2.0-only
/* Blocks for the cases that call a page codec's stages without the framing. */
#include "blocks.h"

static const struct zdense_options no_options;

static void *aligned_zeros(struct kunit *test, size_t size)
{
	u8 *memory = zd_fixture_alloc(test, size + ZD_BLOCK_ALIGN);

	return memset(PTR_ALIGN(memory, ZD_BLOCK_ALIGN), 0, size);
}

/* Return: an empty block for up to @longest bytes, a power of two. */
struct zd_block zd_test_block(struct kunit *test,
			      const struct zdense_codec *codec, u32 longest)
{
	size_t padded = longest + 2 * ZD_BLOCK_PAD;

	return (struct zd_block){
		.plain = aligned_zeros(test, padded) + ZD_BLOCK_PAD,
		.coded = aligned_zeros(test, padded) + ZD_BLOCK_PAD,
		.scratch = aligned_zeros(test, codec->scratch_size(longest)),
		.options = &no_options,
	};
}

/* Make the block an encoder's input. */
void zd_test_fill(struct zd_block *block, u32 len, enum zd_shape shape,
		  u64 seed)
{
	block->len = len;
	zd_shape_fill(block->plain, len, shape, seed);
	memset(block->plain + len, 0, ZD_BLOCK_PAD);
}
