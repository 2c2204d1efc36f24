// SPDX-License-Identifier: GPL-2.0-only
/* lzmq: see Documentation/format/lzmq.rst. */
#include "../../options.h"
#include "bit_planes.h"
#include "golomb_lz.h"

/* The offsets of the header's fields. */
enum {
	AT_TOKENS = 0,
	AT_LITERALS = 2,
	AT_OFFSET_PLANES = 4,
	AT_LENGTH_PLANES = 5,
	AT_GAP = 6,
	HEADER_SIZE = 7,
};

enum {
	ALPHA,
	K1,
	K2,
	GAP
};

/* The paper uses k1 = 10, but its own sweep is best at 12, and so is ours. */
static const struct zdense_param params[] = {
	[ALPHA] = { "alpha", 100, 6400, 620, 2 },
	[K1] = { "k1", 4, 16, 12, 0 },
	[K2] = { "k2", 0, 16, 6, 0 },
	[GAP] = { "gap", 0, U8_MAX, 4, 0 },
};

static size_t lzmq_scratch_size(u32 block_size)
{
	return 6 * block_size + zd_golomb_scratch_size(block_size);
}

/* Return: the scratch that the lists leave over. */
static void *lay_out(struct zd_golomb_parse *parse,
		     const struct zd_block *block)
{
	void *scratch = block->scratch;
	u32 len = block->len;

	*parse = (struct zd_golomb_parse){ .offsets = scratch,
					   .lengths = scratch + 2 * len,
					   .flags = scratch + 4 * len,
					   .literals = scratch + 5 * len };
	return scratch + 6 * len;
}

/* The low bits of an offset are noise, on which adapting only loses. */
static struct zd_magnitudes offset_list(const struct zd_golomb_parse *parse,
					const u8 *header)
{
	return (struct zd_magnitudes){ parse->offsets, parse->token_count,
				       header[AT_OFFSET_PLANES],
				       ZD_MQ_UNIFORM };
}

static struct zd_magnitudes length_list(const struct zd_golomb_parse *parse,
					const u8 *header)
{
	return (struct zd_magnitudes){ parse->lengths, parse->match_count,
				       header[AT_LENGTH_PLANES], 0 };
}

static u32 count_planes(const u16 *values, u32 count)
{
	u32 all = 0;

	while (count--)
		all |= values[count];
	return fls(all);
}

/*
 * Nearly all bytes are literals, and two of them are equal hardly more often
 * than by chance: the coder would spend its longest time to gain nothing.
 */
static bool hopeless(const struct zd_golomb_parse *parse, u32 len, u16 *counts)
{
	u32 count = parse->literal_count, i;
	u64 equal_pairs = 0;

	if (count < 1024 || count < len - len / 64)
		return false;
	memset(counts, 0, 256 * sizeof(*counts));
	for (i = 0; i < count; i++)
		equal_pairs += counts[parse->literals[i]]++;
	return 2 * 240 * equal_pairs < (u64)count * count;
}

static u32 put_lists(const struct zd_golomb_parse *parse, const u8 *header,
		     u8 *out, u32 capacity)
{
	struct zd_magnitudes offsets = offset_list(parse, header);
	struct zd_magnitudes lengths = length_list(parse, header);
	struct zd_mq_encoder mq;
	u8 contexts[2] = {};
	u32 i;

	zd_mq_start_encoder(&mq, out, capacity);
	zd_put_magnitudes(&mq, &offsets);
	zd_put_magnitudes(&mq, &lengths);
	zd_put_byte_planes(&mq, parse->literals, parse->literal_count);
	for (i = 0; i < parse->flag_count; i++)
		zd_mq_put(&mq, &contexts[i && parse->flags[i - 1]],
			  parse->flags[i]);
	return zd_mq_finish(&mq) - ZD_MQ_MARKER_SIZE;
}

static enum zd_method lzmq_encode(struct zd_block *block)
{
	const struct zd_golomb_rule rule = {
		.alpha = zd_setting(block, &params[ALPHA]),
		.k1 = zd_setting(block, &params[K1]),
		.k2 = zd_setting(block, &params[K2]),
		.gap = zd_setting(block, &params[GAP]),
	};
	struct zd_golomb_parse parse;
	void *spare = lay_out(&parse, block);
	u8 *header = block->coded;

