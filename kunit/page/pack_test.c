// SPDX-License-Identifier: GPL-2.0-only
/* zdense and zdense-max on blocks of several pages. */
#include "../../module/lib/block_header.h"
#include "../../module/lib/page/pack/blender.h"
#include "../fixture.h"

#define MOST_PAGES (ZDENSE_MAX_BLOCK / PAGE)

static const struct zd_codec_row pack_codecs[] = {
	{ &zd_zdense_codec, "zdense" },
	{ &zd_zdense_max_codec, "zdense-max" },
};

KUNIT_ARRAY_PARAM_DESC(pack_codec, pack_codecs, name);

static struct zd_fixture *fixture_for_packs(struct kunit *test)
{
	zd_fixture_set_block(test->priv, ZDENSE_MAX_BLOCK);
	return test->priv;
}

static size_t size_of(struct zd_fixture *fixture, size_t len)
{
	zd_fixture_round_trip(fixture, len);
	return fixture->coded_len;
}

/* With an odd @seed, a shape goes on for several pages. */
static void fill_pages(u8 *plain, u32 pages, u64 seed)
{
	u32 shape = 0, page;
	u64 random = seed;

	for (page = 0; page < pages; page++) {
		if (!(seed & 1) || page % 4 == 0)
			shape = (u32)zd_random(&random) % ZD_SHAPES;
		zd_shape_fill(plain + page * PAGE, PAGE, shape,
			      seed + page % 3);
	}
}

static int decompress_start(struct zd_fixture *fixture, size_t wanted,
			    void *work, size_t size)
{
	size_t room = wanted;

	return zdense_decompress_start(fixture->codec, fixture->coded,
				       fixture->coded_len, fixture->spare,
				       &room, wanted, work, size);
}

static void any_pages_in_any_number(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	u32 turn, packs = 0;

	for (turn = 0; turn < 4 * MOST_PAGES; turn++) {
		u32 pages = 2 + turn % (MOST_PAGES - 1);
		/* The last page may have any length. */
		u32 missing = turn % 3 ? 0 :
			      turn % 2 ? PAGE - 1 - turn / 6 :
					 turn;
		u32 method;

		fill_pages(fixture->plain, pages, turn);
		zd_fixture_round_trip(fixture, pages * PAGE - missing);
		method = fixture->coded[0] % BIT(ZD_METHOD_BITS);
		KUNIT_EXPECT_TRUE(test, !method || zd_is_pack(method));
		packs += zd_is_pack(method);
	}
	KUNIT_EXPECT_GT(test, packs, 3 * MOST_PAGES);
}

static void decoding_stops_at_any_page(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	size_t size = zdense_decompress_workspace_size(fixture->codec,
						       ZDENSE_MAX_BLOCK);
	u8 *work = zd_fixture_alloc(test, size);
	size_t wanted;

	fill_pages(fixture->plain, MOST_PAGES, 2);
	zd_fixture_encode(fixture, ZDENSE_MAX_BLOCK);
	for (wanted = PAGE; wanted <= ZDENSE_MAX_BLOCK; wanted += PAGE) {
		memset(work, wanted / PAGE, size);
		KUNIT_ASSERT_EQ(
			test, decompress_start(fixture, wanted, work, size), 0);
		KUNIT_EXPECT_MEMEQ(test, fixture->spare, fixture->plain,
				   wanted);
	}
	KUNIT_EXPECT_EQ(test, decompress_start(fixture, PAGE, work, size - 1),
			-E2BIG);

	/* Only the last page can tell that a byte is left over. */
	fixture->coded[fixture->coded_len++] = 0;
	KUNIT_EXPECT_EQ(test,
			decompress_start(fixture, ZDENSE_MAX_BLOCK - PAGE, work,
					 size),
			0);
	KUNIT_EXPECT_EQ(test,
			decompress_start(fixture, ZDENSE_MAX_BLOCK, work, size),
			-EINVAL);
}

