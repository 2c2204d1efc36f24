// SPDX-License-Identifier: GPL-2.0-only
/* The stages before the sort: the word filter, its cost estimate, and repeats. */
#include "../../module/lib/bwt/repeats.h"
#include "../../module/lib/bwt/word_filter.h"
#include "../../module/lib/common/log2.h"
#include "../fixture.h"

/**
 * struct filters - what the stages need besides a fixture's buffers
 * @scratch: for the word filter
 * @layouts: its choices
 * @vector_layouts: those of the vector code
 * @fixture: holds the input in plain, the text in coded, and results in spare
 */
struct filters {
	void *scratch;
	struct zd_slice_layout layouts[ZD_FILTER_MAX_SLICES];
	struct zd_slice_layout vector_layouts[ZD_FILTER_MAX_SLICES];
	struct zd_fixture *fixture;
};

static int init(struct kunit *test)
{
	struct filters *filters = zd_fixture_alloc(test, sizeof(*filters));
	int err = zd_fixture_init_with(test, &zd_bwt_rans_codec);

	filters->scratch = zd_fixture_alloc(test, ZD_FILTER_SCRATCH);
	filters->fixture = test->priv;
	test->priv = filters;
	return err;
}

static int unfilter(struct filters *filters, u32 text_len, u32 len)
{
	return zd_unfilter_words(filters->fixture->coded, text_len,
				 filters->layouts, filters->fixture->spare, len,
				 filters->scratch);
}

/* Return: the length of the text. */
static u32 filter_and_back(struct kunit *test, u32 len)
{
	struct filters *filters = test->priv;
	struct zd_fixture *fixture = filters->fixture;
	u32 text_len = zd_filter_words(fixture->plain, len, filters->layouts,
				       fixture->coded, filters->scratch, false);

	KUNIT_ASSERT_LE(test, text_len, len);
	if (zd_vector_usable()) {
		u32 vector_len;

		zd_test_claim(true);
		vector_len = zd_filter_words(fixture->plain, len,
					     filters->vector_layouts,
					     fixture->spare, filters->scratch,
					     true);
		zd_test_release(true);
		KUNIT_ASSERT_EQ(test, vector_len, text_len);
		KUNIT_ASSERT_MEMEQ(test, fixture->spare, fixture->coded,
				   text_len);
		KUNIT_ASSERT_MEMEQ(test, filters->vector_layouts,
				   filters->layouts,
				   DIV_ROUND_UP(len, ZD_FILTER_SLICE) *
					   sizeof(*filters->layouts));
	}
	KUNIT_ASSERT_EQ(test, unfilter(filters, text_len - 1, len), -EINVAL);
	KUNIT_ASSERT_EQ(test, unfilter(filters, text_len + 1, len), -EINVAL);
	memset(fixture->spare, 0x5a, len);
	KUNIT_ASSERT_EQ(test, unfilter(filters, text_len, len), 0);
	KUNIT_ASSERT_MEMEQ(test, fixture->spare, fixture->plain, len);
	return text_len;
}

static void every_shape_is_filtered_and_restored(struct kunit *test)
{
	struct filters *filters = test->priv;
	u32 widths = 0, len;
	enum zd_shape shape;

	for (shape = 0; shape < ZD_SHAPES; shape++) {
		for (len = 1 + shape; len < 13000; len += 1 + len / 2) {
			zd_shape_fill(filters->fixture->plain, len, shape, len);
			filter_and_back(test, len);
			widths |= BIT(filters->layouts[0].width);
		}
	}
	KUNIT_EXPECT_EQ(test, widths, BIT(0) | BIT(4) | BIT(8));
}

/* Records in which each field is a pointer that moves on by its own step. */
static void the_stride_of_records_is_found(struct kunit *test)
{
	struct filters *filters = test->priv;
	u32 stride, i;

	for (stride = 3; stride <= 63; stride += 12) {
		for (i = 0; i < 512; i++) {
			u64 field = i % stride, base = zd_random(&field);

			put_unaligned_le64((base << 15) + i / stride * 7,
					   filters->fixture->plain + 8 * i);
		}
		KUNIT_EXPECT_LE(test, filter_and_back(test, 4096),
				512 + 7 * stride);
		KUNIT_EXPECT_EQ(test, filters->layouts[0].width, 8);
		KUNIT_EXPECT_EQ(test, filters->layouts[0].stride, stride);
	}
}

