// SPDX-License-Identifier: GPL-2.0-only
/* zdense-fast's two methods, on plans and payloads that it would never choose. */
#include "../../module/lib/page/fast/fast_coder.h"
#include "../../module/lib/page/fast/fast_words.h"
#include "blocks.h"

#define MASK(index, mask, unused) mask,
static const u8 masks[] = { ZD_EACH_FAST_MASK(MASK, 0) };

static struct zd_block make_block(struct kunit *test)
{
	return zd_test_block(test, &zd_zdense_fast_codec, ZDENSE_MAX_BLOCK);
}

static void the_covering_mask_is_the_smallest(struct kunit *test)
{
	u32 needed, i;

	for (needed = 0; needed < 256; needed++) {
		u32 index = zd_covering_mask[needed ^ 0xff];

		KUNIT_ASSERT_TRUE(test, index >= ZD_NO_DIGITS &&
						index < ZD_FAST_MASKS);
		KUNIT_EXPECT_EQ(test, needed & ~masks[index], 0);
		/* Words of 4 bytes have no code words for the wider ones. */
		KUNIT_EXPECT_EQ(test, masks[index] > 0x0f, needed > 0x0f);
		for (i = 0; i < ZD_FAST_MASKS; i++)
			if (!(needed & ~masks[i]))
				KUNIT_EXPECT_LE(test, hweight32(masks[index]),
						hweight32(masks[i]));
	}
}

static void the_parts_of_a_mask_make_it_up(struct kunit *test)
{
	u32 i, place;

	for (i = 0; i < ZD_FAST_MASKS; i++) {
		const struct zd_fast_mask *mask = &zd_fast_masks[i];
		u64 bytes = 0;

		for (place = 0; place < 8; place++)
			bytes |= masks[i] & BIT(place) ? 0xffULL << 8 * place :
							 0;
		KUNIT_EXPECT_EQ(test,
				0xff * (mask->lows + mask->top_factor) +
					mask->middle_bytes *
						mask->middle_factor,
				bytes);
		KUNIT_EXPECT_EQ(test, mask->lows + mask->middles + mask->tops,
				hweight32(masks[i]));
		KUNIT_EXPECT_EQ(test, mask->top_factor,
				(u64)mask->tops << mask->top_shift);
		KUNIT_EXPECT_EQ(test, mask->middle_factor,
				BIT_ULL(mask->middle_shift));
		KUNIT_EXPECT_LE(test, mask->narrow_middles, 2);
		if (masks[i] <= 0x0f)
			KUNIT_EXPECT_EQ(test, mask->narrow_middles,
					mask->middles);
	}
}

static void soil(const struct zd_block *block, u8 dirt)
{
	memset(block->scratch, dirt, zd_fast_scratch_size(block->len));
}

static enum zd_method encode(struct zd_block *block, const struct zd_plan *plan,
			     bool vector)
{
	enum zd_method method;

	block->vector = vector && zd_vector_usable();
	soil(block, vector ? 0xff : 0x03);
	memset(block->coded, vector, block->len + ZD_BLOCK_PAD);
	zd_test_claim(block->vector);
	method = zd_fast_encode(block, plan);
	zd_test_release(block->vector);
	return method;
}

static int decode(struct zd_block *block, enum zd_method method, bool vector)
{
	int err;

	block->vector = vector && zd_vector_usable();
	soil(block, vector ? 0x7f : 0xff);
	memset(block->coded + block->coded_len, 0, ZD_BLOCK_PAD);
	memset(block->plain, 0xa5, block->len + ZD_BLOCK_PAD);
	zd_test_claim(block->vector);
	err = zd_fast_decode(block, method);
	zd_test_release(block->vector);
	return err;
}

static void expect_decodes(struct kunit *test, struct zd_block *block,
			   enum zd_method method, const u8 *plain)
{
	u32 vector;

	for (vector = 0; vector <= zd_vector_usable(); vector++) {
		KUNIT_ASSERT_EQ_MSG(test, decode(block, method, vector), 0,
				    "length %u", block->len);
		KUNIT_ASSERT_EQ_MSG(test,
				    memcmp(block->plain, plain, block->len), 0,
				    "length %u", block->len);
	}
}

