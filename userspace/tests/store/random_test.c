// SPDX-License-Identifier: GPL-2.0-only
/* Seeded operations on a store and on a plain array, also while allocations fail. */
#include <malloc.h>

#include "../../../kunit/shapes.h"
#include "../tap.h"
#include "common.h"

#define MAX_SLOTS 512

/* Larger pages get fewer operations. */
#define SCALE (PAGE_SIZE / 4096)

/**
 * struct run - one store, and the array that it must agree with
 * @random: the generator's state
 * @slots: the slots in use, which lie across the end of a window and end the store
 * @real: the real codecs are in use, with pages that suit them
 * @store: the store
 * @limited: it has a limit
 * @reads: the reads so far
 * @raw_writes: the writes so far that have left a raw page
 * @written: for each slot, whether it is not empty
 */
struct run {
	u64 random;
	u32 slots;
	bool real;
	struct zd_store *store;
	bool limited;
	u64 reads;
	u64 raw_writes;
	bool written[MAX_SLOTS];
};

static u8 array[MAX_SLOTS][PAGE_SIZE] __aligned(8);
static u8 page[PAGE_SIZE] __aligned(8);
static long freed_by[CHORES], failed_writes;

/**
 * struct memory - what the store may allocate
 * @asked: the allocations that it has asked for
 * @fail_from: the first of them to fail
 * @fail_count: how many fail from there on
 * @most: any fails that would take it past so many bytes
 * @held: the bytes that it holds
 * @refused: the allocations that have failed
 */
static struct memory {
	long asked;
	long fail_from;
	long fail_count;
	long most;
	long held;
	long refused;
} memory;

static bool allocation_fails(size_t size, gfp_t gfp)
{
	long past = memory.asked++ - memory.fail_from;
	bool fails = (past >= 0 && past < memory.fail_count) ||
		     memory.held + (long)size > memory.most;

	memory.refused += fails;
	memory.held += fails ? 0 : size;
	return fails;
}

static void release(void *allocation)
{
	/* Under AddressSanitizer, this is the size that was asked for. */
	memory.held -= malloc_usable_size(allocation);
	free(allocation);
}

static void set_failures(long from, long count)
{
	memory = (struct memory){ .fail_from = from,
				  .fail_count = count,
				  .most = LONG_MAX };
}

static unsigned long index_of(const struct run *run, u32 slot)
{
	return ZD_WINDOW_SLOTS - run->slots * 2 / 3 + slot;
}

static u64 count(const struct run *run, enum zd_counter counter)
{
	return zd_counter_sum(run->store, counter);
}

static bool is_raw(struct run *run, unsigned long index)
{
	return zd_slot_state(zd_window_of(run->store, index), index)->form ==
	       ZD_RAW;
}

static void write_slot(struct run *run, u32 slot, u64 owner)
{
	const struct zd_origin origin = { owner, slot };
	u32 version = zd_random(&run->random);
	long refused = memory.refused;
	int err;

	if (run->real && version % 8)
		zd_shape_fill(page, PAGE_SIZE, version / 8 % ZD_SHAPES,
			      version % 4);
	else
		toy_fill(page, version);
	shim_in_reclaim = pick(&run->random, 2);
	err = zd_store_write(run->store, index_of(run, slot), page, &origin);
	shim_in_reclaim = false;
	if (err) {
		CHECK((err == -ENOSPC && run->limited) ||
		      (err == -ENOMEM && memory.refused > refused));
		failed_writes++;
		return;
	}
	memcpy(array[slot], page, PAGE_SIZE);
	run->written[slot] = true;
	run->raw_writes += is_raw(run, index_of(run, slot));
}

static void read_slot(struct run *run, u32 slot)
{
	memset(page, 0xa5, PAGE_SIZE);
	CHECK(!zd_store_read(run->store, index_of(run, slot), page));
	CHECK(!memcmp(page, array[slot], PAGE_SIZE));
	run->reads++;
}

static void free_slot(struct run *run, u32 slot)
{
	zd_store_free(run->store, index_of(run, slot));
	memset(array[slot], 0, PAGE_SIZE);
	run->written[slot] = false;
}

