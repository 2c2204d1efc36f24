// SPDX-License-Identifier: GPL-2.0-only
/*
 * bwt-rans: Burrows-Wheeler transform, move-to-front and rANS, behind two
 * stages that shorten the input. See Documentation/format/bwt-rans.rst.
 */
#include "../options.h"
#include "bwt.h"
#include "bwt_rans.h"
#include "rank_model.h"
#include "repeats.h"
#include "word_filter.h"

/*
 * The slices' layouts, the count of repeats and the index. A repeat's own spans
 * are fewer than those of the bytes that it takes out of the column.
 */
#define HEADER_SPANS (2 * ZD_FILTER_MAX_SLICES + 3 + 2 * ZD_BWT_MAX_CURSORS)

/* So many entries of the index travel in the rANS stream's tail. */
#define TAIL_CURSORS 2

/**
 * struct parts - a block between the stages
 * @layouts: of the word filter
 * @repeats: what was taken out of the filtered text
 * @repeat_count: their number
 * @text: the filtered text, with or without its repeats
 * @kept_len: its length without them
 * @index: of the transform
 * @runs: its last column, after move-to-front
 * @stage: scratch for the stage that is running
 */
struct parts {
	struct zd_slice_layout layouts[ZD_FILTER_MAX_SLICES];
	struct zd_repeat *repeats;
	u32 repeat_count;
	u8 *text;
	u32 kept_len;
	struct zd_bwt_index index;
	struct zd_mtf_runs runs;
	void *stage;
};

static size_t repeats_size(u32 len)
{
	return ALIGN(ZD_MAX_REPEATS(len) * sizeof(struct zd_repeat), 64);
}

/* A text or a column, with the padding that any stage asks for. */
static size_t text_size(u32 len)
{
	return ALIGN(len + ZD_MTF_PAD, 64);
}

static size_t parts_size(u32 len)
{
	return repeats_size(len) + text_size(len) + ALIGN(ZD_MTF_SIZE(len), 64);
}

size_t zd_bwt_rans_decode_scratch_size(u32 block_size)
{
	return parts_size(block_size) +
	       max_t(size_t, ZD_FILTER_HISTORY,
		     ZD_BWT_INVERSE_SCRATCH(block_size));
}

size_t zd_bwt_rans_scratch_size(u32 block_size)
{
	/* The sort needs the most, but for the few spans of the header. */
	static_assert(ZD_FILTER_SCRATCH <= ZD_BWT_SCRATCH(ZDENSE_MIN_BLOCK));
	static_assert(ZD_REPEATS_SCRATCH(1) <=
		      ZD_BWT_SCRATCH(1) - ZD_BWT_SCRATCH(0));
	static_assert(sizeof(u32) *
			      (HEADER_SPANS + ZD_RUN_SPANS(ZDENSE_MAX_BLOCK)) <=
		      ZD_BWT_SCRATCH(ZDENSE_MAX_BLOCK));

	return parts_size(block_size) + ZD_BWT_SCRATCH(block_size);
}

static void lay_out(struct parts *parts, const struct zd_block *block)
{
	u8 *runs;

	parts->repeats = block->scratch;
	parts->text = block->scratch + repeats_size(block->len);
	runs = parts->text + text_size(block->len);
	zd_mtf_init(&parts->runs, block->len, runs);
	parts->stage = runs + ALIGN(ZD_MTF_SIZE(block->len), 64);
}

/*
 * Recognise random data before spending time on the sort: no earlier stage
 * shortened it, and its byte counts are as even as chance makes them. For
 * noise, chi-square is 255 give or take 23; strings that recur raise it in
 * proportion.
 */