static void any_plan_codes_any_block(struct kunit *test)
{
	struct zd_block block = make_block(test), other = make_block(test);
	u32 uses[ZD_METHOD_FAST_SEQUENCES + 1] = {}, turn;
	u64 seed = 1;

	for (turn = 0; turn < 1500; turn++) {
		struct zd_plan plan = { .width = 4 * (zd_random(&seed) % 3) };
		u32 len = turn % 10 ? turn : zd_random(&seed) % 9000 + 1;
		enum zd_method method;

		plan.stride = zd_random(&seed) % ZD_MAX_STRIDE + 1;
		plan.printable = zd_random(&seed) % 9 + 1;
		len = turn % 100 == 1 ? ZDENSE_MAX_BLOCK - turn / 100 : len;
		zd_test_fill(&block, len, zd_random(&seed) % ZD_SHAPES, turn);
		other.len = len;
		memcpy(other.plain, block.plain, len + ZD_BLOCK_PAD);

		method = encode(&block, &plan, false);
		KUNIT_ASSERT_EQ(test, encode(&other, &plan, true), method);
		uses[method]++;
		if (method == ZD_METHOD_STORED)
			continue;
		KUNIT_ASSERT_LT(test, block.coded_len, len);
		KUNIT_ASSERT_EQ(test, other.coded_len, block.coded_len);
		KUNIT_ASSERT_EQ(
			test, memcmp(other.coded, block.coded, block.coded_len),
			0);
		expect_decodes(test, &other, method, block.plain);
	}
	KUNIT_EXPECT_GT(test, uses[ZD_METHOD_FAST_WORDS], 300);
	KUNIT_EXPECT_GT(test, uses[ZD_METHOD_FAST_SEQUENCES], 300);
}

/**
 * struct forgery - a payload that is made from arrays, with no parser
 * @block: gets the payload
 * @writer: writes it
 * @arena: memory for its arrays
 * @plain: what it stands for
 * @seed: the state of zd_random()
 */
struct forgery {
	struct zd_block block;
	struct zd_huffman_writer writer;
	struct zd_arena arena;
	u8 *plain;
	u64 seed;
};

static struct forgery *make_forgery(struct kunit *test)
{
	struct forgery *f = zd_fixture_alloc(test, sizeof(*f));
	struct zd_block spare = make_block(test);

	*f = (struct forgery){ .block = make_block(test),
			       .arena.base = spare.scratch,
			       .plain = spare.plain };
	return f;
}

static void start_forgery(struct forgery *f, u32 len)
{
	f->block.len = len;
	f->arena.used = ZD_ARENA_ALIGN;
	f->writer = (struct zd_huffman_writer){
		.raw.next = f->block.coded,
		.limit = f->block.coded + len,
	};
}

static void end_forgery(struct kunit *test, struct forgery *f)
{
	u8 *end = zd_huffman_end(&f->writer);

	KUNIT_ASSERT_NOT_NULL_MSG(test, end, "length %u", f->block.len);
	f->block.coded_len = end - f->block.coded;
}

/*
 * Put @len bytes, as four literals and then as many matches as can be, each with
 * a new offset; or else as literals alone.
 */
static void put_sequences(struct forgery *f, u8 *bytes, u32 len, bool matches)
{
	struct zd_sequences s = { .len = len };
	u32 pos = 0, i;

	zd_sequences_alloc(&s, &f->arena, len);
	s.count = matches ? len / ZD_MIN_SEQUENCE - 1 : 0;
	s.offset_count = s.count;
	s.literal_count = len - ZD_MIN_SEQUENCE * s.count;
	for (i = 0; i < s.literal_count; i++)
		s.literals[i] = "etaoin s"[zd_random(&f->seed) % 8];
	for (; pos < 4; pos++)
		bytes[pos] = s.literals[pos];
	for (i = 0; i < s.count; i++) {
		s.tokens[i] = BIT(ZD_NEW_OFFSET_SHIFT) + (i ? 0 : 4);
		s.offsets[i] = zd_random(&f->seed) % min(pos, 40U);
		do
			bytes[pos] = bytes[pos - 1 - s.offsets[i]];
		while (++pos % ZD_MIN_SEQUENCE);
	}
	memcpy(bytes + pos, s.literals + 4, len - pos);
	zd_sequences_put(&f->writer, &s);
}

/*
 * Put words of 4 bytes, with a stride of 1. After @text_words of text, each has
 * a token of its own, a distance, a low digit and a top one.
 */
static void put_words(struct forgery *f, u32 text_words, bool matches)
{
	u32 count = zd_word_count(f->block.len, 4), n = count - text_words, i;
	u8 *changes = zd_arena_alloc(&f->arena, count / 8 + 1);
	u8 *tokens = zd_arena_alloc(&f->arena, count);
	u8 *digits = zd_arena_alloc(&f->arena, n + 1);
	u8 *symbols = zd_arena_alloc(&f->arena, n + 4);
	u16 *distances = zd_arena_alloc(&f->arena, sizeof(u16) * (n + 4));

	memset(changes, 0xff, count / 8);
	changes[count / 8] = BIT(count % 8) - 1;
	memset(tokens, ZD_WORD_TEXT, text_words);
	memset(tokens + text_words, 4 * ZD_FIRST_WITH_TOP + ZD_BASE_NOVEL, n);
	digits[n] = 1;
	for (i = 0; i < n; i++) {
		digits[i] = zd_random(&f->seed) % 3 - 1;
		distances[i] = zd_random(&f->seed) % 8;
	}
	zd_put_bits(&f->writer.raw, 0, 8);
	zd_huffman_put(&f->writer, ZD_CODE_CHANGES, changes,
		       DIV_ROUND_UP(count, 8));
	zd_huffman_put(&f->writer, ZD_CODE_WORDS4, tokens, count);
	zd_huffman_put(&f->writer, ZD_CODE_LOW_DIGITS, digits, n);
	zd_huffman_put(&f->writer, ZD_CODE_TOP_DIGITS, digits + 1, n);
	zd_huffman_put_numbers(&f->writer,
			       zd_reach_code(ZD_CODE_DISTANCES, f->block.len),
			       distances, n, symbols);
	if (text_words)
		put_sequences(f, f->plain, 4 * text_words, matches);

	for (i = 0; i < n; i++) {
		long source = (long)(text_words + i) - 1 - distances[i];

		zd_set_word(f->plain, text_words + i, 4,
			    zd_word_or_zero(f->plain, source, 4) +
				    (s8)digits[i] + 256 * (s8)digits[i + 1]);
	}
}