/* Each shape comes back after two other pages, with a few bytes changed. */
static void a_twin_costs_little(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	u8 *plain = fixture->plain;
	u32 shape, i;

	for (shape = 0; shape < ZD_SHAPES; shape++) {
		size_t before;

		zd_shape_fill(plain, PAGE, shape, 5);
		zd_sample_fill(plain + PAGE, PAGE, ZD_SAMPLE_TEXT, shape);
		zd_sample_fill(plain + 2 * PAGE, PAGE, ZD_SAMPLE_RECORDS,
			       shape);
		before = size_of(fixture, 3 * PAGE);
		memcpy(plain + 3 * PAGE, plain, PAGE);
		for (i = 1; i < 5; i++)
			plain[3 * PAGE + 811 * i] ^= i;
		KUNIT_EXPECT_LE_MSG(test, size_of(fixture, 4 * PAGE),
				    before + 200, "shape %u", shape);
	}
}

/* Every four bytes of these recur nearby, so no chain of links leads to the twin. */
static void a_twin_of_few_values_is_found(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	size_t before, i;

	zd_sample_fill(fixture->plain, 3 * PAGE, ZD_SAMPLE_NOISE, 1);
	for (i = 0; i < 3 * PAGE; i++)
		fixture->plain[i] = 'a' + fixture->plain[i] % 2;
	before = size_of(fixture, 3 * PAGE);
	memcpy(fixture->plain + 3 * PAGE, fixture->plain, PAGE);
	fixture->plain[3 * PAGE + 1000]++;
	KUNIT_EXPECT_LE(test, size_of(fixture, 4 * PAGE), before + 50);
}

/* A row of two different values, of each size, is repeated down one page or two. */
static void a_row_of_few_values_is_found(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	u8 *plain = fixture->plain;
	u32 size, row, i;

	for (size = 1; size <= 8; size *= 2) {
		for (row = 264; row <= 1024; row += 248) {
			u32 most = 100 + row / (size == 1 ? 2 : 4);
			u64 random = row;

			for (i = 0; i < row; i += size)
				put_unaligned_le64(zd_random(&random) & 1 ?
							   0xff3080c1ff2010a1 :
							   0x3ff00000ff000000,
						   plain + i);
			for (i = row; i < 2 * PAGE; i++)
				plain[i] = plain[i - row];
			KUNIT_EXPECT_LE_MSG(test, size_of(fixture, PAGE), most,
					    "size %u, row %u", size, row);
			KUNIT_EXPECT_LE_MSG(test, size_of(fixture, 2 * PAGE),
					    most + 40, "size %u, row %u", size,
					    row);
		}
	}
}

static void noise_is_found_again_at_any_offset(struct kunit *test)
{
	static const u32 periods[] = { PAGE, PAGE + 1, 2 * PAGE - 8,
				       5 * PAGE + 1234 };
	struct zd_fixture *fixture = fixture_for_packs(test);
	u32 i, pos;

	for (i = 0; i < ARRAY_SIZE(periods); i++) {
		zd_sample_fill(fixture->plain, periods[i], ZD_SAMPLE_NOISE, i);
		for (pos = periods[i]; pos < ZDENSE_MAX_BLOCK; pos++)
			fixture->plain[pos] = fixture->plain[pos - periods[i]];
		KUNIT_EXPECT_LE(test, size_of(fixture, ZDENSE_MAX_BLOCK),
				periods[i] + 400);
	}
}

/* However the pages are ordered, those of noise leave room for the one that shrinks. */
static void one_page_that_shrinks_is_enough(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	u32 page;

	for (page = 0; page < MOST_PAGES; page += 5) {
		zd_sample_fill(fixture->plain, ZDENSE_MAX_BLOCK,
			       ZD_SAMPLE_NOISE, page);
		memset(fixture->plain + page * PAGE, 0, PAGE);
		KUNIT_EXPECT_LE(test, size_of(fixture, ZDENSE_MAX_BLOCK),
				ZDENSE_MAX_BLOCK - PAGE + 200);
	}
}

