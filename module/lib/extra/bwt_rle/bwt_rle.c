// SPDX-License-Identifier: GPL-2.0-only
/* bwt-rle: see Documentation/format/bwt-rle.rst. */
#include "../../options.h"
#include "rotations.h"
#include "run_pairs.h"
#include "shannon.h"

/**
 * struct scratch - the start of a block's scratch
 * @symbol_code: the code of the runs' symbols
 * @count_code: that of their counts
 * @column: the transform's last column; the sort's scratch follows it, and
 *	holds the pairs while the sort does not need it
 */
struct scratch {
	struct zd_shannon symbol_code;
	struct zd_shannon count_code;
	u8 column[] __aligned(8);
};

static size_t bwt_rle_scratch_size(u32 block_size)
{
	return sizeof(struct scratch) + block_size +
	       ZD_ROTATIONS_SCRATCH(block_size);
}

static u8 *sort_scratch(const struct zd_block *block)
{
	struct scratch *scratch = block->scratch;

	return scratch->column + ALIGN(block->len, 8);
}

static struct zd_run_pairs room_for_pairs(const struct zd_block *block)
{
	return (struct zd_run_pairs){
		.symbols = sort_scratch(block),
		.counts = sort_scratch(block) + block->len,
	};
}

static enum zd_method bwt_rle_encode(struct zd_block *block)
{
	struct zd_bit_writer writer = { .next = block->coded };
	struct zd_run_pairs pairs = room_for_pairs(block);
	struct scratch *scratch = block->scratch;
	struct zd_shannon *symbol_code = &scratch->symbol_code;
	struct zd_shannon *count_code = &scratch->count_code;
	u32 field_bits = fls(block->len - 1), row, table_bits;

	row = zd_sort_rotations(block->plain, block->len, scratch->column,
				sort_scratch(block));
	zd_trace_text(block, "bwt", scratch->column, block->len);
	zd_trace_number(block, "row", row);

	zd_to_run_pairs(&pairs, scratch->column, block->len);
	zd_trace_text(block, "run symbols", pairs.symbols, pairs.count);
	zd_trace(block, "run counts", pairs.counts, pairs.count);

	zd_shannon_fit(symbol_code, pairs.symbols, pairs.count);
	zd_shannon_fit(count_code, pairs.counts, pairs.count);
	table_bits = symbol_code->table_bits + count_code->table_bits;
	zd_trace_number(block, "bits of symbols", symbol_code->word_bits);
	zd_trace_number(block, "bits of counts", count_code->word_bits);
	zd_trace_number(block, "bits of tables", table_bits);

	block->coded_len = DIV_ROUND_UP(2 * field_bits + table_bits +
						symbol_code->word_bits +
						count_code->word_bits,
					8);
	if (block->coded_len >= block->len)
		return ZD_METHOD_STORED;
	zd_put_bits(&writer, row, field_bits);
	zd_put_bits(&writer, pairs.count - 1, field_bits);
	zd_shannon_put(&writer, symbol_code, pairs.symbols, pairs.count);
	zd_shannon_put(&writer, count_code, pairs.counts, pairs.count);
	return ZD_METHOD_BWT_RLE;
}

static int bwt_rle_decode(const struct zd_block *block, enum zd_method method)
{
	u32 field_bits = fls(block->len - 1), end = 8 * block->coded_len, row;
	struct zd_bit_reader reader = { .start = block->coded };
	struct zd_run_pairs pairs = room_for_pairs(block);
	struct scratch *scratch = block->scratch;

	if (method != ZD_METHOD_BWT_RLE)
		return -EINVAL;
	row = zd_take_bits(&reader, field_bits);
	pairs.count = zd_take_bits(&reader, field_bits) + 1;
	if (row >= block->len || pairs.count > block->len ||
	    !zd_shannon_take(&reader, end, &scratch->symbol_code, pairs.symbols,
			     pairs.count) ||
	    !zd_shannon_take(&reader, end, &scratch->count_code, pairs.counts,
			     pairs.count) ||
	    zd_bytes_taken(&reader) != block->coded_len ||
	    !zd_from_run_pairs(&pairs, scratch->column, block->len))
		return -EINVAL;

	zd_unsort_rotations(scratch->column, block->len, row, block->plain,
			    sort_scratch(block));
	return 0;
}

const struct zdense_codec zd_bwt_rle_codec = {
	.name = "bwt-rle",
	.scratch_size = bwt_rle_scratch_size,
	.encode = bwt_rle_encode,
	.decode = bwt_rle_decode,
};