static void prose_and_noise_keep_their_bytes(struct kunit *test)
{
	struct filters *filters = test->priv;
	u8 *plain = filters->fixture->plain;

	zd_sample_fill(plain, 4096, ZD_SAMPLE_TEXT, 1);
	zd_sample_fill(plain + 4096, 4096, ZD_SAMPLE_NOISE, 1);
	KUNIT_EXPECT_EQ(test, filter_and_back(test, 8192), 8192);
	KUNIT_EXPECT_MEMEQ(test, filters->fixture->coded, plain, 8192);
}

/* The first word hashes to seen[23] and to region[8]. */
static void a_tag_of_each_kind(struct kunit *test)
{
	/* clang-format off */
	static const u8 text[] = {
		6, 10, 11, 17, 9, 0, 128 + 23, 32 + 8, 80 + 8,
		0x00, 0x10, 0x34, 0x12, 0x00, 0x7f, 0xff, 0x02, 0x05, 0xfe,
		'e', 'n', 'd',
	};
	/* clang-format on */
	static const int offsets[] = { 0, 0, -1, 15, 31, 0, 0, 5, -11 };
	struct filters *filters = test->priv;
	struct zd_fixture *fixture = filters->fixture;
	u32 i;

	filters->layouts[0] = (struct zd_slice_layout){ 8, 1 };
	memcpy(fixture->coded, text, sizeof(text));
	KUNIT_ASSERT_EQ(test, unfilter(filters, sizeof(text), 75), 0);
	for (i = 0; i < ARRAY_SIZE(offsets); i++)
		KUNIT_EXPECT_EQ(test,
				get_unaligned_le64(fixture->spare + 8 * i),
				text[i] ? 0x7f0012341000 + offsets[i] : 0);
	KUNIT_EXPECT_MEMEQ(test, fixture->spare + 72, "end", 3);
}

static void only_the_unused_tags_are_refused(struct kunit *test)
{
	struct filters *filters = test->priv;
	u32 tag, text_len, accepted;

	filters->layouts[0] = (struct zd_slice_layout){ 4, 1 };
	memset(filters->fixture->coded, 0, 32);
	for (tag = 0; tag < 256; tag++) {
		filters->fixture->coded[0] = tag;
		for (text_len = 0, accepted = 0; text_len < 12; text_len++)
			accepted += !unfilter(filters, text_len, 4);
		KUNIT_EXPECT_EQ_MSG(test, accepted, tag < 23 || tag > 31,
				    "tag %u", tag);
	}
}

static void the_cost_estimate_orders_plain_cases(struct kunit *test)
{
	struct filters *filters = test->priv;
	u8 *plain = filters->fixture->plain;
	int zeros, prose, noise;
	u32 log;

	for (log = 0; log < 24; log++)
		KUNIT_EXPECT_EQ(test, zd_log2_256(BIT(log)), 256 * log);
	KUNIT_EXPECT_LE(test, zd_log2_256(1000) - 2548, 6);

	memset(plain, 0, 4096);
	zeros = zd_sort_cost(plain, 4096, filters->scratch);
	zd_sample_fill(plain, 4096, ZD_SAMPLE_TEXT, 1);
	prose = zd_sort_cost(plain, 4096, filters->scratch);
	zd_sample_fill(plain, 4096, ZD_SAMPLE_NOISE, 1);
	noise = zd_sort_cost(plain, 4096, filters->scratch);
	KUNIT_EXPECT_LT(test, zeros, prose);
	KUNIT_EXPECT_LT(test, prose, noise / 2);
	KUNIT_EXPECT_GT(test, noise, 7 * 4096);
}

