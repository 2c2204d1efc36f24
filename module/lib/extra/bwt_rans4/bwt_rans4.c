// SPDX-License-Identifier: GPL-2.0-only
/* bwt-rans4: see Documentation/format/bwt-rans4.rst. */
#include "../../bwt/bwt.h"
#include "../../options.h"
#include "binary_rans.h"
#include "nibble_mtf.h"

/*
 * A longer block is coded as two halves. That keeps the sort within 65536
 * nibbles, and a page's workspace within 64 KiB.
 */
#define MAX_WHOLE_LEN 2816

static u32 first_part_len(u32 len)
{
	return len > MAX_WHOLE_LEN ? DIV_ROUND_UP(len, 2) : len;
}

static size_t nibbles_size(u32 len)
{
	return ALIGN(2 * len + ZD_SUFFIX_SORT_PAD, 64);
}

static size_t bwt_rans4_scratch_size(u32 block_size)
{
	u32 len = max_t(u32, block_size / 2, MAX_WHOLE_LEN);

	return nibbles_size(len) + ZD_BWT_SCRATCH(2 * len);
}

/* Return: false if the stream has grown as long as the block. */
static bool encode_part(const struct zd_block *block, const u8 *plain, u32 len,
			struct zd_bit_writer *writer)
{
	u8 *nibbles = block->scratch, *column;
	struct zd_binary_rans coder;
	struct zd_bwt_index index;
	u32 count = 2 * len, i;

	for (i = 0; i < len; i++) {
		nibbles[2 * i] = plain[i] >> 4;
		nibbles[2 * i + 1] = plain[i] & 0xf;
	}
	memset(nibbles + count, 0, ZD_SUFFIX_SORT_PAD);
	zd_trace(block, "nibbles", nibbles, count);

	column = zd_bwt(nibbles, count, &index, nibbles + nibbles_size(len));
	zd_trace(block, "bwt", column, count);
	zd_trace_number(block, "marker row", index.rank[0] + 1);
	zd_nibble_mtf_encode(column, count);
	zd_trace(block, "mtf", column, count);

	if (!zd_binary_rans_encode(&coder, column, count, writer,
				   block->coded + block->len))
		return false;
	zd_trace_number(block, "zero bits", coder.zeros);
	zd_trace_number(block, "final state", coder.state);
	zd_put_bits(writer, index.rank[0], fls(count - 1));
	return true;
}

static enum zd_method bwt_rans4_encode(struct zd_block *block)
{
	struct zd_bit_writer writer = { .next = block->coded };
	u32 first = first_part_len(block->len), second = block->len - first;

	if (!encode_part(block, block->plain, first, &writer) ||
	    (second &&
	     !encode_part(block, block->plain + first, second, &writer)))
		return ZD_METHOD_STORED;

	/* The decoder starts from this bit. */
	zd_put_bits(&writer, 1, 1);
	block->coded_len = zd_bits_end(&writer) - block->coded;
	return block->coded_len < block->len ? ZD_METHOD_BWT_RANS4 :
					       ZD_METHOD_STORED;
}

static bool decode_part(struct zd_bit_reader *reader, u8 *plain, u32 len,
			void *scratch)
{
	u8 *column = scratch, *nibbles = column + nibbles_size(len);
	struct zd_bwt_index index;
	u32 count = 2 * len, i;

	if (reader->position < fls(count - 1))
		return false;
	index.rank[0] = zd_take_bits_backwards(reader, fls(count - 1));
	if (index.rank[0] >= count ||
	    !zd_binary_rans_decode(reader, column, count))
		return false;

	zd_nibble_mtf_decode(column, count);
	zd_bwt_inverse(column, count, &index, 1, nibbles,
		       nibbles + nibbles_size(len));
	for (i = 0; i < len; i++)
		plain[i] = nibbles[2 * i] << 4 | nibbles[2 * i + 1];
	return true;
}

static int bwt_rans4_decode(const struct zd_block *block, enum zd_method method)
{
	u32 first = first_part_len(block->len), second = block->len - first;
	struct zd_bit_reader reader = { .start = block->coded };
	u8 last = block->coded[block->coded_len - 1];

	if (method != ZD_METHOD_BWT_RANS4 || !last)
		return -EINVAL;
	reader.position = 8 * (block->coded_len - 1) + __fls(last);

	if ((second && !decode_part(&reader, block->plain + first, second,
				    block->scratch)) ||
	    !decode_part(&reader, block->plain, first, block->scratch))
		return -EINVAL;
	return reader.position ? -EINVAL : 0;
}

const struct zdense_codec zd_bwt_rans4_codec = {
	.name = "bwt-rans4",
	.scratch_size = bwt_rans4_scratch_size,
	.encode = bwt_rans4_encode,
	.decode = bwt_rans4_decode,
};