static void check_counters(const struct run *run)
{
	u64 written = 0, same = 0, pages = 0, reads = 0;
	enum zd_counter counter;
	u32 slot;

	for (slot = 0; slot < run->slots; slot++) {
		if (!run->written[slot])
			continue;
		written++;
		same += !memcmp(array[slot], array[slot] + sizeof(long),
				PAGE_SIZE - sizeof(long));
	}
	for (counter = ZD_SAME_PAGES; counter <= ZD_COLD_PAGES; counter++)
		pages += count(run, counter);
	for (counter = ZD_UNCODED_READS; counter <= ZD_COLD_READS; counter++)
		reads += count(run, counter);
	CHECK(pages == written);
	CHECK(count(run, ZD_SAME_PAGES) == same);
	CHECK(reads == run->reads);
	CHECK(count(run, ZD_RAW_WRITES) == run->raw_writes);
}

static void chore(struct run *run, enum chore which)
{
	long refused = memory.refused;
	long ret = do_chore(run->store, which, &run->random);

	CHECK(ret >= 0 || (ret == -ENOMEM && memory.refused > refused));
	freed_by[which] += max(ret, 0L);
	check_counters(run);
}

/* A run of reads, writes or frees, reads here and there, a chore, or a new limit. */
static void operate(struct run *run)
{
	u64 *random = &run->random, owner = pick(random, 4);
	u32 slot = pick(random, run->slots), kind = pick(random, 20);
	u32 len = 1 + pick(random, pick(random, 2) ? 3 : run->slots / 4);

	if (kind < 4) {
		enum chore which = pick(random, CHORES);

		/* If all were packed often, no other chore would find work. */
		chore(run, which == PACK_ALL && kind ? IDLE_PERIODS : which);
	} else if (kind == 4) {
		run->limited = !pick(random, 6);
		zd_store_set_limit(run->store,
				   run->limited * zd_pool_pages(run->store));
	}
	for (; kind > 4 && len--; slot = (slot + 1) % run->slots) {
		if (kind < 11)
			write_slot(run, slot, owner);
		else if (kind < 13)
			free_slot(run, slot);
		else
			read_slot(run,
				  kind < 16 ? slot : pick(random, run->slots));
	}
}

/* Return: false if there was no memory for the store. */
static bool begin(struct run *run)
{
	struct zd_store_config config =
		start_run(index_of(run, run->slots), 1 + run->random % 2);

	snprintf(check_context, sizeof(check_context),
		 "seed %llu, %ld allocations failing from number %ld",
		 run->random, memory.fail_count, memory.fail_from);
	if (run->real) {
		config.codecs[ZD_QUICK] = zdense_find("zdense-fast");
		config.codecs[ZD_WARM] = zdense_find("zdense");
		config.codecs[ZD_COLD] = zdense_find("zdense-max");
	}
	memset(array, 0, run->slots * PAGE_SIZE);
	run->store = zd_store_create(&config);
	CHECK(run->store || (memory.refused && !memory.held));
	return run->store;
}

static void end(struct run *run)
{
	u32 slot;

	for (slot = 0; slot < run->slots; slot++)
		read_slot(run, slot);
	check_counters(run);
	end_run(run->store);
	CHECK(!memory.held);
}

static void play(struct run run, u32 operations)
{
	bool small = run.slots < MAX_SLOTS;
	u32 slot;

	if (!begin(&run))
		return;
	overstate_gain(run.store, small);
	for (slot = 0; slot < run.slots; slot++)
		write_slot(&run, slot, 1);
	while (operations--)
		operate(&run);
	overstate_gain(run.store, -small);
	end(&run);
}

static void test_operations(void)
{
	u64 seed;

	set_failures(0, 0);
	for (seed = 1; seed <= 2; seed++)
		play((struct run){ seed, MAX_SLOTS }, 2400 / SCALE);
	tap_result(took_every_path() && failed_writes &&
			   freed_by[RECLAIM_IN_SHORTAGE] && freed_by[RESCUE],
		   "random operations, with pages of %lu bytes", PAGE_SIZE);

	play((struct run){ 3, 24 + 64 / SCALE, true }, 150 + 800 / SCALE);
	tap_result(took_every_path(), "the same with the real codecs");
}

static void test_failures(long in_a_row, const char *name)
{
	const struct run run = { 4, 6 + 18 / SCALE };
	long from = 0;

	failed_writes = 0;
	do {
		set_failures(from++, in_a_row);
		play(run, 25 + 50 / SCALE);
	} while (memory.refused);
	tap_result(from > 50 && failed_writes, "%s, from each of %ld", name,
		   from - 1);
}

