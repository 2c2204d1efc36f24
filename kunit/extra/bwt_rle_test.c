// SPDX-License-Identifier: GPL-2.0-only
/* The stages of bwt-rle, with the paper's examples, and its stream. */
#include "../../module/lib/extra/bwt_rle/rotations.h"
#include "../../module/lib/extra/bwt_rle/run_pairs.h"
#include "../../module/lib/extra/bwt_rle/shannon.h"
#include "../fixture.h"

#define MAX_TEXT 64

static int init(struct kunit *test)
{
	return zd_fixture_init_with(test, &zd_bwt_rle_codec);
}

/* Leave the column in the fixture's coded buffer. Return: the row. */
static u32 sort_and_restore(struct zd_fixture *fixture, u32 len, void *scratch)
{
	u32 row =
		zd_sort_rotations(fixture->plain, len, fixture->coded, scratch);

	KUNIT_ASSERT_LT(fixture->test, row, len);
	zd_unsort_rotations(fixture->coded, len, row, fixture->spare, scratch);
	KUNIT_ASSERT_MEMEQ(fixture->test, fixture->spare, fixture->plain, len);
	return row;
}

static void expect_transform(struct kunit *test, const char *text,
			     const char *column, u32 row)
{
	struct zd_fixture *fixture = test->priv;
	u32 len = strlen(text);
	void *scratch = zd_fixture_alloc(test, ZD_ROTATIONS_SCRATCH(len));

	memcpy(fixture->plain, text, len);
	KUNIT_EXPECT_EQ(test, sort_and_restore(fixture, len, scratch), row);
	KUNIT_EXPECT_MEMEQ(test, fixture->coded, column, len);
}

static void the_papers_transforms(struct kunit *test)
{
	expect_transform(test, "MOUSE", "SEMUO", 1);
	expect_transform(test, "spatial tree structure",
			 "elipuerrtastute a scrt", 14);
}

/* Every text of up to 10 letters from two, which takes in the periodic ones. */
static void rotations_equal_a_plain_sort(struct kunit *test)
{
	void *scratch = zd_fixture_alloc(test, ZD_ROTATIONS_SCRATCH(MAX_TEXT));
	struct zd_fixture *fixture = test->priv;
	u8 *twice = fixture->plain;
	u32 code, i, k;

	for (code = 2; code < 2048; code++) {
		u32 len = fls(code) - 1;

		for (i = 0; i < 2 * len; i++)
			twice[i] = code >> i % len & 1;
		sort_and_restore(fixture, len, scratch);
		for (i = 0; i < len; i++) {
			u32 row = 0;

			for (k = 0; k < len; k++) {
				int order = memcmp(twice + k, twice + i, len);

				row += order < 0 || (!order && k < i);
			}
			KUNIT_ASSERT_EQ(test, fixture->coded[row],
					twice[i + len - 1]);
		}
	}
}

static void the_papers_run_pairs(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	struct zd_run_pairs pairs = { fixture->coded, fixture->spare };
	const u8 *text = (const u8 *)"aaaabbddde";

	zd_to_run_pairs(&pairs, text, 10);
	KUNIT_ASSERT_EQ(test, pairs.count, 4);
	KUNIT_EXPECT_MEMEQ(test, pairs.symbols, "abde", 4);
	KUNIT_EXPECT_MEMEQ(test, pairs.counts, "\4\2\3\1", 4);
	KUNIT_EXPECT_TRUE(test, zd_from_run_pairs(&pairs, fixture->plain, 10));
	KUNIT_EXPECT_MEMEQ(test, fixture->plain, text, 10);

	KUNIT_EXPECT_FALSE(test, zd_from_run_pairs(&pairs, fixture->plain, 9));
	KUNIT_EXPECT_FALSE(test, zd_from_run_pairs(&pairs, fixture->plain, 11));
	pairs.counts[3] = 0;
	KUNIT_EXPECT_FALSE(test, zd_from_run_pairs(&pairs, fixture->plain, 9));
}

static void long_runs_are_split(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	struct zd_run_pairs pairs = { fixture->coded, fixture->spare };

	memset(fixture->plain, 'x', 511);
	zd_to_run_pairs(&pairs, fixture->plain, 511);
	KUNIT_ASSERT_EQ(test, pairs.count, 3);
	KUNIT_EXPECT_MEMEQ(test, pairs.counts, "\xff\xff\1", 3);
}

