// SPDX-License-Identifier: GPL-2.0-only
/* Packs: who shares one, their holes, their cache, and unpacking. */
#include "../../module/store/cache.h"
#include "../../module/store/policy.h"
#include "store_fixture.h"

/* Runs of pages lie across the end of a leaf, and of a window, and end the store. */
static void packing_keeps_every_byte(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u64 single, warm;

	zd_test_write_run(f, ZD_LEAF_SLOTS - 9, 2 * ZD_SHAPES, ZD_SHAPED, 1);
	zd_test_write_run(f, ZD_WINDOW_SLOTS - 20, 27, ZD_HALF_NOISE, 1);
	zd_test_write_run(f, ZD_TEST_SLOTS - 8, 8, ZD_KINDRED, 2);
	single = zd_test_bytes(f);

	zd_test_sweep(f, ZD_WARM);
	warm = zd_test_bytes(f);
	KUNIT_EXPECT_LT(test, warm, single);
	zd_test_check_all(f);

	zd_test_sweep(f, ZD_COLD);
	KUNIT_EXPECT_LT(test, zd_test_bytes(f), warm);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_COLD_PAGES), 0);
	zd_test_check_all(f);
	ZD_EXPECT_COUNT(f, ZD_BAD_PACKS, 0);
}

/* Return: the bytes that equal pages of noise take, once they are packed. */
static u64 pack_twins(struct zd_store_fixture *f, u64 owner, u64 other)
{
	zd_test_remake(f);
	zd_test_write(f, 0, ZD_NOISE, 5, owner);
	zd_test_write(f, 1, ZD_NOISE, 5, other);
	zd_test_pack_all(f);
	zd_test_check_all(f);
	return zd_test_bytes(f);
}

static void twins_gain_only_with_one_owner(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;

	KUNIT_EXPECT_LT(test, pack_twins(f, 1, 1), PAGE_SIZE + PAGE_SIZE / 8);
	KUNIT_EXPECT_EQ(test, pack_twins(f, 1, 2), 2 * PAGE_SIZE);
	KUNIT_EXPECT_EQ(test, pack_twins(f, 1, 1 + BIT_ULL(63)), 2 * PAGE_SIZE);
	KUNIT_EXPECT_EQ(test, pack_twins(f, 1, 0), 2 * PAGE_SIZE);
	KUNIT_EXPECT_EQ(test, pack_twins(f, 0, 0), 2 * PAGE_SIZE);
}

/* Nor do owners meet when short packs are filled up, or slots change hands. */
static void owners_stay_apart(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u32 round, index, packed = 0;
	u8 owners[40];
	u64 state = 1;

	for (round = 0; round < 4; round++) {
		for (index = 0; index < ARRAY_SIZE(owners); index++) {
			if (round && zd_random(&state) % 3)
				continue;
			owners[index] = 1 + zd_random(&state) % 3;
			zd_test_write(f, index, ZD_KINDRED, index,
				      owners[index]);
		}
		zd_test_sweep(f, round < 2 ? ZD_WARM : ZD_COLD);
		for (index = 0; index < ARRAY_SIZE(owners); index++) {
			struct zd_slot slot = zd_test_slot(f, index);

			if (slot.state.form != ZD_PACKED)
				continue;
			KUNIT_EXPECT_EQ(test, slot.value.pack->owner,
					owners[index]);
			packed++;
		}
		zd_test_check_all(f);
	}
	KUNIT_EXPECT_GT(test, packed, 3 * ARRAY_SIZE(owners));
}

static void holes_are_won_back(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u64 full, afresh;
	u32 index;

	for (index = 0; index < 32; index += 2)
		zd_test_write(f, index, ZD_HALF_NOISE, index, 1);
	zd_test_pack_all(f);
	afresh = zd_test_bytes(f);

	zd_test_remake(f);
	zd_test_write_run(f, 0, 32, ZD_HALF_NOISE, 1);
	zd_test_pack_all(f);
	ZD_EXPECT_COUNT(f, ZD_COLD_PAGES, 32);
	full = zd_test_bytes(f);
	for (index = 1; index < 32; index += 2)
		zd_test_free(f, index);
	KUNIT_EXPECT_EQ(test, zd_test_bytes(f), full);
	KUNIT_EXPECT_TRUE(test, zd_store_pending(f->store));

	zd_test_sweep(f, ZD_COLD);
	KUNIT_EXPECT_LE(test, zd_test_bytes(f), afresh + afresh / 20);
	zd_test_check_all(f);
}

