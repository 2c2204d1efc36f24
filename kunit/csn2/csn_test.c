// SPDX-License-Identifier: GPL-2.0-only
/* CSN words, and the stages that csn2 puts before them. */
#include "../../module/lib/csn2/decimal.h"
#include "../../module/lib/csn2/fields.h"
#include "../../module/lib/csn2/trend.h"
#include "../fixture.h"
#include "csn1.h"

#define COUNT 1024

/**
 * struct lists - the buffers of a case
 * @values: the input
 * @decoded: what came back
 * @words: the stream
 */
struct lists {
	u32 values[COUNT];
	u32 decoded[COUNT + ZD_CSN_SLACK];
	u8 words[4 * COUNT + 16];
};

static int allocate_lists(struct kunit *test)
{
	test->priv = zd_fixture_alloc(test, sizeof(struct lists));
	return 0;
}

static struct zd_csn_range range_of(const u32 *values, u32 count)
{
	struct zd_csn_bounds bounds;

	zd_csn_measure(&bounds, values, count, values[0], false);
	return zd_csn2_range(&bounds, values[0]);
}

/* Return: the stream's length. One byte less must not do for either side. */
static u32 round_trip(struct kunit *test, const struct zd_csn_range *range,
		      const u32 *values, u32 count)
{
	struct lists *lists = test->priv;
	struct zd_bit_writer writer = { .next = lists->words }, fresh = writer;
	struct zd_bit_reader reader = { .start = lists->words };
	u32 len;

	KUNIT_ASSERT_TRUE(test, zd_csn_put(&writer, lists->words + 4 * COUNT,
					   range, values, count));
	len = zd_bits_end(&writer) - lists->words;
	KUNIT_ASSERT_TRUE(test, zd_csn_take(&reader, len, range, lists->decoded,
					    count));
	KUNIT_ASSERT_EQ(test, zd_bytes_taken(&reader), len);
	KUNIT_ASSERT_TRUE_MSG(test, !memcmp(lists->decoded, values, 4 * count),
			      "T %llu, %u values", zd_csn_radix(range), count);
	if (len) {
		reader.position = 0;
		KUNIT_ASSERT_FALSE(test, zd_csn_take(&reader, len - 1, range,
						     lists->decoded, count));
		KUNIT_ASSERT_FALSE(test,
				   zd_csn_put(&fresh, lists->words + len - 1,
					      range, values, count));
	}
	return len;
}

static void expect_word(struct kunit *test, const struct zd_csn_range *range,
			const u32 *values, u64 word)
{
	struct lists *lists = test->priv;

	KUNIT_EXPECT_EQ(test, zd_csn_number(range, values, 8), word);
	KUNIT_EXPECT_EQ(test, round_trip(test, range, values, 8), 6);
	KUNIT_EXPECT_EQ(test, get_unaligned_le64(lists->words), word);
}

static void csn1_example(struct kunit *test)
{
	static const u32 values[] = { 20, 53, 3, 58, 8, 17, 43, 1, 0 };
	struct zd_csn_range range;

	KUNIT_EXPECT_FALSE(test, zd_csn1_range(&range, values, 0));
	KUNIT_EXPECT_FALSE(test, zd_csn1_range(&range, values, 9));
	KUNIT_ASSERT_TRUE(test, zd_csn1_range(&range, values, 8));
	KUNIT_EXPECT_EQ(test, zd_csn_radix(&range), 59);
	expect_word(test, &range, values, 52011447263935ULL);
}

static void csn2_example(struct kunit *test)
{
	static const u32 values[] = { 20, 53, 3, 58, 8, 17, 43, 10 };
	struct zd_csn_range range = range_of(values, 8);

	KUNIT_EXPECT_EQ(test, range.low, 3);
	KUNIT_EXPECT_EQ(test, zd_csn_radix(&range), 57);
	expect_word(test, &range, values, 36938467677524ULL);
}

/* The least and greatest words are where a fraction is likeliest to be off. */
static void try_span(struct kunit *test, u32 span, u64 *seed)
{
	struct zd_csn_range range = { .low = zd_random(seed), .span = span };
	u32 digits = zd_csn_word_digits(&range), i;
	u32 count = 4 * digits + zd_random(seed) % digits;
	struct lists *lists = test->priv;

	for (i = 0; i < count; i++) {
		u32 any = (u64)zd_random(seed) * (span + 1ULL) >> 32;

		lists->values[i] = range.low + (i < digits     ? 0 :
						i < 2 * digits ? span :
								 any);
	}
	round_trip(test, &range, lists->values, count);
}

static void every_size_of_radix(struct kunit *test)
{
	u64 seed = 1;
	u32 span, bits;

	for (span = 0; span < 5000; span++)
		try_span(test, span, &seed);
	for (bits = 12; bits <= 32; bits++) {
		for (span = 0; span < 8; span++)
			try_span(test, BIT_ULL(bits) - 4 + span, &seed);
		for (span = 0; span < 200; span++)
			try_span(test, zd_random(&seed) >> (32 - bits), &seed);
	}
}

