// SPDX-License-Identifier: GPL-2.0-only
/* dp-flip: see Documentation/format/dp-flip.rst. */
#include "../../common/bit_stream.h"
#include "../../options.h"
#include "flip_cut.h"

static size_t dp_flip_scratch_size(u32 block_size)
{
	return block_size * sizeof(u16) + zd_flip_cut_scratch_size();
}

static void trace_cut(const struct zd_block *block,
		      const struct zd_flip_cut *cut)
{
	u32 i;

	for (i = 0; i < cut->count; i++) {
		u16 segment = cut->segments[i];
		const u8 fields[] = { zd_flip_len(segment),
				      zd_flip_width(segment),
				      !!zd_flip_mask(segment) };

		zd_trace(block, "length, width, flip", fields,
			 ARRAY_SIZE(fields));
	}
	zd_trace_number(block, "bits", cut->bits);
}

static enum zd_method dp_flip_encode(struct zd_block *block)
{
	struct zd_flip_cut cut = { .segments = block->scratch +
					       zd_flip_cut_scratch_size() };
	struct zd_bit_writer writer = { .next = block->coded };
	const u8 *in = block->plain;
	u32 i, left;

	zd_flip_cut(&cut, in, block->len, block->scratch);
	if (zd_tracing(block))
		trace_cut(block, &cut);
	block->coded_len = DIV_ROUND_UP(cut.bits, 8);
	if (block->coded_len >= block->len)
		return ZD_METHOD_STORED;

	for (i = 0; i < cut.count; i++) {
		u16 segment = cut.segments[i];

		zd_put_bits(&writer, segment, ZD_FLIP_HEADER_BITS);
		for (left = zd_flip_len(segment); left; left--)
			zd_put_bits(&writer, *in++ ^ zd_flip_mask(segment),
				    zd_flip_width(segment));
	}
	return ZD_METHOD_DP_FLIP;
}

static int dp_flip_decode(const struct zd_block *block, enum zd_method method)
{
	struct zd_bit_reader reader = { .start = block->coded };
	u8 *out = block->plain, *end = out + block->len;

	if (method != ZD_METHOD_DP_FLIP)
		return -EINVAL;

	while (out < end) {
		u16 segment = zd_take_bits(&reader, ZD_FLIP_HEADER_BITS);
		u32 len = zd_flip_len(segment), width = zd_flip_width(segment);

		if (!len || len > end - out ||
		    reader.position + len * width > 8 * block->coded_len)
			return -EINVAL;
		while (len--)
			*out++ = zd_take_bits(&reader, width) ^
				 zd_flip_mask(segment);
	}
	return zd_bytes_taken(&reader) == block->coded_len ? 0 : -EINVAL;
}

const struct zdense_codec zd_dp_flip_codec = {
	.name = "dp-flip",
	.scratch_size = dp_flip_scratch_size,
	.encode = dp_flip_encode,
	.decode = dp_flip_decode,
};