/* Return: a pack of one live page, whose stream is the first @size of these @bytes. */
static struct zd_pack *publish_stream(struct zd_store_fixture *f,
				      const u8 *bytes, u32 size)
{
	struct zd_reserve none = {};
	struct zd_pack *pack = zd_pack_make(f->store, bytes, size, 1, &none);

	KUNIT_ASSERT_NOT_NULL(f->test, pack);
	pack->tier = ZD_WARM;
	pack->live = 1;
	zd_pack_publish(f->store, pack);
	return pack;
}

/* The sizes lie around the ends of pieces, where tails come and go. */
static void stream_of_any_size_is_kept(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u8 *bytes = zd_fixture_alloc(test, ZD_PACK_SIZE);
	u32 piece = f->store->huge_size - 1, size, i;
	const u32 ends[] = { 2, piece, ZD_PACK_SIZE / piece * piece };
	struct zd_opened opened;
	u64 state = 1;

	zd_opened_init(&opened, zd_fixture_alloc(test, zd_opened_size(0)), 0);
	for (size = 0; size < ZD_PACK_SIZE; size++)
		bytes[size] = zd_random(&state);
	for (i = 0; i < ARRAY_SIZE(ends); i++) {
		u32 stop = min_t(u32, ends[i] + 270, ZD_PACK_SIZE);

		for (size = ends[i] - 1; size < stop; size++) {
			struct zd_pack *pack = publish_stream(f, bytes, size);

			ZD_EXPECT_COUNT(f, ZD_WARM_BYTES, size);
			memset(opened.bytes, 0, size);
			zd_pack_fetch(f->store, pack, &opened);
			zd_pack_leave(f->store, pack, 0);
			KUNIT_ASSERT_EQ(test, memcmp(opened.bytes, bytes, size),
					0);
		}
	}
}

/* These streams are all tail, so zsmalloc has no part of them. */
static void tails_count_towards_the_limit(struct kunit *test)
{
	const u32 size = 128, count = 2 * PAGE_SIZE / size;
	struct zd_pack **packs = zd_fixture_alloc(test, count * sizeof(*packs));
	struct zd_store_fixture *f = test->priv;
	u32 i;

	memset(f->page, 0, size);
	for (i = 0; i < count; i++)
		packs[i] = publish_stream(f, f->page, size);
	KUNIT_EXPECT_EQ(test, zd_pool_pages(f->store), 2);
	zd_store_set_limit(f->store, 2);
	KUNIT_EXPECT_EQ(test, zd_test_try_write(f, 0, ZD_NOISE, 1, 1), -ENOSPC);

	for (i = 0; i < count; i++)
		zd_pack_leave(f->store, packs[i], 0);
	KUNIT_EXPECT_EQ(test, zd_pool_pages(f->store), 0);
}

/* Reading only the last page of each pack leaves all the others for the cache. */
static void fill_cache(struct zd_store_fixture *f, u32 packs)
{
	u32 i;

	zd_test_write_run(f, 0, packs * ZD_PACK_PAGES, ZD_KINDRED, 1);
	zd_test_sweep(f, ZD_WARM);
	for (i = 1; i <= packs; i++) {
		KUNIT_ASSERT_EQ(f->test, zd_test_read(f, i * ZD_PACK_PAGES - 1),
				0);
		KUNIT_EXPECT_LE(f->test, zd_store_cached(f->store),
				ZD_CACHE_PAGES);
	}
}

static void cache_is_bounded_and_shrinks(struct kunit *test)
{
	const u32 packs = 2 * ZD_CACHE_PAGES / ZD_PACK_PAGES;
	struct zd_store_fixture *f = test->priv;
	u64 decodes;

	fill_cache(f, packs);
	KUNIT_EXPECT_EQ(test, zd_store_cached(f->store), ZD_CACHE_PAGES);

	decodes = zd_counter_sum(f->store, ZD_WARM_READS);
	KUNIT_EXPECT_EQ(test, zd_test_read(f, (packs - 2) * ZD_PACK_PAGES), 0);
	ZD_EXPECT_COUNT(f, ZD_WARM_READS, decodes);
	KUNIT_EXPECT_EQ(test, zd_store_cached(f->store), ZD_CACHE_PAGES - 1);

	KUNIT_EXPECT_EQ(test, zd_store_shrink_cache(f->store, 3), 3);
	KUNIT_EXPECT_EQ(test, zd_store_shrink_cache(f->store, ULONG_MAX),
			ZD_CACHE_PAGES - 4);
	KUNIT_EXPECT_EQ(test, zd_store_cached(f->store), 0);
	zd_test_check_all(f);
}