static bool is_noise(const struct parts *parts, u32 block_len)
{
	u32 len = parts->kept_len, *counts = parts->stage, i;
	u64 squares = 0;

	if (len < 1024 || len < block_len - block_len / 64)
		return false;
	memset(counts, 0, 256 * sizeof(*counts));
	for (i = 0; i < len; i++)
		counts[parts->text[i]]++;
	for (i = 0; i < 256; i++)
		squares += (u64)counts[i] * counts[i];
	return 256 * squares < (u64)len * (len + 400 + len / 64);
}

static u32 *put_parts(u32 *spans, const struct parts *parts, u32 len)
{
	u32 i;

	for (i = 0; i < DIV_ROUND_UP(len, ZD_FILTER_SLICE); i++) {
		const struct zd_slice_layout *layout = &parts->layouts[i];

		spans = zd_put_field(spans, !!layout->width, 1);
		if (layout->width)
			spans = zd_put_field(spans,
					     (layout->stride - 1) * 2 +
						     layout->width / 8,
					     ZD_FILTER_STRIDE_BITS + 1);
	}
	spans = zd_put_number(spans, ZD_NUMBER_REPEAT_COUNT,
			      parts->repeat_count);
	for (i = 0; i < parts->repeat_count; i++) {
		const struct zd_repeat *repeat = &parts->repeats[i];

		spans = zd_put_number(spans, ZD_NUMBER_REPEAT_GAP, repeat->gap);
		spans = zd_put_number(spans, ZD_NUMBER_REPEAT_LEN, repeat->len);
		spans = zd_put_number(spans, ZD_NUMBER_REPEAT_DISTANCE,
				      repeat->distance);
	}
	spans = zd_put_runs(spans, &parts->runs, len);
	for (i = TAIL_CURSORS; i < zd_bwt_cursors(parts->kept_len); i++)
		spans = zd_put_field(spans, parts->index.rank[i],
				     fls(parts->kept_len - 1));
	return spans;
}

enum zd_method zd_bwt_rans_encode(struct zd_block *block)
{
	struct parts parts;
	struct zd_mtf_runs *runs = &parts.runs;
	u32 *spans, span_count;
	u8 *column;

	lay_out(&parts, block);
	parts.kept_len = zd_filter_words(block->plain, block->len,
					 parts.layouts, parts.text, parts.stage,
					 block->vector);
	zd_release_vector(block);
	zd_trace_text(block, "word filter", parts.text, parts.kept_len);
	parts.repeat_count = zd_remove_repeats(parts.text, &parts.kept_len,
					       parts.repeats, parts.stage);
	zd_trace_text(block, "without repeats", parts.text, parts.kept_len);
	if (is_noise(&parts, block->len)) {
		zd_claim_vector(block);
		return ZD_METHOD_STORED;
	}

	memset(parts.text + parts.kept_len, 0, ZD_SUFFIX_SORT_PAD);
	column = zd_bwt(parts.text, parts.kept_len, &parts.index, parts.stage);
	zd_claim_vector(block);
	zd_trace_text(block, "bwt", column, parts.kept_len);
	zd_trace_number(block, "marker row", parts.index.rank[0] + 1);

	zd_mtf_encode(column, parts.kept_len, runs, block->vector);
	zd_trace(block, "mtf tokens", runs->tokens, runs->token_count);
	zd_trace_text(block, "literals", runs->literals, runs->literal_count);
	zd_trace(block, "run lengths - 2", runs->lengths, runs->length_count);

	zd_release_vector(block);
	spans = parts.stage;
	span_count = put_parts(spans, &parts, block->len) - spans;
	block->coded_len = zd_rans_encode_with_tail(
		spans, span_count,
		parts.index.rank[0] | parts.index.rank[1] << 16, block->coded,
		block->len - 1);
	zd_claim_vector(block);
	return block->coded_len ? ZD_METHOD_BWT_RANS : ZD_METHOD_STORED;
}

