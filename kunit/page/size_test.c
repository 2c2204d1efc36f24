// SPDX-License-Identifier: GPL-2.0-only
/* Single pages on which zdense's classifier alone would pick the wrong plan. */
#include "../../module/lib/page/choice.h"
#include "../../module/lib/page/rans/rans_coder.h"
#include "blocks.h"

/* Fill the page with draws from @count random values of @size bytes. */
static void fill_recurring(struct zd_fixture *fixture, u32 size, u32 count)
{
	u64 seed = size + count;
	u32 pos;

	zd_sample_fill(fixture->spare, size * count, ZD_SAMPLE_NOISE, seed);
	for (pos = 0; pos < PAGE; pos += size)
		memcpy(fixture->plain + pos,
		       fixture->spare + (u32)zd_random(&seed) % count * size,
		       size);
}

/* Each value is paid for once. A draw then takes 8 bits, or 12 if it has several words. */
static void expect_recurring_values_small(struct kunit *test,
					  const struct zdense_codec *codec)
{
	static const u32 sizes[] = { 4, 8, 16, 20, 32 };
	struct zd_fixture *fixture;
	u32 count, i;

	zd_fixture_init_with(test, codec);
	fixture = test->priv;
	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		u32 size = sizes[i], draws = PAGE / size * (size > 8 ? 12 : 8);

		for (count = 24; count <= 48; count += 12) {
			fill_recurring(fixture, size, count);
			zd_fixture_round_trip(fixture, PAGE);
			KUNIT_EXPECT_LE_MSG(test, fixture->coded_len,
					    size * count + draws / 8 + 40,
					    "%u values of %u bytes", count,
					    size);
		}
	}
}

static void random_values_that_recur(struct kunit *test)
{
	expect_recurring_values_small(test, &zd_zdense_codec);
	expect_recurring_values_small(test, &zd_zdense_max_codec);
}

/* BIFF records: a type, a length, the row, the column, a style and 4 or 8 bytes of value. */
static void fill_cells(u8 *page, u64 seed)
{
	u32 columns = 4 + (u32)zd_random(&seed) % 12, pos = 0, cell;
	u32 doubles = zd_random(&seed);

	for (cell = 0; pos < PAGE; cell++) {
		u32 column = cell % columns, wide = doubles >> column & 1;
		u64 value = (u32)zd_random(&seed) % (256 << column % 3 * 4);
		u8 *p = page + pos;

		put_unaligned_le16(wide ? 0x203 : 0x27e, p);
		put_unaligned_le16(10 + 4 * wide, p + 2);
		put_unaligned_le16(1000 + cell / columns, p + 4);
		put_unaligned_le16(column, p + 6);
		put_unaligned_le16(15 + column % 5, p + 8);
		put_unaligned_le64(wide ? 0x40bULL << 52 |
						   div_u64(value << 40, 100) :
					  4 * value + 2,
				   p + 10);
		pos += 14 + 4 * wide;
	}
}

static u32 size_by_width(struct zd_block *block, u32 width)
{
	struct zd_rans_hints hints;
	struct zd_plan plan;

	zd_test_claim(block->vector);
	plan = zd_plan_for_width(block, width, ZD_RANS_STRIDE_SAMPLE);
	zd_rans_coder_encode(block, &plan, &hints);
	zd_test_release(block->vector);
	return block->coded_len;
}

/* Over all pages, zdense must come within 2% of the better of matches and words. */
static void cells_of_a_spreadsheet(struct kunit *test)
{
	struct zd_block block = zd_test_block(test, &zd_zdense_codec, PAGE);
	u32 total = 0, least = 0, seed;
	struct zd_fixture *fixture;

	zd_fixture_init_with(test, &zd_zdense_codec);
	fixture = test->priv;
	block.len = PAGE;
	memset(block.plain + PAGE, 0, ZD_BLOCK_PAD);
	for (seed = 1; seed <= 24; seed++) {
		u32 matches, words;

		fill_cells(fixture->plain, seed);
		zd_fixture_round_trip(fixture, PAGE);
		total += fixture->coded_len;
		memcpy(block.plain, fixture->plain, PAGE);
		matches = size_by_width(&block, 0);
		words = size_by_width(&block, 4);
		least += min(matches, words);
	}
	KUNIT_EXPECT_LE(test, total, least + least / 50);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(random_values_that_recur),
	KUNIT_CASE(cells_of_a_spreadsheet),
	{},
};

static struct kunit_suite page_size_suite = {
	.name = "zdense-page-size",
	.test_cases = cases,
};

kunit_test_suite(page_size_suite);