/* The old pages are still in their packs, in the cache, and in the reader. */
static void freed_data_is_gone(struct kunit *test)
{
	const u32 pages = 4 * ZD_PACK_PAGES;
	struct zd_store_fixture *f = test->priv;
	u32 index;

	fill_cache(f, 4);
	KUNIT_ASSERT_GT(test, zd_store_cached(f->store), 0);
	for (index = 0; index < pages; index += 2)
		zd_test_free(f, index);
	zd_test_check_all(f);

	/* New packs take the old ones' slots, and perhaps their addresses. */
	zd_test_remake(f);
	fill_cache(f, 4);
	for (index = 0; index < pages; index++)
		zd_test_write(f, index, ZD_KINDRED, pages + index, 1);
	zd_test_sweep(f, ZD_WARM);
	ZD_EXPECT_COUNT(f, ZD_WARM_PAGES, pages);
	zd_test_check_all(f);
}

/* It takes two packs, as the one that was decoded last is read for nothing. */
static void pack_in_demand_is_unpacked(struct kunit *test)
{
	const u32 pages = 2 * ZD_PACK_PAGES;
	struct zd_store_fixture *f = test->priv;
	u32 reads = 0;
	u64 state = 1;

	zd_test_write_run(f, 0, pages, ZD_KINDRED, 7);
	zd_test_pack_all(f);
	zd_test_free(f, 1);
	zd_test_free(f, pages - 2);
	while (!zd_counter_sum(f->store, ZD_PAGES_UNPACKED)) {
		KUNIT_ASSERT_LT(test, reads++, 2000);
		KUNIT_ASSERT_EQ(test,
				zd_test_read(f, zd_random(&state) % pages), 0);
		zd_store_shrink_cache(f->store, ULONG_MAX);
	}
	ZD_EXPECT_COUNT(f, ZD_PAGES_UNPACKED, ZD_PACK_PAGES - 1);
	ZD_EXPECT_COUNT(f, ZD_SINGLE_PAGES, ZD_PACK_PAGES - 1);
	zd_test_check_all(f);

	/* The pages have kept their owner. */
	zd_test_pack_all(f);
	KUNIT_ASSERT_EQ(test, zd_counter_sum(f->store, ZD_COLD_PAGES),
			pages - 2);
	KUNIT_EXPECT_EQ(test, zd_test_slot(f, 0).value.pack->owner, 7);
	KUNIT_EXPECT_EQ(test, zd_test_slot(f, pages - 1).value.pack->owner, 7);
	zd_test_check_all(f);
}

/* The sweep that follows the packing finds nothing, and lets the thread sleep. */
static void expect_rest(struct zd_store_fixture *f)
{
	u64 packed;

	zd_test_pack_all(f);
	packed = zd_counter_sum(f->store, ZD_COLD_PAGES_PACKED);
	zd_test_sweep(f, ZD_COLD);
	ZD_EXPECT_COUNT(f, ZD_COLD_PAGES_PACKED, packed);
	ZD_EXPECT_COUNT(f, ZD_PACKABLE_BYTES, 0);
	KUNIT_EXPECT_FALSE(f->test, zd_store_pending(f->store));
	KUNIT_EXPECT_EQ(f->test, zd_store_rescue(f->store), 0);
}

static void nothing_is_pending_once_packed(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;

	zd_test_write_run(f, 0, 3, ZD_ONE_WORD, 1);
	KUNIT_EXPECT_EQ(test, f->wakes, 0);
	zd_test_write_run(f, 3, 20, ZD_KINDRED, 1);
	zd_test_write_run(f, 30, 3, ZD_NOISE, 2);
	zd_test_write_run(f, ZD_WINDOW_SLOTS, 3, ZD_HALF_NOISE, 0);
	KUNIT_EXPECT_EQ(test, f->wakes, 1);
	expect_rest(f);

	f->wakes = 0;
	zd_test_write(f, 5, ZD_KINDRED, 99, 1);
	KUNIT_EXPECT_EQ(test, f->wakes, 1);
	KUNIT_EXPECT_TRUE(test, zd_store_pending(f->store));
	expect_rest(f);
	zd_test_check_all(f);
}