/* These take half a page, so their packs have many pieces. */
static void begin_with_half_pages(struct run *run)
{
	u32 slot;

	set_failures(0, 0);
	CHECK(begin(run));
	for (slot = 0; slot < run->slots; slot++) {
		const struct zd_origin origin = { 1, slot };

		toy_fill(array[slot], 8 * slot + 1);
		CHECK(!zd_store_write(run->store, index_of(run, slot),
				      array[slot], &origin));
		run->written[slot] = true;
	}
}

/* Return: the pages that are packed, of a store that gets no more memory. */
static u64 pack_without_memory(bool reuses_freed)
{
	struct run run = { 6, 4 * ZD_PACK_PAGES + 2 };
	u64 packed;

	begin_with_half_pages(&run);
	memory.most = reuses_freed ? memory.held : 0;
	chore(&run, PACK_ALL);
	CHECK(memory.refused);
	packed = count(&run, ZD_COLD_PAGES);
	end(&run);
	return packed;
}

static struct zd_store *overtaken;
static u64 (*usual_clock_ns)(void);

/* A rescue looks at the clock before it takes the lock, and here another gets ahead. */
static u64 overtake(void)
{
	shim_hooks.clock_ns = usual_clock_ns;
	CHECK(!zd_store_pack_all(overtaken));
	return usual_clock_ns();
}

static void test_overtaken_rescue(void)
{
	struct run run = { 7, 64 };

	begin_with_half_pages(&run);
	overtaken = run.store;
	usual_clock_ns = shim_hooks.clock_ns;
	shim_hooks.clock_ns = overtake;
	tap_result(
		zd_store_rescue(run.store) && !zd_store_rescue(run.store),
		"a rescue reports what another has freed meanwhile, and only once");
	end(&run);
}

/* In a store of many gibibytes, a sweep takes as long as one does by this clock. */
static u64 slow_clock_ns(void)
{
	return advance_clock(NSEC_PER_SEC);
}

static void test_slow_rescue(void)
{
	struct run run = { 7, 256 };

	begin_with_half_pages(&run);
	shim_hooks.clock_ns = slow_clock_ns;
	tap_result(zd_store_rescue(run.store),
		   "a rescue frees memory, however long its sweeps take");
	end(&run);
}

/* Return: how many of so many failing allocations a write of a new page has met. */
static long write_through(struct run *run, long failures, int expected)
{
	const struct zd_origin origin = { 1 };

	toy_fill(page, 4);
	memory.fail_from = memory.asked;
	memory.fail_count = failures;
	memory.refused = 0;
	CHECK(zd_store_write(run->store, 0, page, &origin) == expected);
	memory.fail_count = 0;
	return memory.refused;
}

static void test_patience(void)
{
	struct run run = { 8, 4 };
	unsigned int encoded;

	set_failures(0, 0);
	CHECK(begin(&run));
	shim_in_reclaim = true;
	tap_result(write_through(&run, 100, -ENOMEM) == 1,
		   "reclaim's write does not wait for memory");
	shim_in_reclaim = false;

	encoded = run.store->streams[run.store->config.cpus].writes;
	tap_result(
		write_through(&run, 100, 0) == 100 &&
			run.store->streams[run.store->config.cpus].writes ==
				encoded + 1,
		"another write does, and does not compress its page at each try");

	tap_result(
		write_through(&run, LONG_MAX, -ENOMEM) > 100 &&
			write_through(&run, LONG_MAX, -ENOMEM) == 2,
		"if no memory comes, it fails, and the next does so at once");
	advance_clock(60 * NSEC_PER_SEC);
	tap_result(write_through(&run, 100, 0) == 100,
		   "a minute later, a write waits again");
	zd_store_free(run.store, 0);
	end(&run);
}

int main(void)
{
	shim_hooks.allocation_fails = allocation_fails;
	shim_hooks.free = release;

	test_operations();
	test_failures(1, "one allocation fails");
	test_failures(4, "four allocations fail");
	test_failures(LONG_MAX, "all allocations fail");
	tap_result(pack_without_memory(false) >= ZD_PACK_PAGES,
		   "with no memory, the reserve makes a pack");
	tap_result(pack_without_memory(true) == 4 * ZD_PACK_PAGES + 2,
		   "with only the memory that it frees, packing ends its work");
	test_overtaken_rescue();
	test_slow_rescue();
	test_patience();
	return tap_done();
}
