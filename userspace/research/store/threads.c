// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: store-threads PAGES
 *
 * Prints the store's throughput on one thread and on two. Each writes the file's pages
 * to slots of its own at random, which lie between the other's, and reads others back.
 * Two threads with a store each show what the machine itself allows.
 */
#include "../../../module/core/sample.h"
#include "fixture.h"

#define SLOTS 32768
#define STEPS 30000
#define RUNS 9

struct worker {
	pthread_t thread;
	struct zd_store *store;
	unsigned int number;
	u64 seed;
	const void *held[SLOTS / 2];
};

static struct pages pages;

static void write_any(struct worker *worker, unsigned int at)
{
	worker->held[at] = pages.at[zd_random(&worker->seed) % pages.count];
	write_slot(worker->store, 2 * at + worker->number, worker->held[at],
		   (struct zd_origin){ worker->number + 1, at });
}

static void *work(void *arg)
{
	struct worker *worker = arg;
	unsigned int step, at;

	for (step = 0; step < STEPS; step++) {
		at = zd_random(&worker->seed) % ARRAY_SIZE(worker->held);
		check_slot(worker->store, 2 * at + worker->number,
			   worker->held[at]);
		zd_store_free(worker->store, 2 * at + worker->number);
		write_any(worker, at);
	}
	return NULL;
}

static struct worker *new_worker(struct zd_store *store, unsigned int number)
{
	struct worker *worker = xzalloc(sizeof(*worker));
	unsigned int at;

	worker->store = store;
	worker->number = number;
	worker->seed = number + 1;
	for (at = 0; at < ARRAY_SIZE(worker->held); at++)
		write_any(worker, at);
	return worker;
}

/* Return: pages a second, each of which is read, freed and written. */
static double run(struct worker **workers, unsigned int count)
{
	u64 start = ktime_get_ns();
	unsigned int i;

	for (i = 0; i < count; i++)
		if (pthread_create(&workers[i]->thread, NULL, work, workers[i]))
			die("cannot start a thread");
	for (i = 0; i < count; i++)
		pthread_join(workers[i]->thread, NULL);
	return 1e9 * count * STEPS / (ktime_get_ns() - start);
}

int main(int argc, char **argv)
{
	double one = 0, shared = 0, apart = 0;
	struct worker *workers[3];
	struct zd_store *store;
	unsigned int i;

	if (argc != 2)
		die("usage: store-threads PAGES");
	pages = map_pages(argv[1]);
	store = make_store(SLOTS, SHIM_CPUS);
	workers[0] = new_worker(store, 0);
	workers[1] = new_worker(store, 1);
	workers[2] = new_worker(make_store(SLOTS, SHIM_CPUS), 0);

	for (i = 0; i < RUNS; i++) {
		one = max(one, run(workers, 1));
		shared = max(shared, run(workers, 2));
		apart = max(apart, run(workers + 1, 2));
	}
	printf("one thread: %.0f pages/s\n", one);
	printf("two threads, one store: %.2f times that\n", shared / one);
	printf("two threads, a store each: %.2f times that\n", apart / one);
	return EXIT_SUCCESS;
}