static void buffers_come_and_go(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	struct zd_store_stats busy, idle;
	u32 index;

	zd_test_write_run(f, 0, 20, ZD_KINDRED, 1);
	zd_store_stats(f->store, &busy);
	zd_test_pack_all(f);
	zd_store_stats(f->store, &idle);
	KUNIT_EXPECT_FALSE(test, zd_store_prepared(f->store));
	KUNIT_EXPECT_LT(test, idle.fixed_bytes + 3 * ZD_PACK_SIZE,
			busy.fixed_bytes);
	zd_test_check_all(f);

	/* A rescue does not take them from the reserves for less than their size. */
	zd_test_write_run(f, 0, 20, ZD_KINDRED, 2);
	KUNIT_EXPECT_EQ(test, zd_store_rescue(f->store), 0);
	KUNIT_EXPECT_FALSE(test, zd_store_prepared(f->store));

	/* Reclaim never does, and must do no harm without. */
	zd_test_write_run(f, 0, ZD_TEST_SLOTS, ZD_HALF_NOISE, 2);
	KUNIT_EXPECT_EQ(test, zd_store_reclaim(f->store, 0), 0);
	KUNIT_EXPECT_GT(test, zd_store_rescue(f->store), 0);
	for (index = 20; index < ZD_TEST_SLOTS; index++)
		zd_test_free(f, index);

	/* That was a shortage, in which they stay. */
	zd_test_pack_all(f);
	KUNIT_EXPECT_TRUE(test, zd_store_prepared(f->store));
	zd_test_check_all(f);
}

static void buffers_go_when_another_has_finished(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;

	zd_test_write_run(f, 0, 20, ZD_KINDRED, 1);
	zd_test_sweep(f, ZD_COLD);
	zd_test_sweep(f, ZD_COLD);
	KUNIT_ASSERT_FALSE(test, zd_store_pending(f->store));
	KUNIT_EXPECT_FALSE(test, zd_store_idle(f->store));
	KUNIT_EXPECT_FALSE(test, zd_store_prepared(f->store));
}

static u64 pages_tried(struct zd_store_fixture *f)
{
	return zd_counter_sum(f->store, ZD_WARM_PAGES_PACKED) +
	       zd_counter_sum(f->store, ZD_COLD_PAGES_PACKED);
}

/* Return: the pages that rescues free, until they have no more to give. */
static unsigned long rescue_all(struct zd_store_fixture *f)
{
	unsigned long freed = 0, last = 1;
	u32 rounds;

	for (rounds = 0; rounds < 100 && last; rounds++) {
		last = zd_store_rescue(f->store);
		freed += last;
	}
	return freed;
}

static void shortage_passes_over_noise(struct kunit *test)
{
	const u32 pages = ZD_WINDOW_SLOTS;
	struct zd_store_fixture *f = test->priv;

	zd_test_write_run(f, 0, pages, ZD_NOISE, 1);
	KUNIT_EXPECT_EQ(test, zd_store_rescue(f->store), 0);
	KUNIT_EXPECT_GT(test, pages_tried(f), 0);
	KUNIT_EXPECT_LT(test, pages_tried(f), pages / 4);

	/* Pages that gain are still found. */
	zd_test_write_run(f, pages, pages, ZD_KINDRED, 2);
	rescue_all(f);
	KUNIT_EXPECT_LT(test, zd_counter_sum(f->store, ZD_SINGLE_PAGES),
			pages * 3 / 4);
	zd_test_check_all(f);
}

/* Begin a shortage whose time for cold packs is used up. */
static void use_up_cold_time(struct zd_store_fixture *f)
{
	struct zd_policy *policy = f->store->policy;

	policy->shortage_end = U32_MAX;
	policy->cold_ms_before_shortage = 0;
	zd_count(f->store, ZD_SHORTAGE_COLD_NS, 46LL * NSEC_PER_SEC);
}

static void shortage_has_limited_time_for_cold_packs(struct kunit *test)
{
	const u32 pages = ZD_WINDOW_SLOTS;
	struct zd_store_fixture *f = test->priv;

	zd_test_write_run(f, 0, pages, ZD_KINDRED, 1);
	use_up_cold_time(f);
	rescue_all(f);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_WARM_PAGES),
			pages / 2);
	ZD_EXPECT_COUNT(f, ZD_COLD_PAGES, 0);
	zd_test_check_all(f);
}

