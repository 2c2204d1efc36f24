// SPDX-License-Identifier: GPL-2.0-only
/*
 * csn2: see Documentation/format/csn2.rst. A block is cut into pieces, and a
 * sample of each tells which forms to try.
 */
#include "../options.h"
#include "csn2.h"
#include "csn2_piece.h"

#define FORM_BITS 2

/* In a shorter piece samples would coincide, and trying every form is cheap. */
#define MIN_SAMPLED_LEN 512

/* Of the 32 words in a sample. */
#define FEW_REPEATS 8
#define MANY_REPEATS 20

enum form {
	FORM_RAW,
	FORM_ARRAY,
	FORM_RECORDS,
	FORM_DECIMAL
};

struct scratch {
	union {
		struct zd_fields fields;
		struct {
			u32 values[ZD_CSN2_PIECE + ZD_CSN_SLACK];
			struct zd_decimal decimal;
		};
	};
	u8 second_try[ZD_CSN2_PIECE + ZD_BLOCK_PAD];
};

size_t zd_csn2_scratch_size(u32 block_size)
{
	return sizeof(struct scratch);
}

static u32 piece_len(const struct zd_block *block, u32 pos)
{
	return min_t(u32, block->len - pos, ZD_CSN2_PIECE);
}

u32 zd_csn2_estimate(const struct zd_block *block)
{
	struct zd_csn2_sample sample;
	u32 bytes = 0, pos;

	for (pos = 0; pos < block->len; pos += ZD_CSN2_PIECE) {
		zd_csn2_sample(&sample, block->plain + pos,
			       piece_len(block, pos));
		bytes += sample.bytes;
	}
	return bytes;
}

/**
 * struct piece - a piece on its way through the encoder
 * @block: the block that it is part of
 * @plain: its bytes
 * @len: their number
 * @sample: what a sample of them says
 * @coded: where it goes
 * @size: its size there in the best form so far
 * @placed: there is such a form; if not, @size is one more than the room
 */
struct piece {
	const struct zd_block *block;
	const u8 *plain;
	u32 len;
	struct zd_csn2_sample sample;
	u8 *coded;
	u32 size;
	bool placed;
};

/* Code the piece in @form, and keep that if it is the smallest so far. */
static void try_form(struct piece *piece, enum form form)
{
	static const char *const names[] = {
		[FORM_ARRAY] = "bytes to try as an array",
		[FORM_RECORDS] = "bytes to try as records",
		[FORM_DECIMAL] = "bytes to try as decimal text",
	};
	struct scratch *scratch = piece->block->scratch;
	u8 *to = piece->placed ? scratch->second_try : piece->coded;
	struct zd_csn2_output out = { .bits.next = to,
				      .end = to + piece->size - 1,
				      .block = piece->block };
	bool fits;

	zd_trace_number(piece->block, names[form], piece->len);
	zd_put_bits(&out.bits, form, FORM_BITS);
	if (form == FORM_ARRAY)
		fits = zd_csn2_put_array(&out, piece->plain, piece->len,
					 piece->sample.element_size,
					 scratch->values);
	else if (form == FORM_RECORDS)
		fits = zd_csn2_put_records(&out, piece->plain, piece->len,
					   &scratch->fields);
	else
		fits = zd_csn2_put_decimal(&out, piece->plain, piece->len,
					   &scratch->decimal, scratch->values);
	if (!fits)
		return;

	piece->size = zd_bits_end(&out.bits) - to;
	if (piece->placed)
		memcpy(piece->coded, to, piece->size);
	piece->placed = true;
	zd_trace_number(piece->block, "bytes in this form", piece->size);
}

/*
 * An array has few repeats, unless its range is tiny, and shrinks well. Loud
 * sound shrinks less, but little else looks like 2-byte elements.
 */
static bool seems_array(const struct zd_csn2_sample *sample, u32 len)
{
	if (sample->repeats > FEW_REPEATS)
		return sample->repeats <= MANY_REPEATS &&
		       sample->bytes <= len / 8;
	return sample->bytes <=
	       (sample->element_size == 2 ? len - len / 8 : len / 2);
}

/*
 * Records shrink only if many fields share their upper bits. In noise, 118 give
 * or take 9 of a piece's fields have the upper 12 bits of an earlier one.
 */
static bool is_noise(const struct piece *piece)
{
	struct scratch *scratch = piece->block->scratch;
	u8 *seen = scratch->second_try;
	u32 shared = 0, pos;

	if (piece->len < ZD_CSN2_PIECE || piece->sample.repeats ||
	    piece->sample.bytes < piece->len - piece->len / 32)
		return false;
	static_assert(sizeof(scratch->second_try) >= BIT(12));
	memset(seen, 0, BIT(12));
	for (pos = 0; pos < ZD_CSN2_PIECE; pos += 4) {
		u32 upper = get_unaligned_le32(piece->plain + pos) >> 20;

		shared += seen[upper];
		seen[upper] = 1;
	}
	return shared < 160;
}