static void signed_wrapping_and_aligned_ranges(struct kunit *test)
{
	static const u32 lists[][3] = {
		{ 4, -4, 0 },
		{ 0x7ffffffc, 0x80000004, 0x80000000 },
		{ 0x1001, 0x1005, 0x1009 },
	};
	struct zd_csn_range range;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(lists); i++) {
		range = range_of(lists[i], 3);
		KUNIT_EXPECT_EQ(test, range.span, 2);
		KUNIT_EXPECT_EQ(test, range.shift, 2);
		KUNIT_EXPECT_EQ(test, round_trip(test, &range, lists[i], 3), 1);
	}
}

static void every_filter_restores_any_values(struct kunit *test)
{
	struct lists *lists = test->priv;
	struct zd_trend trend;
	u64 seed = 2;
	u32 i;

	for (trend.filter = 0; trend.filter < ZD_TREND_FILTERS;
	     trend.filter++) {
		trend.level = zd_random(&seed);
		trend.slope = zd_random(&seed);
		for (i = 0; i < COUNT; i++)
			lists->values[i] = zd_random(&seed) >> i % 32;
		memcpy(lists->decoded, lists->values, sizeof(lists->values));
		zd_trend_remove(&trend, lists->decoded, COUNT);
		zd_trend_restore(&trend, lists->decoded, COUNT);
		KUNIT_EXPECT_MEMEQ(test, lists->decoded, lists->values,
				   sizeof(lists->values));
	}
}

static void the_filter_suits_the_series(struct kunit *test)
{
	u32 *values = ((struct lists *)test->priv)->values, i;
	struct zd_trend trend;
	u64 seed = 3;

	for (i = 0; i < COUNT; i++)
		values[i] = zd_random(&seed) % 100;
	zd_trend_choose(&trend, values, COUNT, false);
	KUNIT_EXPECT_EQ(test, trend.filter, ZD_TREND_NONE);

	for (i = 1; i < COUNT; i++)
		values[i] += values[i - 1];
	zd_trend_choose(&trend, values, COUNT, false);
	KUNIT_EXPECT_EQ(test, trend.filter, ZD_TREND_FIRST_DIFFERENCE);

	for (i = 0; i < COUNT; i++)
		values[i] = 7 * i * i;
	zd_trend_choose(&trend, values, COUNT, false);
	KUNIT_EXPECT_EQ(test, trend.filter, ZD_TREND_SECOND_DIFFERENCE);

	for (i = 0; i < COUNT; i++)
		values[i] += zd_random(&seed) % 1000;
	zd_trend_choose(&trend, values, COUNT, false);
	KUNIT_EXPECT_GT(test, trend.filter, ZD_TREND_SECOND_DIFFERENCE);
}

/* An exception of each kind, and three fields that are none. */
static const u32 field_example[] = {
	0,	    0, 0x80000000, 0x41424344, 0x80000001, 0x41425344,
	0x80000001, 0, 0x41425345, 0x41426345, 0x41424344,
};

static struct zd_fields *sort_example(struct kunit *test, u8 **bytes)
{
	struct zd_fields *fields = zd_fixture_alloc(test, sizeof(*fields) + 32);
	size_t i;

	fields = (void *)PTR_ALIGN((u8 *)fields, 32);
	*bytes = memset(zd_fixture_alloc(test, 128), 0, 128) +
		 4 * ZD_FIRST_STRIDE;
	for (i = 0; i < ARRAY_SIZE(field_example); i++)
		put_unaligned_le32(field_example[i], *bytes + 4 * i);
	zd_fields_sort(fields, *bytes, ARRAY_SIZE(field_example), false);
	return fields;
}

static void fields_of_every_kind(struct kunit *test)
{
	static const u32 kinds[] = {
		ZD_FIELD_WHOLE,	     ZD_FIELD_TEXT,
		ZD_FIELD_NEAR,	     ZD_FIELD_FAR,
		ZD_FIELD_ZERO,	     ZD_FIELD_STRIDE_NEAR,
		ZD_FIELD_STRIDE_FAR, ZD_FIELD_STRIDE_EQUAL,
	};
	static const u32 strides[] = { 3, 1, 7 };
	struct zd_fields *fields;
	u8 *bytes;
	size_t i;

	fields = sort_example(test, &bytes);
	KUNIT_EXPECT_EQ(test, fields->exceptions[0], 0x7bc);
	KUNIT_EXPECT_MEMEQ(test, fields->kinds, kinds, sizeof(kinds));
	KUNIT_EXPECT_MEMEQ(test, fields->lists[ZD_LIST_STRIDES], strides,
			   sizeof(strides));

	memset(bytes, 0xaa, sizeof(field_example));
	zd_fields_count(fields);
	KUNIT_ASSERT_TRUE(test,
			  zd_fields_rebuild(fields, bytes,
					    ARRAY_SIZE(field_example), false));
	for (i = 0; i < ARRAY_SIZE(field_example); i++)
		KUNIT_EXPECT_EQ(test, get_unaligned_le32(bytes + 4 * i),
				field_example[i]);
}