/*
 * The decoder's arrays lie side by side, so no sanitizer would see one overrun
 * the next. Fill each to its bound, at lengths that leave it little slack.
 */
static void the_fullest_arrays_do_not_collide(struct kunit *test)
{
	struct forgery *f = make_forgery(test);
	u32 turn, form;

	for (turn = 0; turn < 560; turn++) {
		u32 len = turn < 540 ?
				  505 + turn :
				  (ZDENSE_MIN_BLOCK << turn % 5) - turn % 4;

		for (form = 0; form < 5; form++) {
			start_forgery(f, len);
			if (form < 3)
				put_words(f,
					  form ? zd_max_fast_text(len) / 4 : 0,
					  form % 2);
			else
				put_sequences(f, f->plain, len, form % 2);
			end_forgery(test, f);
			expect_decodes(test, &f->block,
				       form < 3 ? ZD_METHOD_FAST_WORDS :
						  ZD_METHOD_FAST_SEQUENCES,
				       f->plain);
		}
	}
}

static void expect_refused(struct kunit *test, struct forgery *f)
{
	end_forgery(test, f);
	KUNIT_EXPECT_EQ(test, decode(&f->block, ZD_METHOD_FAST_WORDS, false),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, decode(&f->block, ZD_METHOD_FAST_WORDS, true),
			-EINVAL);
}

static void one_word_of_text_too_many_is_refused(struct kunit *test)
{
	struct forgery *f = make_forgery(test);
	u32 len;

	for (len = 1000; len <= 1024; len++) {
		start_forgery(f, len);
		put_words(f, zd_max_fast_text(len) / 4 + 1, len % 2);
		expect_refused(test, f);
	}
}

/* The first token has the mask with the most middle digits, and all take it over. */
static void middle_digits_beyond_the_payload_are_refused(struct kunit *test)
{
	const u32 count = ZDENSE_MAX_BLOCK / 8;
	struct forgery *f = make_forgery(test);
	u8 *zeros = f->arena.base + ZD_ARENA_ALIGN, *ones = zeros + count;
	u8 *token = ones + count, *changes = token + 1;
	u32 i;

	memset(ones, 1, count);
	*token = 4 * zd_covering_mask[0] + ZD_BASE_ZERO;
	*changes = 1;
	start_forgery(f, ZDENSE_MAX_BLOCK);
	zd_put_bits(&f->writer.raw, 1, 8);
	zd_huffman_put(&f->writer, ZD_CODE_CHANGES, changes, count / 8);
	zd_huffman_put(&f->writer, ZD_CODE_WORDS8, token, 1);
	zd_huffman_put(&f->writer, ZD_CODE_LOW_DIGITS, zeros, count);
	zd_huffman_put(&f->writer, ZD_CODE_TOP_DIGITS, ones, count);
	expect_refused(test, f);

	/* With those digits, the same arrays are valid. */
	memset(f->block.coded + 1, 0, 6 * count);
	f->writer.raw.next += 6 * count;
	end_forgery(test, f);
	for (i = 0; i < count; i++)
		zd_set_word(f->plain, i, 8, BIT_ULL(56));
	expect_decodes(test, &f->block, ZD_METHOD_FAST_WORDS, f->plain);
}

static void the_tables_fit_24_kib(struct kunit *test)
{
	KUNIT_EXPECT_LE(test, zdense_table_size(&zd_zdense_fast_codec),
			24 * 1024);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_covering_mask_is_the_smallest),
	KUNIT_CASE(the_parts_of_a_mask_make_it_up),
	KUNIT_CASE(any_plan_codes_any_block),
	KUNIT_CASE(the_fullest_arrays_do_not_collide),
	KUNIT_CASE(one_word_of_text_too_many_is_refused),
	KUNIT_CASE(middle_digits_beyond_the_payload_are_refused),
	KUNIT_CASE(the_tables_fit_24_kib),
	{},
};

static struct kunit_suite fast_suite = {
	.name = "zdense-fast",
	.test_cases = cases,
};

kunit_test_suite(fast_suite);
