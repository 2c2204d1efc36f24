// SPDX-License-Identifier: GPL-2.0-only
/* zdense and zdense-max: every plan by both codings, and how one is chosen. */
#include "../../module/lib/page/mixer/mixer_coder.h"
#include "../../module/lib/page/choice.h"
#include "../../module/lib/page/decode.h"
#include "../../module/lib/page/rans/rans_coder.h"
#include "blocks.h"

#define LONGEST PAGE

static struct zd_block make_block(struct kunit *test)
{
	return zd_test_block(test, &zd_zdense_max_codec, LONGEST);
}

static enum zd_method encode(struct zd_block *block, const struct zd_plan *plan,
			     bool use_mixer)
{
	struct zd_rans_hints hints;
	enum zd_method method;

	zd_test_claim(block->vector);
	if (use_mixer) {
		block->coded_len = zd_mixer_coder_encode(block, plan);
		method = block->coded_len ? zd_mixer_coder_method(plan) :
					    ZD_METHOD_STORED;
	} else {
		method = zd_rans_coder_encode(block, plan, &hints);
	}
	zd_test_release(block->vector);
	return method;
}

static int decode(const struct zd_block *block, enum zd_method method)
{
	int err;

	zd_test_claim(block->vector);
	err = zd_page_decode(block, method);
	zd_test_release(block->vector);
	return err;
}

/*
 * Return: whether the block shrank. @other must get the same bytes; of the two
 * blocks, one uses vector code where there is any.
 */
static bool round_trip(struct kunit *test, struct zd_block *block,
		       struct zd_block *other, const struct zd_plan *plan,
		       bool use_mixer)
{
	enum zd_method method = encode(block, plan, use_mixer);
	u32 len = block->coded_len;

	other->len = block->len;
	memcpy(other->plain, block->plain, block->len + ZD_BLOCK_PAD);
	KUNIT_ASSERT_EQ(test, encode(other, plan, use_mixer), method);
	if (method == ZD_METHOD_STORED)
		return false;
	KUNIT_ASSERT_EQ(test, other->coded_len, len);
	KUNIT_ASSERT_EQ(test, memcmp(other->coded, block->coded, len), 0);

	memset(other->coded + len, 0, ZD_BLOCK_PAD);
	memset(other->plain, 0xa5, block->len + ZD_BLOCK_PAD);
	KUNIT_ASSERT_EQ(test, decode(other, method), 0);
	KUNIT_ASSERT_EQ(test, memcmp(other->plain, block->plain, block->len),
			0);
	return true;
}

/* The encoders would never choose most of these plans for these inputs. */
static void any_plan_codes_any_block(struct kunit *test)
{
	struct zd_block block = make_block(test), other = make_block(test);
	u32 shrunk = 0, i;
	u64 seed = 4;

	for (i = 0; i < 600; i++) {
		struct zd_plan plan = { .width = 4 * (i % 3) };

		plan.stride = zd_random(&seed) % ZD_MAX_STRIDE + 1;
		plan.printable = zd_random(&seed) % 9 + 1;
		block.vector = i / 6 % 2 && zd_vector_usable();
		other.vector = !block.vector && zd_vector_usable();
		zd_test_fill(&block,
			     zd_random(&seed) % (i % 7 ? 700 : LONGEST) + 1,
			     zd_random(&seed) % ZD_SHAPES, i);
		shrunk += round_trip(test, &block, &other, &plan, i / 3 % 2);
	}
	KUNIT_EXPECT_GT(test, shrunk, 300);
}

static void each_kind_of_word_is_found(struct kunit *test)
{
	static const struct {
		u64 word;
		u8 kind;
	} rows[] = {
		{ 0x7f1234567000, ZD_WORD_DIGITS + ZD_BASE_ZERO },
		{ 0, ZD_WORD_ZERO },
		{ 0x6867666564636261, ZD_WORD_TEXT },
		{ 0x7f1234567040, ZD_WORD_DIGITS + ZD_BASE_ABOVE },
		{ 0x40, ZD_WORD_ABOVE_STEP },
		{ 0x40, ZD_WORD_FOLLOW },
		{ 0x7f1234567080, ZD_WORD_LINEAR },
		{ 0x40, ZD_WORD_ABOVE },
		{ 0x7f1234567000, ZD_WORD_REPEAT },
	};
	const struct zd_plan plan = { 8, 3, ZD_USUAL_PRINTABLE };
	struct zd_block block = make_block(test);
	struct zd_parse parse;
	u32 i;

	block.len = 8 * ARRAY_SIZE(rows);
	for (i = 0; i < ARRAY_SIZE(rows); i++)
		zd_set_word(block.plain, i, 8, rows[i].word);
	zd_parse_words(&parse, &block, &plan);
	for (i = 0; i < ARRAY_SIZE(rows); i++)
		KUNIT_EXPECT_EQ_MSG(test, parse.words.kinds[i], rows[i].kind,
				    "word %u", i);
	KUNIT_EXPECT_EQ(test, parse.words.reference_count, 1);
	KUNIT_EXPECT_EQ(test, parse.words.references[0], 1);
	KUNIT_EXPECT_EQ(test, parse.words.text_len, 8);
	KUNIT_EXPECT_EQ(test, memcmp(parse.words.text, "abcdefgh", 8), 0);
}

