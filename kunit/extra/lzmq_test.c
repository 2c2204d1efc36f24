// SPDX-License-Identifier: GPL-2.0-only
/* The MQ coder, the parser of lzmq, and its parameters. */
#include "../../module/lib/extra/lzmq/golomb_lz.h"
#include "../../module/lib/extra/lzmq/mq.h"
#include "../fixture.h"

static int use_lzmq(struct kunit *test)
{
	return zd_fixture_init_with(test, &zd_lzmq_codec);
}

/* ITU-T T.88, H.2. */
static const u8 t88_plain[] = {
	0x00, 0x02, 0x00, 0x51, 0x00, 0x00, 0x00, 0xc0, 0x03, 0x52, 0x87,
	0x2a, 0xaa, 0xaa, 0xaa, 0xaa, 0x82, 0xc0, 0x20, 0x00, 0xfc, 0xd7,
	0x9e, 0xf6, 0xbf, 0x7f, 0xed, 0x90, 0x4f, 0x46, 0xa3, 0xbf,
};

static const u8 t88_coded[] = {
	0x84, 0xc7, 0x3b, 0xfc, 0xe1, 0xa1, 0x43, 0x04, 0x02, 0x20,
	0x00, 0x00, 0x41, 0x0d, 0xbb, 0x86, 0xf4, 0x31, 0x7f, 0xff,
	0x88, 0xff, 0x37, 0x47, 0x1a, 0xdb, 0x6a, 0xdf, 0xff, 0xac,
};

static bool bit_at(const u8 *bytes, u32 index)
{
	return bytes[index / 8] >> (7 - index % 8) & 1;
}

static u32 encode_bits(const u8 *bits, u32 count, u8 *out, u32 capacity)
{
	struct zd_mq_encoder mq;
	u8 context = 0;
	u32 i;

	zd_mq_start_encoder(&mq, out, capacity);
	for (i = 0; i < count; i++)
		zd_mq_put(&mq, &context, bit_at(bits, i));
	return zd_mq_finish(&mq);
}

static bool decodes_to(const u8 *in, u32 len, const u8 *bits, u32 count)
{
	struct zd_mq_decoder mq;
	u8 context = 0;
	u32 i;

	zd_mq_start_decoder(&mq, in, len);
	for (i = 0; i < count; i++)
		if (zd_mq_take(&mq, &context) != bit_at(bits, i))
			return false;
	return true;
}

static void the_t88_test_sequence(struct kunit *test)
{
	u8 *out = zd_fixture_alloc(test, sizeof(t88_coded));

	KUNIT_EXPECT_EQ(test,
			encode_bits(t88_plain, 256, out, sizeof(t88_coded)),
			sizeof(t88_coded));
	KUNIT_EXPECT_MEMEQ(test, out, t88_coded, sizeof(t88_coded));
	KUNIT_EXPECT_TRUE(test, decodes_to(t88_coded, sizeof(t88_coded),
					   t88_plain, 256));

	out[10] = 0x55;
	KUNIT_EXPECT_EQ(test, encode_bits(t88_plain, 256, out, 10),
			sizeof(t88_coded));
	KUNIT_EXPECT_EQ(test, out[10], 0x55);
}

/* Enough streams for carries into 0xff, and for every way to end. */
static void streams_decode_without_their_marker(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 turn, len, i, thinning;
	u64 seed = 1;

	for (turn = 0; turn < 2000; turn++) {
		for (i = 0; i < 64; i++) {
			fixture->plain[i] = zd_random(&seed);
			for (thinning = turn % 7; thinning; thinning--)
				fixture->plain[i] &= zd_random(&seed);
		}
		len = encode_bits(fixture->plain, turn % 512, fixture->coded,
				  PAGE);
		KUNIT_ASSERT_EQ(test,
				get_unaligned_le16(fixture->coded + len - 2),
				0xacff);
		KUNIT_ASSERT_TRUE(test, decodes_to(fixture->coded,
						   len - ZD_MQ_MARKER_SIZE,
						   fixture->plain, turn % 512));
	}
}

static struct zd_golomb_parse parse(struct kunit *test, u32 len, u32 gap)
{
	const struct zd_golomb_rule papers_rule = { 620, 10, 6, gap };
	struct zd_fixture *fixture = test->priv;
	struct zd_golomb_parse lists = {
		.offsets = zd_fixture_alloc(test, 2 * len),
		.lengths = zd_fixture_alloc(test, 2 * len),
		.flags = zd_fixture_alloc(test, len),
		.literals = zd_fixture_alloc(test, len),
	};

	memset(fixture->plain + len, 0, 8);
	zd_golomb_parse(&lists, &papers_rule, fixture->plain, len,
			zd_fixture_alloc(test, zd_golomb_scratch_size(len)));
	return lists;
}