	zd_golomb_parse(&parse, &rule, block->plain, block->len, spare);
	zd_trace(block, "offsets", parse.offsets, parse.token_count);
	zd_trace(block, "lengths - 3", parse.lengths, parse.match_count);
	zd_trace_text(block, "literals", parse.literals, parse.literal_count);
	zd_trace(block, "flags", parse.flags, parse.flag_count);
	if (block->len <= HEADER_SIZE || hopeless(&parse, block->len, spare))
		return ZD_METHOD_STORED;

	put_unaligned_le16(parse.token_count - 1, header + AT_TOKENS);
	put_unaligned_le16(parse.literal_count - 1, header + AT_LITERALS);
	header[AT_OFFSET_PLANES] =
		count_planes(parse.offsets, parse.token_count);
	header[AT_LENGTH_PLANES] =
		count_planes(parse.lengths, parse.match_count);
	header[AT_GAP] = rule.gap;
	block->coded_len = HEADER_SIZE + put_lists(&parse, header,
						   header + HEADER_SIZE,
						   block->len - HEADER_SIZE);
	return block->coded_len < block->len ? ZD_METHOD_LZMQ :
					       ZD_METHOD_STORED;
}

/* Flags come last, as only the text tells how many there are. */
static int rebuild(const struct zd_block *block,
		   const struct zd_golomb_parse *parse,
		   struct zd_mq_decoder *mq)
{
	u32 gap = block->coded[AT_GAP], pos = 0, matches = 0, literals = 0, i;
	u8 *text = block->plain, contexts[2] = {};
	bool flag = false;

	for (i = 0; i < parse->token_count; i++) {
		u32 offset = parse->offsets[i], len = 1;

		if (offset) {
			len = parse->lengths[matches++] + ZD_GOLOMB_MIN_MATCH;
		} else if (zd_gap_predicts(text, pos, gap)) {
			flag = zd_mq_take(mq, &contexts[flag]);
			offset = flag ? gap : 0;
		}
		if (offset > pos || len > block->len - pos)
			return -EINVAL;

		if (offset)
			for (; len; len--, pos++)
				text[pos] = text[pos - offset];
		else if (literals < parse->literal_count)
			text[pos++] = parse->literals[literals++];
		else
			return -EINVAL;
	}
	return pos == block->len && literals == parse->literal_count ? 0 :
								       -EINVAL;
}

static int lzmq_decode(const struct zd_block *block, enum zd_method method)
{
	const u8 *header = block->coded;
	struct zd_golomb_parse parse;
	struct zd_magnitudes list;
	struct zd_mq_decoder mq;
	u32 i;

	if (method != ZD_METHOD_LZMQ || block->coded_len <= HEADER_SIZE)
		return -EINVAL;
	lay_out(&parse, block);
	parse.token_count = get_unaligned_le16(header + AT_TOKENS) + 1;
	parse.literal_count = get_unaligned_le16(header + AT_LITERALS) + 1;
	if (parse.token_count > block->len ||
	    parse.literal_count > parse.token_count ||
	    header[AT_OFFSET_PLANES] > 16 || header[AT_LENGTH_PLANES] > 16)
		return -EINVAL;

	zd_mq_start_decoder(&mq, header + HEADER_SIZE,
			    block->coded_len - HEADER_SIZE);
	list = offset_list(&parse, header);
	zd_take_magnitudes(&mq, &list);
	for (i = 0; i < parse.token_count; i++)
		parse.match_count += !!parse.offsets[i];
	list = length_list(&parse, header);
	zd_take_magnitudes(&mq, &list);
	zd_take_byte_planes(&mq, parse.literals, parse.literal_count);
	return rebuild(block, &parse, &mq);
}

const struct zdense_codec zd_lzmq_codec = {
	.name = "lzmq",
	.params = params,
	.param_count = ARRAY_SIZE(params),
	.scratch_size = lzmq_scratch_size,
	.encode = lzmq_encode,
	.decode = lzmq_decode,
};
