/* SPDX-License-Identifier: GPL-2.0-only */
/* What the store's suites share: a store, and what each of its slots should hold. */
#ifndef ZD_STORE_FIXTURE_H
#define ZD_STORE_FIXTURE_H

#include "../../module/store/internal.h"
#include "../fixture.h"

/* Two windows, and a third that ends within its first leaf. */
#define ZD_TEST_SLOTS (2 * ZD_WINDOW_SLOTS + 5)

enum zd_content {
	ZD_ZEROS,
	ZD_ONE_WORD,
	ZD_NOISE,
	/* Half is noise of its own. It shares just enough to be worth packing. */
	ZD_HALF_NOISE,
	/* A quarter is noise, and the same in all such pages: they pack well. */
	ZD_KINDRED,
	/* Each seed gives another of the shapes. */
	ZD_SHAPED,
};

struct zd_test_page {
	enum zd_content content;
	u32 seed;
};

/**
 * struct zd_store_fixture - a store under test
 * @test: the running case
 * @config: what the next store is made with
 * @store: the store
 * @wakes: how often it has called its wake()
 * @page: a page for reading into
 * @expected: another, for writing from and comparing with
 * @slots: what each slot should hold
 */
struct zd_store_fixture {
	struct kunit *test;
	struct zd_store_config config;
	struct zd_store *store;
	unsigned int wakes;
	u8 *page;
	u8 *expected;
	struct zd_test_page slots[ZD_TEST_SLOTS];
};

int zd_store_fixture_init(struct kunit *test);
void zd_store_fixture_exit(struct kunit *test);
void zd_test_remake(struct zd_store_fixture *f);

int zd_test_try_write(struct zd_store_fixture *f, u32 index,
		      enum zd_content content, u32 seed, u64 owner);
void zd_test_write(struct zd_store_fixture *f, u32 index,
		   enum zd_content content, u32 seed, u64 owner);
void zd_test_write_run(struct zd_store_fixture *f, u32 first, u32 count,
		       enum zd_content content, u64 owner);
void zd_test_free(struct zd_store_fixture *f, u32 index);
void zd_test_pack_all(struct zd_store_fixture *f);
void zd_test_sweep(struct zd_store_fixture *f, enum zd_tier tier);

int zd_test_read(struct zd_store_fixture *f, u32 index);
void zd_test_check_all(struct zd_store_fixture *f);
struct zd_slot zd_test_slot(struct zd_store_fixture *f, u32 index);
u64 zd_test_bytes(struct zd_store_fixture *f);

#define ZD_EXPECT_COUNT(f, counter, expected)                           \
	KUNIT_EXPECT_EQ((f)->test, zd_counter_sum((f)->store, counter), \
			(u64)(expected))

#endif /* ZD_STORE_FIXTURE_H */
