// SPDX-License-Identifier: GPL-2.0-only
/* Runs schedules by seed, records their calls, and watches the memory that they free. */
#include <err.h>
#include <malloc.h>
#include <signal.h>
#include <sys/time.h>

#include "scheduler.h"
#include "schedules.h"

#define POISON 0xdb

static u8 *freed[2048];
static unsigned int freed_count;
static unsigned long writes;

/* In place of free(): poison the memory, and keep it to the end of the schedule. */
void quarantine(void *memory)
{
	unsigned int i;

	for (i = 0; i < freed_count; i++)
		CHECK(freed[i] != memory);
	CHECK(freed_count < ARRAY_SIZE(freed));
	freed[freed_count++] =
		memset(memory, POISON, malloc_usable_size(memory));
	scheduler_step();
}

static bool is_poisoned(const u8 *memory)
{
	return memory[0] == POISON &&
	       !memcmp(memory, memory + 1,
		       malloc_usable_size((void *)memory) - 1);
}

/* Return: as zd_store_write(). */
int record_write(struct history *history, struct zd_store *store,
		 unsigned long index, u64 *random)
{
	const struct zd_origin origin = { pick(random, 8) ? 1 : 2, index };
	u32 kind = pick(random, 12) ? pick(random, 64) : TOY_HOPELESS;
	struct call call = { .version = ++writes * 64 + kind, .writes = true };
	u8 page[PAGE_SIZE] __aligned(8);
	int err;

	toy_fill(page, call.version);
	call.start = scheduler_step();
	shim_in_reclaim = pick(random, 2);
	err = zd_store_write(store, index, page, &origin);
	shim_in_reclaim = false;
	call.end = scheduler_step();
	if (!err)
		history_add(history, call);
	return err;
}

void record_free(struct history *history, struct zd_store *store,
		 unsigned long index)
{
	struct call call = { .start = scheduler_step(), .writes = true };

	zd_store_free(store, index);
	call.end = scheduler_step();
	history_add(history, call);
}

void record_read(struct history *history, struct zd_store *store,
		 unsigned long index)
{
	struct call call = { .start = scheduler_step() };
	u8 page[PAGE_SIZE] __aligned(8);

	memset(page, POISON, PAGE_SIZE);
	CHECK(!zd_store_read(store, index, page));
	call.end = scheduler_step();
	call.version = toy_version(page);
	history_add(history, call);
}

/* This also empties it. */
void check_history(struct history *history)
{
	bool linearizable = history_is_linearizable(history);

	if (!linearizable)
		history_print(history);
	CHECK(linearizable);
	history->count = 0;
}

/* A pointer that was read from freed memory leads here, as does a loop with no step. */
static void crashed(int number)
{
	check_failed(__FILE__, __LINE__, strsignal(number));
}

/* The arguments are COUNT [FIRST_SEED]. Return: the count. */
u64 run_schedules(int argc, char **argv, void (*run_schedule)(u64 seed))
{
	const struct itimerval limit = { .it_value.tv_sec = 2 };
	u64 count = argc > 1 ? strtoull(argv[1], NULL, 10) : 0;
	u64 first = argc > 2 ? strtoull(argv[2], NULL, 10) : 0, seed;

	if (!count || argc > 3)
		errx(2, "usage: %s COUNT [FIRST_SEED]", argv[0]);
	signal(SIGSEGV, crashed);
	signal(SIGBUS, crashed);
	signal(SIGFPE, crashed);
	signal(SIGABRT, crashed);
	signal(SIGVTALRM, crashed);

	/* Or most of the time would go on mapping each store's buffers. */
	mallopt(M_MMAP_THRESHOLD, 16 << 20);
	mallopt(M_TRIM_THRESHOLD, 64 << 20);

	for (seed = first; seed < first + count; seed++) {
		snprintf(check_context, sizeof(check_context), "seed %llu",
			 seed);
		setitimer(ITIMER_VIRTUAL, &limit, NULL);
		writes = 0;
		run_schedule(seed);
		while (freed_count) {
			CHECK(is_poisoned(freed[--freed_count]));
			free(freed[freed_count]);
		}
	}
	return count;
}
