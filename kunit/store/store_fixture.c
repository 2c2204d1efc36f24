// SPDX-License-Identifier: GPL-2.0-only
/* What the store's suites share. */
#include "../../module/store/packer.h"
#include "store_fixture.h"

static void fill_page(u8 *page, struct zd_test_page spec)
{
	memset(page, 0, PAGE_SIZE);
	switch (spec.content) {
	case ZD_ZEROS:
		break;
	case ZD_ONE_WORD:
		memset_l((unsigned long *)page, ~(unsigned long)spec.seed,
			 PAGE_SIZE / sizeof(long));
		break;
	case ZD_NOISE:
		zd_sample_fill(page, PAGE_SIZE, ZD_SAMPLE_NOISE, spec.seed);
		break;
	case ZD_HALF_NOISE:
		zd_sample_fill(page, PAGE_SIZE / 2, ZD_SAMPLE_NOISE, spec.seed);
		zd_sample_fill(page + PAGE_SIZE / 2, 200, ZD_SAMPLE_NOISE,
			       1000);
		break;
	case ZD_KINDRED:
		zd_sample_fill(page, PAGE_SIZE / 4, ZD_SAMPLE_NOISE, 1);
		put_unaligned_le32(spec.seed, page + PAGE_SIZE - 4);
		break;
	case ZD_SHAPED:
		zd_shape_fill(page, PAGE_SIZE, spec.seed % ZD_SHAPES,
			      spec.seed);
		break;
	}
}

static void count_wake(void *arg)
{
	struct zd_store_fixture *f = arg;

	f->wakes++;
}

static void hurry_nobody(void *arg)
{
}

/* Replace the store with an empty one, made with the fixture's settings. */
void zd_test_remake(struct zd_store_fixture *f)
{
	if (f->store)
		zd_store_destroy(f->store);
	memset(f->slots, 0, sizeof(f->slots));
	f->wakes = 0;
	f->store = zd_store_create(&f->config);
	KUNIT_ASSERT_NOT_NULL(f->test, f->store);
}

/* A small machine's store, which has one reader. */
int zd_store_fixture_init(struct kunit *test)
{
	struct zd_store_fixture *f = zd_fixture_alloc(test, sizeof(*f));

	memset(f, 0, sizeof(*f));
	test->priv = f;
	f->test = test;
	f->page = zd_fixture_alloc(test, PAGE_SIZE);
	f->expected = zd_fixture_alloc(test, PAGE_SIZE);
	f->config = (struct zd_store_config){
		.name = "zdense_test",
		.slots = ZD_TEST_SLOTS,
		.codecs = { &zd_zdense_fast_codec, &zd_zdense_codec,
			    &zd_zdense_max_codec },
		.cpus = 1,
		.ram_pages = (128 << 20) / PAGE_SIZE,
		.wake = count_wake,
		.hurry = hurry_nobody,
		.arg = f,
	};
	zd_test_remake(f);
	return 0;
}

/* Whatever a case did, freeing every slot must leave nothing counted. */
void zd_store_fixture_exit(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	enum zd_counter counter;
	u32 index;

	if (!f || !f->store)
		return;
	for (index = 0; index < ZD_TEST_SLOTS; index++)
		zd_store_free(f->store, index);
	for (counter = 0; counter <= ZD_PACKABLE_BYTES; counter++)
		KUNIT_EXPECT_EQ_MSG(test, zd_counter_sum(f->store, counter), 0,
				    "counter %d", counter);
	zd_store_destroy(f->store);
}

/* Return: as zd_store_write(). The page's place is its slot. */
int zd_test_try_write(struct zd_store_fixture *f, u32 index,
		      enum zd_content content, u32 seed, u64 owner)
{
	const struct zd_test_page spec = { content, seed };
	const struct zd_origin origin = { owner, index };
	int err;

	fill_page(f->expected, spec);
	err = zd_store_write(f->store, index, f->expected, &origin);
	if (!err)
		f->slots[index] = spec;
	return err;
}

void zd_test_write(struct zd_store_fixture *f, u32 index,
		   enum zd_content content, u32 seed, u64 owner)
{
	KUNIT_ASSERT_EQ(f->test,
			zd_test_try_write(f, index, content, seed, owner), 0);
}

/* Write a run of slots, each with its number as the seed. */
void zd_test_write_run(struct zd_store_fixture *f, u32 first, u32 count,
		       enum zd_content content, u64 owner)
{
	u32 index;

	for (index = first; index < first + count; index++)
		zd_test_write(f, index, content, index, owner);
}

void zd_test_free(struct zd_store_fixture *f, u32 index)
{
	zd_store_free(f->store, index);
	f->slots[index] = (struct zd_test_page){};
}

void zd_test_pack_all(struct zd_store_fixture *f)
{
	KUNIT_ASSERT_EQ(f->test, zd_store_pack_all(f->store), 0);
}

/* One sweep without the policy, in which every page is due for @tier. */
void zd_test_sweep(struct zd_store_fixture *f, enum zd_tier tier)
{
	struct zd_sweep sweep = { .cause = ZD_FOR_IDLENESS };
	unsigned long number;

	KUNIT_ASSERT_EQ(f->test, zd_store_prepare(f->store), 0);
	sweep.due[ZD_COLD] = tier == ZD_COLD ? 0 : U16_MAX;
	for (number = 0; number < f->store->window_count; number++) {
		zd_packer_scan(f->store, number, &sweep);
		while (zd_packer_busy(f->store->packer))
			KUNIT_ASSERT_GE(f->test, zd_packer_step(f->store), 0);
	}
}

/* Return: as zd_store_read(). After 0, wrong bytes fail the case. */
int zd_test_read(struct zd_store_fixture *f, u32 index)
{
	int err;

	memset(f->page, 0xa5, PAGE_SIZE);
	err = zd_store_read(f->store, index, f->page);
	fill_page(f->expected, f->slots[index]);
	KUNIT_ASSERT_TRUE_MSG(f->test,
			      err || !memcmp(f->page, f->expected, PAGE_SIZE),
			      "slot %u has wrong bytes", index);
	return err;
}

void zd_test_check_all(struct zd_store_fixture *f)
{
	u32 index;

	for (index = 0; index < ZD_TEST_SLOTS; index++)
		KUNIT_ASSERT_EQ_MSG(f->test, zd_test_read(f, index), 0,
				    "slot %u", index);
}

/* A case has its store to itself, so the copy holds good without the lock. */
struct zd_slot zd_test_slot(struct zd_store_fixture *f, u32 index)
{
	struct zd_window *window = zd_window_of(f->store, index);
	struct zd_slot slot;

	spin_lock(&window->lock);
	slot = zd_slot_get(window, index);
	spin_unlock(&window->lock);
	return slot;
}

/* Return: the bytes that the slots' data takes, in all forms. */
u64 zd_test_bytes(struct zd_store_fixture *f)
{
	return zd_counter_sum(f->store, ZD_RAW_PAGES) * PAGE_SIZE +
	       zd_counter_sum(f->store, ZD_SINGLE_BYTES) +
	       zd_counter_sum(f->store, ZD_WARM_BYTES) +
	       zd_counter_sum(f->store, ZD_COLD_BYTES);
}