/* No program waits for idle packing, so that takes none of a shortage's time. */
static void cold_packs_are_timed_in_a_shortage_alone(struct kunit *test)
{
	static const struct zd_sweep shortage = { .cause = ZD_FOR_SHORTAGE };
	struct zd_store_fixture *f = test->priv;

	zd_test_write_run(f, 0, ZD_PACK_PAGES, ZD_KINDRED, 1);
	zd_test_sweep(f, ZD_COLD);
	ZD_EXPECT_COUNT(f, ZD_SHORTAGE_COLD_NS, 0);

	zd_test_write_run(f, 0, ZD_PACK_PAGES, ZD_KINDRED, 2);
	zd_packer_scan(f->store, 0, &shortage);
	while (zd_packer_busy(f->store->packer))
		KUNIT_ASSERT_GE(test, zd_packer_step(f->store), 0);
	ZD_EXPECT_COUNT(f, ZD_SHORTAGE_COLD_NS,
			(u64)ZD_PACK_PAGES *
				zd_cost_ns(f->store, ZD_COLD, ZD_ENCODE));
}

static void holes_are_closed_after_the_time_for_cold_packs(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u32 index;

	zd_test_write_run(f, 0, ZD_TEST_SLOTS, ZD_KINDRED, 1);
	zd_test_sweep(f, ZD_COLD);
	for (index = 0; index < ZD_TEST_SLOTS; index++)
		if (index % 4)
			zd_test_free(f, index);
	use_up_cold_time(f);

	/* So few pages would not be worth packing. */
	zd_count(f->store, ZD_PACKABLE_BYTES, 1 << 30);
	KUNIT_EXPECT_EQ(test, !!rescue_all(f), ZD_PACK_PAGES > 1);
	zd_count(f->store, ZD_PACKABLE_BYTES, -(1 << 30));
	zd_test_check_all(f);
}

/* Warm packs that are poor have no gain that could be taken for the single pages'. */
static void poor_packs_hide_no_gain(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	struct zd_window *window = zd_window_of(f->store, 0);
	u32 index;

	zd_test_write_run(f, 0, ZD_WINDOW_SLOTS, ZD_KINDRED, 1);
	zd_test_sweep(f, ZD_WARM);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_COLD_PACKABLE_BYTES),
			0);
	spin_lock(&window->lock);
	for (index = 0; index < ZD_WINDOW_SLOTS; index++)
		zd_slot_mark(f->store, index, ZD_QUICK, true);
	spin_unlock(&window->lock);
	ZD_EXPECT_COUNT(f, ZD_COLD_PACKABLE_BYTES, 0);

	/* As if there were a gibibyte of those. */
	zd_count(f->store, ZD_WARM_BYTES, 1 << 30);
	zd_test_write_run(f, ZD_WINDOW_SLOTS, ZD_WINDOW_SLOTS, ZD_KINDRED, 2);
	use_up_cold_time(f);
	KUNIT_EXPECT_GT(test, rescue_all(f), 0);
	zd_count(f->store, ZD_WARM_BYTES, -(1 << 30));
}

/* A short pack at the start makes each later one straddle two new ones. */
static void repacking_reports_what_it_saves(struct kunit *test)
{
	static const struct zd_sweep all_cold = { .cause = ZD_FOR_IDLENESS };
	struct zd_store_fixture *f = test->priv;
	u64 before, reported = 0;
	u32 index;

	zd_test_write_run(f, 0, 16 * ZD_PACK_PAGES, ZD_KINDRED, 1);
	zd_test_sweep(f, ZD_WARM);
	for (index = 0; index < ZD_PACK_PAGES / 2; index++)
		zd_test_free(f, index);
	before = zd_sum_of_tiers(f->store, ZD_SINGLE_BYTES);
	zd_packer_scan(f->store, 0, &all_cold);
	while (zd_packer_busy(f->store->packer))
		reported += zd_packer_step(f->store);
	KUNIT_EXPECT_LT(test,
			reported + zd_sum_of_tiers(f->store, ZD_SINGLE_BYTES),
			before + before / 8);
}