/* Return: the last offset, if @len bytes come again after @distance. */
static u32 offset_of_repeat(struct kunit *test, u32 distance, u32 len)
{
	u8 *text = ((struct zd_fixture *)test->priv)->plain;
	struct zd_golomb_parse lists;

	memset(text, '.', distance);
	memcpy(text, "abcd", len);
	memcpy(text + distance, "abcd", len);
	lists = parse(test, distance + len, 0);
	return lists.offsets[lists.token_count - 1];
}

/* Three bytes may cost 18.6 bits, and four 24.8; the nearest match costs 18. */
static void a_match_must_be_worth_its_golomb_codes(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, offset_of_repeat(test, 1023, 3), 1023);
	KUNIT_EXPECT_EQ(test, offset_of_repeat(test, 1024, 3), 0);
	KUNIT_EXPECT_EQ(test, offset_of_repeat(test, 7167, 4), 7167);
	KUNIT_EXPECT_EQ(test, offset_of_repeat(test, 7168, 4), 0);
}

static void the_longest_then_the_nearest_wins(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	struct zd_golomb_parse lists;

	memcpy(fixture->plain, "abcd1abcd2abc3abcd", 18);
	lists = parse(test, 18, 0);
	KUNIT_ASSERT_EQ(test, lists.match_count, 3);
	KUNIT_EXPECT_EQ(test, lists.offsets[lists.token_count - 1], 9);
	KUNIT_EXPECT_EQ(test, lists.lengths[2] + ZD_GOLOMB_MIN_MATCH, 4);
}

static void predicted_bytes_become_flags(struct kunit *test)
{
	static const u8 flags[] = { 1, 1, 0 };
	struct zd_fixture *fixture = test->priv;
	struct zd_golomb_parse lists;

	memcpy(fixture->plain, "x1x2x3x4y5", 10);
	lists = parse(test, 10, 2);
	KUNIT_ASSERT_EQ(test, lists.flag_count, sizeof(flags));
	KUNIT_EXPECT_MEMEQ(test, lists.flags, flags, sizeof(flags));
	KUNIT_ASSERT_EQ(test, lists.literal_count, 8);
	KUNIT_EXPECT_MEMEQ(test, lists.literals, "x1x234y5", 8);
}

static int compress_with(struct zd_fixture *fixture, const char *name,
			 u32 value)
{
	const struct zdense_setting setting = { name, value };
	int err;

	fixture->options.settings = &setting;
	fixture->options.setting_count = 1;
	fixture->coded_len = 2 * PAGE;
	err = zd_fixture_compress(fixture, PAGE, fixture->coded,
				  &fixture->coded_len);
	fixture->options = (struct zdense_options){};
	return err;
}

static void parameters_work_to_their_limits(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	const struct zdense_param *param;
	size_t i;

	zd_sample_fill(fixture->plain, PAGE, ZD_SAMPLE_RECORDS, 2);
	for (i = 0; (param = zdense_param_at(fixture->codec, i)); i++) {
		KUNIT_ASSERT_EQ(test,
				compress_with(fixture, param->name, param->min),
				0);
		zd_fixture_expect_decodes(fixture, PAGE);
		KUNIT_ASSERT_EQ(test,
				compress_with(fixture, param->name, param->max),
				0);
		zd_fixture_expect_decodes(fixture, PAGE);
		KUNIT_ASSERT_EQ(
			test,
			compress_with(fixture, param->name, param->preset), 0);
		zd_fixture_expect_same_stream(fixture, PAGE);
		KUNIT_EXPECT_EQ(test,
				compress_with(fixture, param->name,
					      param->min - 1),
				-EINVAL);
		KUNIT_EXPECT_EQ(test,
				compress_with(fixture, param->name,
					      param->max + 1),
				-EINVAL);
	}
	KUNIT_EXPECT_EQ(test, i, 4);
	KUNIT_EXPECT_EQ(test, compress_with(fixture, "beta", 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, compress_with(fixture, NULL, 1), -EINVAL);

	fixture->options.setting_count = 1;
	KUNIT_EXPECT_EQ(test,
			zd_fixture_compress(fixture, PAGE, fixture->coded,
					    &fixture->coded_len),
			-EINVAL);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_t88_test_sequence),
	KUNIT_CASE(streams_decode_without_their_marker),
	KUNIT_CASE(a_match_must_be_worth_its_golomb_codes),
	KUNIT_CASE(the_longest_then_the_nearest_wins),
	KUNIT_CASE(predicted_bytes_become_flags),
	KUNIT_CASE(parameters_work_to_their_limits),
	{}
};

static struct kunit_suite lzmq_suite = {
	.name = "zdense-lzmq",
	.init = use_lzmq,
	.test_cases = cases,
};

kunit_test_suite(lzmq_suite);
