// SPDX-License-Identifier: GPL-2.0-only
/* The store's slots: their forms, the changes between those, and the limit. */
#include "store_fixture.h"

static const struct form_row {
	const char *name;
	enum zd_form form;
	enum zd_content content;
	enum zd_tier tier;
	enum zd_counter counter;
} forms[] = {
	{ "same", ZD_SAME, ZD_ONE_WORD, ZD_QUICK, ZD_SAME_PAGES },
	{ "raw", ZD_RAW, ZD_NOISE, ZD_QUICK, ZD_RAW_PAGES },
	{ "single", ZD_SINGLE, ZD_KINDRED, ZD_QUICK, ZD_SINGLE_PAGES },
	{ "warm", ZD_PACKED, ZD_KINDRED, ZD_WARM, ZD_WARM_PAGES },
	{ "cold", ZD_PACKED, ZD_KINDRED, ZD_COLD, ZD_COLD_PAGES },
};

KUNIT_ARRAY_PARAM_DESC(forms, forms, name);

/* Bring the slots 0 to 3 into the form that is the case's parameter. */
static const struct form_row *make_form(struct zd_store_fixture *f)
{
	const struct form_row *row = f->test->param_value;

	zd_test_write_run(f, 0, 4, row->content, 1);
	if (row->tier != ZD_QUICK)
		zd_test_sweep(f, row->tier);
	KUNIT_ASSERT_EQ(f->test, (int)zd_test_slot(f, 3).state.form,
			(int)row->form);
	ZD_EXPECT_COUNT(f, row->counter, 4);
	return row;
}

static void new_store_holds_zeros(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;

	zd_test_check_all(f);
	ZD_EXPECT_COUNT(f, ZD_METADATA_BYTES, 0);
	KUNIT_EXPECT_EQ(test, zd_pool_pages(f->store), 0);
	KUNIT_EXPECT_FALSE(test, zd_store_pending(f->store));
}

static void form_is_overwritten(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;

	make_form(f);
	zd_test_check_all(f);
	zd_test_write(f, 0, ZD_ONE_WORD, 10, 1);
	zd_test_write(f, 1, ZD_NOISE, 11, 1);
	zd_test_write(f, 2, ZD_HALF_NOISE, 12, 1);
	zd_test_check_all(f);

	zd_test_write(f, 3, ZD_ZEROS, 0, 1);
	zd_test_check_all(f);
	ZD_EXPECT_COUNT(f, ZD_SAME_PAGES, 2);
	ZD_EXPECT_COUNT(f, ZD_RAW_PAGES, 1);
	ZD_EXPECT_COUNT(f, ZD_SINGLE_PAGES, 1);
	ZD_EXPECT_COUNT(f, ZD_WARM_BYTES, 0);
	ZD_EXPECT_COUNT(f, ZD_COLD_BYTES, 0);
}

static void form_is_freed(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	const struct form_row *row = make_form(f);
	u32 index;

	for (index = 0; index < 4; index++) {
		zd_test_free(f, index);
		zd_test_free(f, index);
		ZD_EXPECT_COUNT(f, row->counter, 3 - index);
		zd_test_check_all(f);
	}
	ZD_EXPECT_COUNT(f, ZD_METADATA_BYTES, 0);
	KUNIT_EXPECT_EQ(test, zd_pool_pages(f->store), 0);
}

static void one_odd_byte_is_kept(struct kunit *test)
{
	static const u32 places[] = { 0, sizeof(long), PAGE_SIZE / 2,
				      PAGE_SIZE - 1 };
	struct zd_store_fixture *f = test->priv;
	const struct zd_origin origin = {};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(places); i++) {
		memset(f->expected, 7, PAGE_SIZE);
		f->expected[places[i]] = 8;
		KUNIT_ASSERT_EQ(
			test, zd_store_write(f->store, 0, f->expected, &origin),
			0);
		KUNIT_ASSERT_EQ(test, zd_store_read(f->store, 0, f->page), 0);
		KUNIT_EXPECT_MEMEQ(test, f->page, f->expected, PAGE_SIZE);
	}
}