/* Return: the number of tokens parsed, which is what the time goes with. */
static u32 try_decimal(struct piece *piece)
{
	const struct scratch *scratch = piece->block->scratch;

	if (!zd_csn2_seems_decimal(piece->plain, piece->len))
		return 0;
	try_form(piece, FORM_DECIMAL);
	return scratch->decimal.token_count;
}

/* At most two forms of a long piece are coded in full, which bounds the time. */
static void try_forms(struct piece *piece)
{
	const struct zd_csn2_sample *sample = &piece->sample;
	u32 len = piece->len, tokens = try_decimal(piece);

	if (len < MIN_SAMPLED_LEN) {
		try_form(piece, FORM_ARRAY);
		try_form(piece, FORM_RECORDS);
	} else if (piece->placed) {
		/*
		 * Text that repeats in a pattern may do better as records. With
		 * many short integers, parsing them has used up the time for
		 * that trial.
		 */
		if (sample->repeats > FEW_REPEATS && tokens <= len / 3 + 1)
			try_form(piece, FORM_RECORDS);
	} else if (tokens > len / 8) {
		try_form(piece, FORM_RECORDS);
	} else if (seems_array(sample, len)) {
		try_form(piece, FORM_ARRAY);
		if (piece->size > sample->bytes + sample->bytes / 4)
			try_form(piece, FORM_RECORDS);
	} else {
		try_form(piece, FORM_RECORDS);

		/* A sample that is all one value says nothing of the rest. */
		if (sample->bytes > len / 64 &&
		    sample->bytes < min(piece->size, len - len / 32))
			try_form(piece, FORM_ARRAY);
	}
}

/* Return: the size of the piece at @pos, or 0 if that is over @room. */
static u32 put_piece(const struct zd_block *block, u32 pos, u8 *to, u32 room)
{
	u32 len = piece_len(block, pos);
	struct piece piece = { .block = block,
			       .plain = block->plain + pos,
			       .len = len,
			       .coded = to,
			       .size = min(room, len) + 1 };

	zd_csn2_sample(&piece.sample, piece.plain, len);
	if (!is_noise(&piece))
		try_forms(&piece);
	if (piece.placed)
		return piece.size;
	if (len >= room)
		return 0;
	*to = FORM_RAW;
	memcpy(to + 1, piece.plain, len);
	return 1 + len;
}

enum zd_method zd_csn2_encode(struct zd_block *block)
{
	u32 written = 0, pos, size;

	for (pos = 0; pos < block->len; pos += ZD_CSN2_PIECE) {
		size = put_piece(block, pos, block->coded + written,
				 block->len - 1 - written);
		if (!size)
			return ZD_METHOD_STORED;
		written += size;
	}
	block->coded_len = written;
	return ZD_METHOD_CSN2;
}

static bool take_piece(struct zd_csn2_input *in, const struct zd_block *block,
		       u32 pos)
{
	u32 form = zd_csn2_take_bits(in, FORM_BITS),
	    len = piece_len(block, pos);
	struct scratch *scratch = block->scratch;
	u8 *piece = block->plain + pos;

	if (form == FORM_ARRAY)
		return zd_csn2_take_array(in, piece, len, scratch->values);
	if (form == FORM_RECORDS)
		return zd_csn2_take_records(in, piece, len, &scratch->fields,
					    block->vector);
	if (form == FORM_DECIMAL)
		return zd_csn2_take_decimal(in, piece, len, &scratch->decimal,
					    scratch->values);
	if (len >= in->len)
		return false;
	memcpy(piece, in->bits.start + 1, len);
	in->bits.position += 8 * len;
	return true;
}

int zd_csn2_decode(const struct zd_block *block, enum zd_method method)
{
	u32 taken = 0, pos;

	if (method != ZD_METHOD_CSN2)
		return -EINVAL;
	/*@ loop unroll 1; */
	for (pos = 0; pos < block->len; pos += ZD_CSN2_PIECE) {
		struct zd_csn2_input in = { { .start = block->coded + taken },
					    block->coded_len - taken };

		if (!take_piece(&in, block, pos))
			return -EINVAL;
		taken += zd_bytes_taken(&in.bits);
	}
	return taken == block->coded_len ? 0 : -EINVAL;
}

const struct zdense_codec zd_csn2_codec = {
	.name = "csn2",
	.has_vector = true,
	.scratch_size = zd_csn2_scratch_size,
	.encode = zd_csn2_encode,
	.decode = zd_csn2_decode,
};