static void expect_shannon_code(struct zd_fixture *fixture,
				struct zd_shannon *code, u32 count)
{
	struct zd_bit_writer writer = { .next = fixture->coded };
	struct zd_bit_reader reader = { .start = fixture->coded };
	struct kunit *test = fixture->test;
	u32 bits, i;

	zd_shannon_fit(code, fixture->plain, count);
	for (i = 0; i < 256; i++) {
		u32 scaled = code->counts[i] << code->lengths[i];

		KUNIT_ASSERT_TRUE(test, !scaled || (scaled >= count &&
						    scaled < 2 * count));
	}
	zd_shannon_put(&writer, code, fixture->plain, count);
	bits = 8 * (writer.next - fixture->coded) + writer.count;
	KUNIT_ASSERT_EQ(test, bits, code->table_bits + code->word_bits);

	KUNIT_ASSERT_FALSE(test, zd_shannon_take(&reader, bits - 1, code,
						 fixture->spare, count));
	reader.position = 0;
	KUNIT_ASSERT_TRUE(test, zd_shannon_take(&reader, bits, code,
						fixture->spare, count));
	KUNIT_ASSERT_EQ(test, reader.position, bits);
	KUNIT_ASSERT_MEMEQ(test, fixture->spare, fixture->plain, count);
}

static void words_have_shannons_lengths_and_decode(struct kunit *test)
{
	struct zd_shannon *code = zd_fixture_alloc(test, sizeof(*code));
	struct zd_fixture *fixture = test->priv;
	u32 turn;

	for (turn = 0; turn < 50; turn++) {
		u32 count = 1 + turn * turn;

		zd_sample_fill(fixture->plain, count, turn % ZD_SAMPLE_KINDS,
			       turn);
		expect_shannon_code(fixture, code, count);
	}

	/* The shortest word, and the longest. */
	memset(fixture->plain, 7, ZDENSE_MAX_BLOCK);
	expect_shannon_code(fixture, code, ZDENSE_MAX_BLOCK);
	fixture->plain[9] = 255;
	expect_shannon_code(fixture, code, ZDENSE_MAX_BLOCK);
}

/* Decode one word, 11, under a table for the values from 0 up. */
static bool takes(struct zd_fixture *fixture, u32 values, u32 length)
{
	struct zd_shannon *code =
		zd_fixture_alloc(fixture->test, sizeof(*code));
	struct zd_bit_writer writer = { .next = fixture->coded };
	struct zd_bit_reader reader = { .start = fixture->coded };

	zd_put_bits(&writer, 1, 16);
	zd_put_bits(&writer, BIT(values) - 1, 16);
	while (values--)
		zd_put_bits(&writer, length - 1, 4);
	zd_put_bits(&writer, 3, 32);
	return zd_shannon_take(&reader, 8 * (writer.next - fixture->coded),
			       code, fixture->spare, 1);
}

static void bad_tables_and_unused_words_are_refused(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, takes(test->priv, 4, 2));
	KUNIT_EXPECT_FALSE(test, takes(test->priv, 0, 2));
	KUNIT_EXPECT_FALSE(test, takes(test->priv, 3, 2));
	KUNIT_EXPECT_FALSE(test, takes(test->priv, 5, 2));
}

static void the_stream_of_the_format_page(struct kunit *test)
{
	static const u8 payload[] = { 0x80, 0x00, 0x04, 0xe0, 0x00, 0x10,
				      0x11, 0xc9, 0x00, 0x80, 0x00, 0x00,
				      0x06, 0x40, 0x44, 0x60 };
	struct zd_fixture *fixture = test->priv;

	memcpy(fixture->plain, "abababababababababababababababababababac", 40);
	zd_fixture_round_trip(fixture, 40);
	KUNIT_ASSERT_EQ(test, fixture->coded_len, 2 + sizeof(payload));
	KUNIT_EXPECT_MEMEQ(test, fixture->coded + 2, payload, sizeof(payload));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_papers_transforms),
	KUNIT_CASE(rotations_equal_a_plain_sort),
	KUNIT_CASE(the_papers_run_pairs),
	KUNIT_CASE(long_runs_are_split),
	KUNIT_CASE(words_have_shannons_lengths_and_decode),
	KUNIT_CASE(bad_tables_and_unused_words_are_refused),
	KUNIT_CASE(the_stream_of_the_format_page),
	{}
};

static struct kunit_suite bwt_rle_suite = {
	.name = "zdense-bwt-rle",
	.init = init,
	.test_cases = cases,
};

kunit_test_suite(bwt_rle_suite);