static void a_stride_stays_within_the_fields(struct kunit *test)
{
	static const u32 strides[] = { 1, 12, 13, 0, 0x80000000, U32_MAX };
	struct zd_fields *fields;
	u8 *bytes;
	size_t i;

	/* The last stride is set by field 10. */
	for (i = 0; i < ARRAY_SIZE(strides); i++) {
		fields = sort_example(test, &bytes);
		fields->lists[ZD_LIST_STRIDES][2] = strides[i];
		KUNIT_EXPECT_EQ(test,
				zd_fields_rebuild(fields, bytes,
						  ARRAY_SIZE(field_example),
						  false),
				i < 2);
	}
}

/* Parse and print @len bytes at @text, which has room around them. */
static void parse_and_print(struct kunit *test, struct zd_decimal *list,
			    const u8 *text, u32 len)
{
	struct lists *lists = test->priv;
	u32 i;

	KUNIT_ASSERT_TRUE(test,
			  zd_decimal_parse(list, text, len, lists->decoded));
	for (i = 0; i < list->token_count; i++)
		lists->decoded[i] = list->token_shapes[i];
	KUNIT_ASSERT_FALSE(test, zd_decimal_print(list, lists->decoded,
						  lists->words, len - 1));
	KUNIT_ASSERT_FALSE(test, zd_decimal_print(list, lists->decoded,
						  lists->words, len + 1));
	KUNIT_ASSERT_TRUE(test, zd_decimal_print(list, lists->decoded,
						 lists->words, len));
	KUNIT_ASSERT_TRUE_MSG(test, !memcmp(lists->words, text, len), "%.*s",
			      (int)len, text);
}

static void decimal_tokens(struct kunit *test)
{
	static const char text[96] =
		"?007,-012,-0+9\r\n1700000000123456789 9999999999999999999 and so on";
	static const s64 numbers[] = {
		7, -12, 0, 9, 1700000000123456789, 999999999999999999, 9,
	};
	struct zd_decimal *list = zd_fixture_alloc(test, sizeof(*list));
	size_t i;

	parse_and_print(test, list, (const u8 *)text + 1, strlen(text + 1));
	KUNIT_ASSERT_EQ(test, list->number_count, ARRAY_SIZE(numbers));
	KUNIT_EXPECT_EQ(test, list->token_count, ARRAY_SIZE(numbers) + 2);
	for (i = 0; i < ARRAY_SIZE(numbers); i++)
		KUNIT_EXPECT_EQ(test,
				(s64)get_unaligned_le64(list->numbers + 8 * i),
				numbers[i]);
}

/* In "1 1 1 ... 1 ", the last space would be one token too many. */
static void decimal_tokens_stop_at_their_limit(struct kunit *test)
{
	const u32 len = 2 * ZD_DECIMAL_MAX_TOKENS;
	struct zd_decimal *list = zd_fixture_alloc(test, sizeof(*list));
	u32 *edges = zd_fixture_alloc(test, 2 * len * sizeof(*edges));
	u8 *text = zd_fixture_alloc(test, len + 2 * ZD_BLOCK_PAD);
	u32 i;

	for (i = 0; i < len + 2 * ZD_BLOCK_PAD; i++)
		text[i] = i % 2 ? ' ' : '1';
	text += ZD_BLOCK_PAD;
	KUNIT_EXPECT_TRUE(test, zd_decimal_parse(list, text, len - 1, edges));
	KUNIT_EXPECT_EQ(test, list->token_count, ZD_DECIMAL_MAX_TOKENS);
	KUNIT_EXPECT_FALSE(test, zd_decimal_parse(list, text, len, edges));
}

static void any_text_of_digits_comes_back(struct kunit *test)
{
	static const char letters[] = "0091-5 +\r\n/:\xb0\0";
	struct zd_decimal *list = zd_fixture_alloc(test, sizeof(*list));
	u8 *text = (u8 *)((struct lists *)test->priv)->values;
	u32 turn, i;
	u64 seed = 4;

	for (turn = 0; turn < 5000; turn++) {
		u32 kinds = 2 + turn % (sizeof(letters) - 2);

		for (i = 0; i < 80; i++)
			text[i] = letters[zd_random(&seed) % kinds];
		parse_and_print(test, list, text + 1,
				1 + zd_random(&seed) % 60);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(csn1_example),
	KUNIT_CASE(csn2_example),
	KUNIT_CASE(every_size_of_radix),
	KUNIT_CASE(signed_wrapping_and_aligned_ranges),
	KUNIT_CASE(every_filter_restores_any_values),
	KUNIT_CASE(the_filter_suits_the_series),
	KUNIT_CASE(fields_of_every_kind),
	KUNIT_CASE(a_stride_stays_within_the_fields),
	KUNIT_CASE(decimal_tokens),
	KUNIT_CASE(decimal_tokens_stop_at_their_limit),
	KUNIT_CASE(any_text_of_digits_comes_back),
	{}
};

static struct kunit_suite csn_suite = {
	.name = "zdense-csn",
	.init = allocate_lists,
	.test_cases = cases,
};

kunit_test_suite(csn_suite);