/* Here RAM is tight, but not so short that a store of steady size would pack. */
static void only_growth_is_paid_for(struct kunit *test)
{
	const u32 pages = ZD_WINDOW_SLOTS / 2;
	struct zd_store_fixture *f = test->priv;
	u64 tried;

	zd_test_write_run(f, 0, pages, ZD_KINDRED, 1);
	zd_store_reclaim(f->store, ULONG_MAX);
	zd_store_reclaim(f->store, zd_pool_pages(f->store) / 8);
	KUNIT_EXPECT_EQ(test, pages_tried(f), 0);

	zd_test_write_run(f, pages, 32, ZD_KINDRED, 1);
	zd_store_reclaim(f->store, zd_pool_pages(f->store) / 8);
	tried = pages_tried(f);
	KUNIT_EXPECT_GT(test, tried, 0);
	KUNIT_EXPECT_LT(test, tried, pages / 2);

	zd_store_reclaim(f->store, zd_pool_pages(f->store) / 8);
	KUNIT_EXPECT_EQ(test, pages_tried(f), tried);
	zd_test_check_all(f);
}

static void pressure_makes_way_for_a_waiter(struct kunit *test)
{
	static const struct zd_sweep all_warm = { .due[ZD_COLD] = U16_MAX,
						  .cause = ZD_FOR_PRESSURE };
	struct zd_store_fixture *f = test->priv;

	zd_test_write_run(f, 0, 4 * ZD_PACK_PAGES, ZD_KINDRED, 1);
	zd_packer_scan(f->store, 0, &all_warm);

	/* Reclaim's time limit follows from this, and is then a second. */
	f->store->cost_ns[ZD_COLD][ZD_ENCODE] = NSEC_PER_SEC;
	atomic_long_set(&f->store->policy->waiters, 1);
	zd_store_reclaim(f->store, ULONG_MAX);
	KUNIT_EXPECT_EQ(test, pages_tried(f), ZD_PACK_PAGES);
}

/* As with ZDENSE_FAST_ONLY. The policy must never choose the missing tier. */
static void one_tier_is_enough(struct kunit *test)
{
	const u32 pages = ZD_WINDOW_SLOTS;
	struct zd_store_fixture *f = test->priv;
	u64 single;

	f->config.codecs[ZD_WARM] = NULL;
	f->config.codecs[ZD_COLD] = &zd_zdense_fast_codec;
	zd_test_remake(f);
	zd_test_write_run(f, 0, pages, ZD_KINDRED, 1);
	single = zd_test_bytes(f);
	KUNIT_EXPECT_GT(test, zd_store_rescue(f->store), 0);
	KUNIT_EXPECT_GT(test, zd_counter_sum(f->store, ZD_COLD_PAGES), 0);

	expect_rest(f);
	ZD_EXPECT_COUNT(f, ZD_COLD_PAGES, pages);
	ZD_EXPECT_COUNT(f, ZD_WARM_PAGES_PACKED, 0);
	KUNIT_EXPECT_LT(test, zd_test_bytes(f), single / 2);
	zd_test_check_all(f);
}

static struct kunit_case packs_cases[] = {
	KUNIT_CASE(packing_keeps_every_byte),
	KUNIT_CASE(twins_gain_only_with_one_owner),
	KUNIT_CASE(owners_stay_apart),
	KUNIT_CASE(holes_are_won_back),
	KUNIT_CASE(stream_of_any_size_is_kept),
	KUNIT_CASE(tails_count_towards_the_limit),
	KUNIT_CASE(cache_is_bounded_and_shrinks),
	KUNIT_CASE(freed_data_is_gone),
	KUNIT_CASE(pack_in_demand_is_unpacked),
	KUNIT_CASE(nothing_is_pending_once_packed),
	KUNIT_CASE(buffers_come_and_go),
	KUNIT_CASE(buffers_go_when_another_has_finished),
	KUNIT_CASE(shortage_passes_over_noise),
	KUNIT_CASE(shortage_has_limited_time_for_cold_packs),
	KUNIT_CASE(cold_packs_are_timed_in_a_shortage_alone),
	KUNIT_CASE(holes_are_closed_after_the_time_for_cold_packs),
	KUNIT_CASE(poor_packs_hide_no_gain),
	KUNIT_CASE(repacking_reports_what_it_saves),
	KUNIT_CASE(only_growth_is_paid_for),
	KUNIT_CASE(pressure_makes_way_for_a_waiter),
	KUNIT_CASE(one_tier_is_enough),
	{}
};

static struct kunit_suite packs_suite = {
	.name = "zdense-store-packs",
	.init = zd_store_fixture_init,
	.exit = zd_store_fixture_exit,
	.test_cases = packs_cases,
};

kunit_test_suite(packs_suite);
