// SPDX-License-Identifier: GPL-2.0-only
/*
 * One store under several threads, for ThreadSanitizer. Each slot has one writer,
 * which knows what it must hold. Any thread reads any slot, and others do chores.
 */
#include <sched.h>

#include "../tap.h"
#include "common.h"

#define USERS 4
#define JANITORS 2
#define OPERATIONS 8000
#define SLOTS 160
#define FIRST (ZD_WINDOW_SLOTS - 100)

static struct zd_store *store;
static atomic_long_t users_done, operations;

/* What each slot holds, known to its writer alone. */
static unsigned long versions[SLOTS];

static bool allocation_fails(size_t size, gfp_t gfp)
{
	static __thread u64 random;

	return !pick(&random, 8);
}

/* A version names its slot, above the bits that choose its form. */
static void write_slot(u32 slot, void *page, u64 *random)
{
	const struct zd_origin origin = { pick(random, 8) / 3, slot };
	unsigned long version =
		(pick(random, 10000) * SLOTS + slot + SLOTS) * 64 +
		pick(random, 64);
	int err;

	toy_fill(page, version);
	shim_in_reclaim = pick(random, 2);
	err = zd_store_write(store, FIRST + slot, page, &origin);
	shim_in_reclaim = false;
	CHECK(!err || err == -ENOMEM);
	if (!err)
		versions[slot] = version;
}

static unsigned long read_slot(u32 slot, void *page)
{
	unsigned long version;

	CHECK(!zd_store_read(store, FIRST + slot, page));
	version = toy_version(page);
	CHECK(version != TOY_GARBLED);
	CHECK(!version || version / 64 % SLOTS == slot);
	return version;
}

static void *use(void *arg)
{
	u64 number = (uintptr_t)arg, random = number;
	u8 page[PAGE_SIZE] __aligned(8);
	u32 i;

	for (i = 0; i < OPERATIONS; i++) {
		u32 own = pick(&random, SLOTS / USERS) * USERS + number;
		u32 kind = pick(&random, 10);

		if (kind < 4) {
			write_slot(own, page, &random);
		} else if (kind < 5) {
			zd_store_free(store, FIRST + own);
			versions[own] = 0;
		} else if (kind < 7) {
			CHECK(read_slot(own, page) == versions[own]);
		} else {
			read_slot(pick(&random, SLOTS), page);
		}
		/* Even on one processor, the threads are to take many turns. */
		if (atomic_long_inc_return(&operations) % 64 == 0)
			sched_yield();
	}
	atomic_long_inc(&users_done);
	return NULL;
}

static void *do_chores(void *arg)
{
	u64 random = (uintptr_t)arg;

	while (atomic_long_read(&users_done) < USERS) {
		long ret = do_chore(store, pick(&random, CHORES), &random);

		CHECK(ret >= 0 || ret == -ENOMEM);
		if (!pick(&random, 4))
			sched_yield();
	}
	return NULL;
}

/* Return: the result of a killed task's write, which needs packing to make room. */
static int write_while_killed(bool in_reclaim)
{
	struct zd_store_config config = start_run(ZD_WINDOW_SLOTS, 1);
	const struct zd_origin origin = {};
	u8 page[PAGE_SIZE] __aligned(8);
	int slot, err;

	store = zd_store_create(&config);
	CHECK(store);
	toy_fill(page, 64 + 10);
	for (slot = 1; slot < ZD_WINDOW_SLOTS; slot++)
		CHECK(!zd_store_write(store, slot, page, &origin));
	overstate_gain(store, 1);
	zd_store_set_limit(store, zd_pool_pages(store) - 1);

	shim_killed = true;
	shim_in_reclaim = in_reclaim;
	err = zd_store_write(store, 0, page, &origin);
	shim_killed = false;
	shim_in_reclaim = false;
	overstate_gain(store, -1);
	end_run(store);
	return err;
}

static void share_a_store(void)
{
	struct zd_store_config config = start_run(FIRST + SLOTS, 2);
	pthread_t threads[USERS + JANITORS];
	u8 page[PAGE_SIZE] __aligned(8);
	uintptr_t i;

	strcpy(check_context, "threads");
	store = zd_store_create(&config);
	CHECK(store);
	overstate_gain(store, 1);
	shim_hooks.allocation_fails = allocation_fails;
	for (i = 0; i < ARRAY_SIZE(threads); i++)
		CHECK(!pthread_create(&threads[i], NULL,
				      i < USERS ? use : do_chores, (void *)i));
	for (i = 0; i < ARRAY_SIZE(threads); i++)
		CHECK(!pthread_join(threads[i], NULL));

	for (i = 0; i < SLOTS; i++)
		CHECK(read_slot(i, page) == versions[i]);
	overstate_gain(store, -1);
	end_run(store);
	tap_result(took_every_path(), "%d threads use a store while %d pack it",
		   USERS, JANITORS);
}

int main(void)
{
	share_a_store();
	shim_hooks.allocation_fails = NULL;
	tap_result(!write_while_killed(false),
		   "a killed task's write waits for packing");
	tap_result(write_while_killed(true) == -ENOSPC,
		   "in reclaim it does not");
	return tap_done();
}