/* These pages' objects step through the sizes round that at which they go raw. */
static void nearly_raw_pages_are_kept(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	const struct zd_origin origin = {};
	u32 len;

	for (len = PAGE_SIZE / 2; len <= PAGE_SIZE; len += PAGE_SIZE / 1024) {
		memset(f->expected, 0, PAGE_SIZE);
		zd_sample_fill(f->expected, len, ZD_SAMPLE_NOISE, len);
		KUNIT_ASSERT_EQ(test,
				zd_store_write(f->store, len % 1024,
					       f->expected, &origin),
				0);
		KUNIT_ASSERT_EQ(
			test, zd_store_read(f->store, len % 1024, f->page), 0);
		KUNIT_EXPECT_MEMEQ(test, f->page, f->expected, PAGE_SIZE);
	}
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_RAW_WRITES), 0);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_SINGLE_READS), 0);
}

static void any_codec_can_be_quick(struct kunit *test)
{
	const struct zd_codec_row *row = test->param_value;
	struct zd_store_fixture *f = test->priv;

	f->config.codecs[ZD_QUICK] = row->codec;
	zd_test_remake(f);
	zd_test_write_run(f, 0, ZD_SHAPES, ZD_SHAPED, 1);
	zd_test_write_run(f, ZD_SHAPES, 2, ZD_KINDRED, 1);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_SINGLE_PAGES), 0);
	zd_test_check_all(f);

	/* The packer decodes single pages in a workspace of its own. */
	zd_test_sweep(f, ZD_WARM);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_WARM_PAGES), 0);
	zd_test_check_all(f);
}

static void write_past_the_limit_changes_nothing(struct kunit *test)
{
	const u32 limit = 32;
	struct zd_store_fixture *f = test->priv;
	struct zd_store_stats stats;
	u32 index = 4;

	make_form(f);
	zd_store_set_limit(f->store, limit);
	while (!zd_test_try_write(f, index, ZD_NOISE, index, 0))
		KUNIT_ASSERT_LT(test, ++index, 2 * limit);
	KUNIT_EXPECT_GT(test, index, limit / 2);
	zd_store_stats(f->store, &stats);
	KUNIT_EXPECT_LE(test, stats.peak_pages, limit);

	zd_store_set_limit(f->store, 1);
	KUNIT_EXPECT_EQ(test, zd_test_try_write(f, 0, ZD_NOISE, 9, 1), -ENOSPC);
	KUNIT_EXPECT_EQ(test, zd_test_try_write(f, 1, ZD_HALF_NOISE, 9, 1),
			-ENOSPC);
	zd_test_write(f, 2, ZD_ONE_WORD, 9, 1);
	zd_test_check_all(f);

	zd_store_set_limit(f->store, 0);
	zd_test_write(f, 0, ZD_NOISE, 9, 1);
	zd_test_check_all(f);
}

/* Singly, these pages would take twice the limit. */
static void packing_makes_room_under_the_limit(struct kunit *test)
{
	const u32 limit = 200;
	struct zd_store_fixture *f = test->priv;

	zd_store_set_limit(f->store, limit);
	zd_test_write_run(f, 0, 8 * limit, ZD_KINDRED, 1);
	KUNIT_EXPECT_LE(test, zd_pool_pages(f->store), limit);
	zd_test_check_all(f);
}

static void absurd_size_is_refused(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;

	f->config.name = "zdense_absurd";
	f->config.slots = LONG_MAX;
	KUNIT_EXPECT_NULL(test, zd_store_create(&f->config));
}

static struct kunit_case slots_cases[] = {
	KUNIT_CASE(new_store_holds_zeros),
	KUNIT_CASE_PARAM(form_is_overwritten, forms_gen_params),
	KUNIT_CASE_PARAM(form_is_freed, forms_gen_params),
	KUNIT_CASE(one_odd_byte_is_kept),
	KUNIT_CASE(nearly_raw_pages_are_kept),
	ZD_CODEC_CASE(any_codec_can_be_quick),
	KUNIT_CASE_PARAM(write_past_the_limit_changes_nothing,
			 forms_gen_params),
	KUNIT_CASE(packing_makes_room_under_the_limit),
	KUNIT_CASE(absurd_size_is_refused),
	{}
};

static struct kunit_suite slots_suite = {
	.name = "zdense-store-slots",
	.init = zd_store_fixture_init,
	.exit = zd_store_fixture_exit,
	.test_cases = slots_cases,
};

kunit_test_suite(slots_suite);
