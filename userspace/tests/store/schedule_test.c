// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: store-schedule-test COUNT [FIRST_SEED]
 * Run a few slots' reads, writes, frees and chores under the seeded scheduler. Each
 * seed makes its own store, tasks and schedule, so a failure repeats by itself.
 */
#include "../../../module/store/packer.h"
#include "../tap.h"
#include "scheduler.h"
#include "schedules.h"

#define USERS 4
#define USER_CALLS 10
#define JANITORS 2
#define JANITOR_CHORES 4

/* Slots that share a leaf, others whose leaves come and go, and a second window. */
static const unsigned long indexes[] = {
	0, 1, 2, 3, 4, ZD_LEAF_SLOTS, ZD_WINDOW_SLOTS, ZD_WINDOW_SLOTS + 1,
};

#define SLOTS ARRAY_SIZE(indexes)

/**
 * struct run - one schedule
 * @store: its store
 * @random: the state of the generator that is not a task's own
 * @first: the first of the slots that the tasks use
 * @count: their number
 * @short_of_memory: some allocations fail
 * @racing: the tasks are running, and some of them are users
 * @woke_unprepared: the store's last call of its wake found it without buffers
 * @gave_back: it has given the packer's buffers back while @racing
 * @regains: over all runs, how often it then asked for them again while @racing
 * @histories: for each slot
 */
static struct run {
	struct zd_store *store;
	u64 random;
	u32 first;
	u32 count;
	bool short_of_memory;
	bool racing;
	bool woke_unprepared;
	bool gave_back;
	unsigned long regains;
	struct history histories[SLOTS];
} run;

static void wake(void *arg)
{
	run.woke_unprepared = !zd_store_prepared(run.store);
}

/* As in the kernel, an allocation that may wait enters reclaim. */
static bool allocation_fails(size_t size, gfp_t gfp)
{
	scheduler_step();
	if (run.racing && run.gave_back &&
	    size == zd_packer_buffers_size(run.store))
		run.regains++;
	if (!run.short_of_memory)
		return false;
	if (gfpflags_allow_blocking(gfp) && !shim_in_reclaim)
		zd_store_reclaim(run.store, 0);
	return !pick(&run.random, 3);
}

static void release(void *memory)
{
	run.gave_back |= run.racing &&
			 memory ==
				 run.store->packer->opened.bytes - ZD_PACK_SIZE;
	quarantine(memory);
}

static void write_slot(u32 slot, u64 *random)
{
	int err = record_write(&run.histories[slot], run.store, indexes[slot],
			       random);

	CHECK(!err || (err == -ENOMEM && run.short_of_memory));
}

/* Some users only read, and some mostly write and free. */
static void use(u64 random)
{
	u32 changes = pick(&random, 4) * 2, i;

	for (i = 0; i < USER_CALLS; i++) {
		u32 slot = run.first + pick(&random, run.count);
		struct history *history = &run.histories[slot];

		if (pick(&random, 8) >= changes)
			record_read(history, run.store, indexes[slot]);
		else if (pick(&random, 3))
			write_slot(slot, &random);
		else
			record_free(history, run.store, indexes[slot]);
	}
}

static void do_chores(u64 random)
{
	u32 i;

	for (i = 0; i < JANITOR_CHORES; i++) {
		enum chore chore = pick(&random, 3) ? pick(&random, CHORES) :
						      PACK_ALL;
		long ret = do_chore(run.store, chore, &random);

		CHECK(ret >= 0 || (ret == -ENOMEM && run.short_of_memory));
	}
}

/* With no users, whoever else is packing, all is packed when the call returns. */
static void pack_all(u64 random)
{
	CHECK(!zd_store_pack_all(run.store));
	CHECK(!zd_counter_sum(run.store, ZD_PACKABLE_BYTES));
}

/* The tasks find pages in all forms, and packs with holes. */
static void prepare(void)
{
	u32 slot, round;

	for (round = 0; round < 2; round++) {
		for (slot = 0; slot < SLOTS; slot++)
			if (pick(&run.random, 8) < (round ? 2 : 7))
				write_slot(slot, &run.random);
		if (!round && pick(&run.random, 4))
			do_chore(run.store,
				 pick(&run.random, 2) ? PACK_ALL : IDLE_PERIODS,
				 &run.random);
	}
}

/* A window that has work and is not pending would never be packed. */
static void check_pending(void)
{
	long pending = 0;
	unsigned long i;

	for (i = 0; i < run.store->window_count; i++)
		pending += run.store->windows[i].pending;
	CHECK(pending == run.store->pending_windows);
	CHECK(pending || !zd_counter_sum(run.store, ZD_PACKABLE_BYTES));

	/* Nor would it if the thread had been left to think that it has the buffers. */
	CHECK(!pending || zd_store_prepared(run.store) || run.woke_unprepared);
}

static void check_histories(void)
{
	u32 slot;

	for (slot = 0; slot < SLOTS; slot++) {
		record_read(&run.histories[slot], run.store, indexes[slot]);
		check_history(&run.histories[slot]);
	}
}

static void run_tasks(void)
{
	bool has_users = pick(&run.random, 8);
	u32 i;

	/* The fewer the slots, the more often two calls meet on one. */
	run.count = 2 + pick(&run.random, SLOTS - 1);
	run.first = pick(&run.random, SLOTS - run.count + 1);
	run.short_of_memory = has_users && !pick(&run.random, 4);
	for (i = 0; i < USERS; i++)
		scheduler_add(has_users ? use : pack_all,
			      zd_random64(&run.random));
	for (i = 0; i < JANITORS; i++)
		scheduler_add(do_chores, zd_random64(&run.random));

	overstate_gain(run.store, has_users);
	run.gave_back = false;
	run.racing = has_users;
	scheduler_run(zd_random64(&run.random));
	run.racing = false;
	overstate_gain(run.store, -has_users);
	run.short_of_memory = false;
}

static void run_schedule(u64 seed)
{
	struct zd_store_config config =
		start_run(indexes[SLOTS - 1] + 1, 1 + (seed % 4 == 0));

	run.random = seed;
	run.woke_unprepared = false;
	config.wake = wake;
	run.store = zd_store_create(&config);
	CHECK(run.store);

	shim_hooks.free = release;
	prepare();
	run_tasks();
	check_pending();
	check_histories();
	shim_hooks.free = NULL;
	end_run(run.store);
}

int main(int argc, char **argv)
{
	u64 count;

	shim_hooks.allocation_fails = allocation_fails;
	count = run_schedules(argc, argv, run_schedule);
	tap_result(count < 1000 || took_every_path(),
		   "%llu schedules, of %llu steps in all", count,
		   scheduler_step());
	tap_result(
		count < 1000 || run.regains >= count / 100,
		"the packer's buffers went and came back %lu times among users",
		run.regains);
	return tap_done();
}
