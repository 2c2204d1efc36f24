// SPDX-License-Identifier: GPL-2.0-only
/* csn2 finds the form that suits a block, and gets near the block's entropy. */
#include "../../module/lib/csn2/csn2.h"
#include "../fixture.h"

static int use_csn2(struct kunit *test)
{
	return zd_fixture_init_with(test, &zd_csn2_codec);
}

static void expect_size(struct zd_fixture *fixture, size_t len, size_t limit)
{
	zd_fixture_round_trip(fixture, len);
	KUNIT_EXPECT_LE_MSG(fixture->test, fixture->coded_len, limit,
			    "%zu bytes", len);
}

/* Elements of @size that take 15 values from @low, so that T is 16. */
static void fill_narrow(u8 *out, size_t len, u32 size, u64 low)
{
	u64 seed = size;
	size_t pos;

	for (pos = 0; pos < len; pos += size)
		put_unaligned_le64(low + zd_random(&seed) % 15, out + pos);
}

static void every_element_size_signed_or_not(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 size, i;

	for (size = 1; size <= 8; size *= 2) {
		const u64 lows[] = { 0, -7, BIT_ULL(8 * size - 1) - 7, -15 };

		for (i = 0; i < ARRAY_SIZE(lows); i++) {
			fill_narrow(fixture->plain, PAGE, size, lows[i]);
			expect_size(fixture, PAGE, PAGE / size / 2 + 24);
		}
	}
}

static void a_tail_costs_its_own_bytes(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 tail;

	fill_narrow(fixture->plain, PAGE, 8, 0x1122334455667788);
	for (tail = 0; tail < 8; tail++)
		expect_size(fixture, 4000 + tail, 4000 / 8 / 2 + 24 + tail);
}

static void an_outlier_widens_one_segment(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	fill_narrow(fixture->plain, PAGE, 4, 1000);
	put_unaligned_le32(0x80000000, fixture->plain + 3000);
	expect_size(fixture, PAGE, PAGE / 8 + 64 * 4 + 24);
}

static void full_range_values(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 seed = 5, value = 0;
	size_t pos;

	/* Steps that carry the values around the whole range, several times. */
	for (pos = 0; pos < PAGE; pos += 8) {
		value += 0x0765432187654321 + zd_random(&seed) % 15;
		put_unaligned_le64(value, fixture->plain + pos);
	}
	expect_size(fixture, PAGE, PAGE / 8 / 2 + 40);
}

static void records_with_one_changing_field(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u8 *record;
	u64 seed = 6;

	for (record = fixture->plain; record < fixture->plain + PAGE;
	     record += 32) {
		put_unaligned_le64(0x7f12deadbe00, record);
		put_unaligned_le64(0x55aa80004000 +
					   16 * (zd_random(&seed) % 255),
				   record + 8);
		put_unaligned_le64(0, record + 16);
		put_unaligned_le64(0x6e6f63657220, record + 24);
	}
	expect_size(fixture, PAGE, PAGE / 8);
}

static void decimal_text(struct kunit *test)
{
	static const char *const separators[] = { " ", ",\t", "\r\n", "|",
						  "; +" };
	struct zd_fixture *fixture = test->priv;
	size_t len, count, i;
	u64 seed = 7;

	for (i = 0; i < 2 * ARRAY_SIZE(separators); i++) {
		for (len = count = 0; len < 3 * PAGE; count++)
			len += snprintf((char *)fixture->plain + len, 32,
					"%.*d%s", i % 2 ? 6 : 1,
					(int)(zd_random(&seed) % 1023) - 300,
					separators[i / 2]);
		expect_size(fixture, len, count * 10 / 8 + 250);
	}
}

static void a_raw_piece_among_others(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	zd_fixture_set_block(fixture, 4 * PAGE);
	memset(fixture->plain, 0, 3 * PAGE);
	zd_sample_fill(fixture->plain + PAGE, PAGE, ZD_SAMPLE_NOISE, 8);
	expect_size(fixture, 3 * PAGE, PAGE + 32);
}

/* No sample of 32 words is sure to meet one of these copies. */
static void noise_with_one_long_copy_is_not_given_up(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 pos;

	for (pos = 1024; pos <= 3 * 1024; pos += 100) {
		zd_sample_fill(fixture->plain, PAGE, ZD_SAMPLE_NOISE, pos);
		memcpy(fixture->plain + pos, fixture->plain, 1024);
		expect_size(fixture, PAGE, PAGE - 300);
	}
}

static void the_estimate_is_near_for_arrays(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	struct zd_block block = { .plain = fixture->plain + ZD_BLOCK_PAD,
				  .len = PAGE };
	u32 size;

	memset(fixture->plain, 0, ZD_BLOCK_PAD);
	for (size = 1; size <= 8; size *= 2) {
		fill_narrow(block.plain, PAGE, size, 77);
		KUNIT_EXPECT_GE(test, zd_csn2_estimate(&block),
				PAGE / size * 7 / 16);
		KUNIT_EXPECT_LE(test, zd_csn2_estimate(&block),
				PAGE / size * 9 / 16);
	}
	zd_sample_fill(block.plain, PAGE, ZD_SAMPLE_NOISE, 9);
	KUNIT_EXPECT_GE(test, zd_csn2_estimate(&block), PAGE - PAGE / 16);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_element_size_signed_or_not),
	KUNIT_CASE(a_tail_costs_its_own_bytes),
	KUNIT_CASE(an_outlier_widens_one_segment),
	KUNIT_CASE(full_range_values),
	KUNIT_CASE(records_with_one_changing_field),
	KUNIT_CASE(decimal_text),
	KUNIT_CASE(a_raw_piece_among_others),
	KUNIT_CASE(noise_with_one_long_copy_is_not_given_up),
	KUNIT_CASE(the_estimate_is_near_for_arrays),
	{}
};

static struct kunit_suite csn2_suite = {
	.name = "zdense-csn2",
	.init = use_csn2,
	.test_cases = cases,
};

kunit_test_suite(csn2_suite);