static bool take_index(struct zd_rans_decoder *rans, struct zd_bwt_index *index,
		       u32 len)
{
	u32 tail, i;

	for (i = TAIL_CURSORS; i < zd_bwt_cursors(len); i++)
		index->rank[i] = zd_take_field(rans, fls(len - 1));
	if (!zd_rans_finished_with_tail(rans, &tail))
		return false;
	index->rank[0] = tail & U16_MAX;
	index->rank[1] = tail >> 16;
	for (i = 0; i < zd_bwt_cursors(len); i++)
		if (index->rank[i] >= len)
			return false;
	return true;
}

static bool take_parts(struct zd_rans_decoder *rans, struct parts *parts,
		       u32 len)
{
	u32 i;

	for (i = 0; i < DIV_ROUND_UP(len, ZD_FILTER_SLICE); i++) {
		struct zd_slice_layout *layout = &parts->layouts[i];

		layout->width = 0;
		if (zd_take_field(rans, 1)) {
			u32 bits =
				zd_take_field(rans, ZD_FILTER_STRIDE_BITS + 1);

			layout->width = bits & 1 ? 8 : 4;
			layout->stride = bits / 2 + 1;
		}
	}
	parts->repeat_count = zd_take_number(rans, ZD_NUMBER_REPEAT_COUNT);
	if (parts->repeat_count > ZD_MAX_REPEATS(len))
		return false;
	for (i = 0; i < parts->repeat_count; i++) {
		struct zd_repeat *repeat = &parts->repeats[i];

		repeat->gap = zd_take_number(rans, ZD_NUMBER_REPEAT_GAP);
		repeat->len = zd_take_number(rans, ZD_NUMBER_REPEAT_LEN);
		repeat->distance =
			zd_take_number(rans, ZD_NUMBER_REPEAT_DISTANCE);
	}
	parts->kept_len = zd_take_runs(rans, &parts->runs, len);
	return parts->kept_len &&
	       take_index(rans, &parts->index, parts->kept_len);
}

/* The vector unit is held for the one stage that uses it. */
static int decode(const struct zd_block *block)
{
	struct zd_rans_decoder rans;
	struct parts parts;
	u32 text_len;

	lay_out(&parts, block);
	zd_rans_start(&rans, block->coded, block->coded_len);
	if (!take_parts(&rans, &parts, block->len))
		return -EINVAL;

	/* The stages pass the data back and forth between two buffers. */
	zd_claim_vector(block);
	zd_mtf_decode(&parts.runs, parts.text, block->vector);
	zd_release_vector(block);
	zd_bwt_inverse(parts.text, parts.kept_len, &parts.index,
		       zd_bwt_cursors(parts.kept_len), block->plain,
		       parts.stage);
	text_len = zd_restore_repeats(block->plain, parts.kept_len,
				      parts.repeats, parts.repeat_count,
				      parts.text, block->len);
	memset(parts.text + text_len, 0, ZD_FILTER_PAD);
	if (!text_len)
		return -EINVAL;
	return zd_unfilter_words(parts.text, text_len, parts.layouts,
				 block->plain, block->len, parts.stage);
}

int zd_bwt_rans_decode(const struct zd_block *block, enum zd_method method)
{
	int err;

	if (method != ZD_METHOD_BWT_RANS)
		return -EINVAL;
	zd_release_vector(block);
	err = decode(block);
	zd_claim_vector(block);
	return err;
}

size_t zd_bwt_rans_table_size(void)
{
	return sizeof(zd_token_starts) + sizeof(zd_token_lookup) +
	       sizeof(zd_literal_starts) + sizeof(zd_literal_lookup) +
	       sizeof(zd_number_starts) + sizeof(zd_number_lookup);
}

const struct zdense_codec zd_bwt_rans_codec = {
	.name = "bwt-rans",
	.has_vector = true,
	.table_size = zd_bwt_rans_table_size,
	.scratch_size = zd_bwt_rans_scratch_size,
	.encode = zd_bwt_rans_encode,
	.decode = zd_bwt_rans_decode,
};