/* Return: the number of bytes that are kept. */
static u32 remove_and_restore(struct kunit *test, u32 len)
{
	struct zd_fixture *fixture = ((struct filters *)test->priv)->fixture;
	struct zd_repeat *repeats = zd_fixture_alloc(
		test, ZD_MAX_REPEATS(len) * sizeof(*repeats) + 1);
	void *scratch = zd_fixture_alloc(test, ZD_REPEATS_SCRATCH(len));
	u8 *text = memcpy(zd_fixture_alloc(test, len), fixture->plain, len);
	u32 kept = len, count;

	count = zd_remove_repeats(text, &kept, repeats, scratch);
	KUNIT_ASSERT_EQ(test,
			zd_restore_repeats(text, kept, repeats, count,
					   fixture->spare, len - 1),
			0);
	KUNIT_ASSERT_EQ(test,
			zd_restore_repeats(text, kept, repeats, count,
					   fixture->spare, len),
			len);
	KUNIT_ASSERT_MEMEQ(test, fixture->spare, fixture->plain, len);
	kunit_kfree(test, text);
	kunit_kfree(test, scratch);
	kunit_kfree(test, repeats);
	return kept;
}

static void repeats_of_every_shape_are_restored(struct kunit *test)
{
	struct filters *filters = test->priv;
	enum zd_shape shape;
	u32 len;

	for (shape = 0; shape < ZD_SHAPES; shape++) {
		for (len = 1 + shape; len < 40000; len += 1 + len) {
			zd_shape_fill(filters->fixture->plain, len, shape, len);
			remove_and_restore(test, len);
		}
	}
}

static void one_period_is_kept(struct kunit *test)
{
	static const u32 periods[] = { 1, 2, 7, 32, 33, 100 };
	u8 *plain = ((struct filters *)test->priv)->fixture->plain;
	u32 i, pos;

	for (i = 0; i < ARRAY_SIZE(periods); i++) {
		u32 period = periods[i], len = period + ZD_REPEAT_MIN - 1;

		for (pos = 0; pos < ZDENSE_MAX_BLOCK; pos++)
			plain[pos] = pos % period;
		KUNIT_EXPECT_EQ(test,
				remove_and_restore(test, ZDENSE_MAX_BLOCK),
				period);
		KUNIT_EXPECT_EQ(test, remove_and_restore(test, len), len);
	}
}

static void unsound_repeats_are_refused(struct kunit *test)
{
	static const struct {
		struct zd_repeat repeat;
		u32 len;
	} rows[] = {
		{ { 3, 0, 2 }, 35 }, { { 4, 0, 0 }, 0 },
		{ { 3, 0, 3 }, 0 },  { { 0, 0, 0 }, 0 },
		{ { 1, 5, 0 }, 40 }, { { 1, 6, 0 }, 0 },
		{ { 3, 6, 0 }, 0 },  { { U16_MAX, U16_MAX, U16_MAX }, 0 },
	};
	u8 *text = zd_fixture_alloc(test, 40);
	u32 i;

	for (i = 0; i < ARRAY_SIZE(rows); i++)
		KUNIT_EXPECT_EQ_MSG(test,
				    zd_restore_repeats((const u8 *)"abc", 3,
						       &rows[i].repeat, 1, text,
						       40),
				    rows[i].len, "row %u", i);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_shape_is_filtered_and_restored),
	KUNIT_CASE(the_stride_of_records_is_found),
	KUNIT_CASE(prose_and_noise_keep_their_bytes),
	KUNIT_CASE(a_tag_of_each_kind),
	KUNIT_CASE(only_the_unused_tags_are_refused),
	KUNIT_CASE(the_cost_estimate_orders_plain_cases),
	KUNIT_CASE(repeats_of_every_shape_are_restored),
	KUNIT_CASE(one_period_is_kept),
	KUNIT_CASE(unsound_repeats_are_refused),
	{}
};

static struct kunit_suite filter_suite = {
	.name = "zdense-filter",
	.init = init,
	.test_cases = cases,
};

kunit_test_suite(filter_suite);