/* What keeps a page's own method from being lost in a pack is that it can stay lone. */
static void no_shape_is_much_larger_than_its_pages(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	u32 shape, page;

	for (shape = 0; shape < ZD_SHAPES; shape++) {
		size_t singly = 0;

		for (page = 4; page--;) {
			zd_shape_fill(fixture->plain, PAGE, shape, page);
			singly += size_of(fixture, PAGE);
			memmove(fixture->plain + page * PAGE, fixture->plain,
				PAGE);
		}
		KUNIT_EXPECT_LE_MSG(test, size_of(fixture, 4 * PAGE),
				    singly + singly / 10 + 40, "shape %u",
				    shape);
	}
}

/* Words of 4 bytes, each near an earlier one, make the most symbols. */
static void a_full_queue_ends_the_segment(struct kunit *test)
{
	struct zd_fixture *fixture = fixture_for_packs(test);
	struct zd_header header;
	u64 random = 3;
	u32 i, size;

	for (i = 0; i < ZDENSE_MAX_BLOCK / 4; i++) {
		u32 bits = zd_random(&random);

		put_unaligned_le32(bits % 61 * 0x30300 + (bits >> 26),
				   fixture->plain + 4 * i);
	}
	zd_fixture_round_trip(fixture, ZDENSE_MAX_BLOCK);
	size = zd_header_read(&header, fixture->coded, fixture->coded_len);
	KUNIT_ASSERT_GT(test, size, 0);
	KUNIT_ASSERT_TRUE(test, zd_is_pack(header.method));
	KUNIT_EXPECT_LT(test, fixture->coded[size] + 1, MOST_PAGES);
}

static void the_workspaces_are_small(struct kunit *test)
{
	const struct zd_fixture *fixture = test->priv;

	KUNIT_EXPECT_LE(test,
			zdense_workspace_size(fixture->codec, ZDENSE_MAX_BLOCK),
			730 * 1024);
	KUNIT_EXPECT_LE(test,
			zdense_decompress_workspace_size(fixture->codec,
							 ZDENSE_MAX_BLOCK),
			384 * 1024);
}

/* A row over the limit would leave a nibble without a slot. */
static void no_total_can_pass_the_limit(struct kunit *test)
{
	const struct zd_blend_rate *rates = (const void *)zd_step_rates;
	u32 i;

	for (i = 0; i < ZD_STEP_PRIORS; i++)
		KUNIT_EXPECT_LE(test, zd_step_priors[i][ZD_NIBBLES - 1],
				ZD_BLEND_MOST);
	for (i = 0; i < sizeof(zd_step_rates) / sizeof(*rates); i++) {
		KUNIT_EXPECT_LT(test, rates[i].keep, 1 << 15);
		KUNIT_EXPECT_LE(test,
				zd_share_of(ZD_BLEND_MOST, rates[i].keep) +
					rates[i].gain,
				ZD_BLEND_MOST);
	}
}

#define PACK_CASE(function) KUNIT_CASE_PARAM(function, pack_codec_gen_params)

static struct kunit_case pack_cases[] = {
	PACK_CASE(any_pages_in_any_number),
	PACK_CASE(decoding_stops_at_any_page),
	PACK_CASE(a_twin_costs_little),
	PACK_CASE(a_twin_of_few_values_is_found),
	PACK_CASE(a_row_of_few_values_is_found),
	PACK_CASE(noise_is_found_again_at_any_offset),
	PACK_CASE(one_page_that_shrinks_is_enough),
	PACK_CASE(no_shape_is_much_larger_than_its_pages),
	PACK_CASE(a_full_queue_ends_the_segment),
	PACK_CASE(the_workspaces_are_small),
	PACK_CASE(no_total_can_pass_the_limit),
	{}
};

static struct kunit_suite pack_suite = {
	.name = "zdense-packs",
	.init = zd_fixture_init,
	.test_cases = pack_cases,
};

kunit_test_suite(pack_suite);