/* Records of a pointer and two small numbers, wherever the heap lies. */
static void fill_records(struct zd_block *block, u64 heap)
{
	u64 seed = 1;
	u32 i;

	block->len = 4096;
	for (i = 0; i < block->len / 8; i++)
		zd_set_word(block->plain, i, 8,
			    i % 3 ? zd_random(&seed) % 4 :
				    heap + 16 * (zd_random(&seed) % 4096));
}

static void the_record_length_is_found(struct kunit *test)
{
	struct zd_block block = make_block(test);
	u32 width, stride, i;
	u64 seed = 2;

	/* Each field points into a region of its own. */
	block.len = 4096;
	for (width = 4; width <= 8; width *= 2) {
		for (stride = 1; stride <= ZD_MAX_STRIDE; stride++) {
			for (i = 0; i < block.len / width; i++)
				zd_set_word(block.plain, i, width,
					    (i % stride + 1) << 24 |
						    zd_random(&seed) % 4096);
			KUNIT_EXPECT_EQ(test,
					zd_plan_for_width(&block, width,
							  ZD_RANS_STRIDE_SAMPLE)
						.stride,
					stride);
		}
	}
}

static void the_address_layout_hardly_matters(struct kunit *test)
{
	static const u64 heaps[] = { 0xaaaad0de0000, 0x7ad0de0000,
				     0xb400007ad0de0000, 0xffff8880d0de0000 };
	struct zd_block block = make_block(test);
	u32 usual, i;

	fill_records(&block, 0x55d0c0de0000);
	KUNIT_EXPECT_EQ(test, (u8)zd_zdense_codec.encode(&block),
			ZD_METHOD_WORDS);
	usual = block.coded_len;
	for (i = 0; i < ARRAY_SIZE(heaps); i++) {
		fill_records(&block, heaps[i]);
		KUNIT_EXPECT_NE(test, (u8)zd_zdense_codec.encode(&block),
				ZD_METHOD_STORED);
		KUNIT_EXPECT_LE(test, block.coded_len, usual + usual / 16);
	}
}

static void zdense_picks_the_method_that_suits(struct kunit *test)
{
	static const u8 rows[][2] = {
		{ ZD_SHAPE_HEAP_64, ZD_METHOD_WORDS },
		{ ZD_SHAPE_PROSE, ZD_METHOD_MATCHES },
		{ ZD_SAMPLE_READINGS, ZD_METHOD_CSN2 },
		{ ZD_SAMPLE_NOISE, ZD_METHOD_STORED },
	};
	struct zd_block block = make_block(test);
	u32 i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		zd_test_fill(&block, 4096, rows[i][0], 1);
		KUNIT_EXPECT_EQ(test, (u8)zd_zdense_codec.encode(&block),
				rows[i][1]);
	}
}

/* The fast words' codes do not fit these, whatever the classifier makes of them. */
static void scattered_bytes_do_not_suit_fast_words(struct kunit *test)
{
	struct zd_block block = make_block(test);
	u32 suited = 0, round, i;
	u8 features[ZD_FEATURES];
	u64 seed = 3;

	block.len = 4096;
	for (round = 0; round < 40; round++) {
		for (i = 0; i < block.len; i++)
			block.plain[i] =
				zd_random(&seed) % 20 ? 0 : zd_random(&seed);
		zd_extract_features(features, &block);
		suited += zd_suits_fast_words(features, 8);
	}
	KUNIT_EXPECT_LE(test, suited, 4);

	fill_records(&block, 0x55d0c0de0000);
	zd_extract_features(features, &block);
	KUNIT_EXPECT_TRUE(test, zd_suits_fast_words(features, 8));
}

static void zdense_opens_what_zdense_max_made(struct kunit *test)
{
	enum zd_shape shape;
	struct zd_fixture *fixture;

	zd_fixture_init_with(test, &zd_zdense_max_codec);
	fixture = test->priv;
	for (shape = 0; shape < ZD_SHAPES; shape++) {
		zd_shape_fill(fixture->plain, 4096, shape, 9);
		fixture->codec = &zd_zdense_max_codec;
		zd_fixture_set_block(fixture, 4096);
		zd_fixture_encode(fixture, 4096);
		fixture->codec = &zd_zdense_codec;
		zd_fixture_set_block(fixture, 4096);
		zd_fixture_expect_decodes(fixture, 4096);
	}
}

static void all_tables_fit_352_kib(struct kunit *test)
{
	KUNIT_EXPECT_LE(test, zd_zdense_max_codec.table_size(), 352 * 1024);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(any_plan_codes_any_block),
	KUNIT_CASE(each_kind_of_word_is_found),
	KUNIT_CASE(the_record_length_is_found),
	KUNIT_CASE(the_address_layout_hardly_matters),
	KUNIT_CASE(zdense_picks_the_method_that_suits),
	KUNIT_CASE(zdense_opens_what_zdense_max_made),
	KUNIT_CASE(scattered_bytes_do_not_suit_fast_words),
	KUNIT_CASE(all_tables_fit_352_kib),
	{},
};

static struct kunit_suite plan_suite = {
	.name = "zdense-plan",
	.test_cases = cases,
};

kunit_test_suite(plan_suite);
