// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: store-replay PAGES POLICY TRACE...
 *
 * Replays swap traffic through the real store, and prints what each trace costs. A
 * trace has no contents, so each owner gets a run of the file's pages. POLICY is one of
 *
 *	never	nothing is packed
 *	own	the store decides, as in the device
 *	age:N	whenever over N percent of the pages are single, the oldest are packed
 *
 * RAM that packing saves would have held more of the job. So that many of the newest
 * pages wait in a queue before they are written, and a read of one of them is free.
 * The store's clock is the trace's, and times come from its counts at the usual costs.
 */
#include "fixture.h"

#define SLOTS (1 << 18)
#define RECLAIM_BATCH 32

/* In microseconds for a page: the kernel's part of a fault, and then the codecs'. */
#define FAULT_US 20.0
static const double encode_us[ZD_TIERS] = { 7, 15, 170 };
static const double decode_us[ZD_TIERS] = { 2.5, 3, 20 };

/**
 * struct slot - a page that the trace has swapped out
 * @page: its contents; NULL if the slot is free
 * @origin: as traced
 * @ticket: its position in the queue of writes, or 0 once it has been written
 * @single_bytes: what it took when it was written
 */
struct slot {
	const void *page;
	struct zd_origin origin;
	size_t ticket;
	u32 single_bytes;
};

struct replay {
	struct zd_store *store;
	struct slot slots[SLOTS];
	u32 queue[SLOTS];
	size_t head, tail, queued, stored;
	size_t ram_pages, single_bytes, spare_pages;
	size_t writes, reads, traced_reads;
	u64 next_idle_ns;
	double held_bytes, unpacked_bytes;
};

static struct pages pages;
static const char *policy;
static u64 now_ns;

static u64 trace_clock(void)
{
	return now_ns;
}

static struct zd_store_stats stats_of(const struct replay *replay)
{
	struct zd_store_stats stats;

	zd_store_stats(replay->store, &stats);
	return stats;
}

static u64 coded_bytes(const struct zd_store_stats *stats)
{
	return stats->count[ZD_RAW_PAGES] * PAGE_SIZE +
	       stats->count[ZD_SINGLE_BYTES] + stats->count[ZD_WARM_BYTES] +
	       stats->count[ZD_COLD_BYTES];
}

static bool too_many_single(const struct replay *replay, unsigned int percent)
{
	struct zd_store_stats stats = stats_of(replay);
	u64 single = stats.count[ZD_SINGLE_PAGES];

	return single * 100 > percent * (single + stats.count[ZD_WARM_PAGES] +
					 stats.count[ZD_COLD_PAGES]);
}

/* One round of reclaim. */
static void apply_policy(struct replay *replay)
{
	struct zd_store_stats stats = stats_of(replay);
	unsigned int percent;
	size_t saved, mean;

	if (sscanf(policy, "age:%u", &percent) == 1) {
		/* With no room, the store packs its oldest pages. */
		while (too_many_single(replay, percent) &&
		       zd_store_rescue(replay->store))
			;
	} else if (!strcmp(policy, "own")) {
		zd_store_reclaim(replay->store,
				 replay->ram_pages - min(replay->ram_pages,
							 stats.pool_pages));
		if (now_ns >= replay->next_idle_ns) {
			if (zd_store_pending(replay->store))
				zd_store_prepare(replay->store);
			while (zd_store_idle(replay->store))
				;
			replay->next_idle_ns =
				now_ns + ZD_IDLE_PERIOD_MS * NSEC_PER_MSEC;
		}
	} else if (strcmp(policy, "never")) {
		die("unknown policy '%s'", policy);
	}

	/* A page that stays in RAM also leaves its own room in the pool. */
	stats = stats_of(replay);
	saved = replay->single_bytes -
		min(replay->single_bytes, coded_bytes(&stats));
	mean = replay->single_bytes / max_t(size_t, replay->stored, 1);
	replay->spare_pages = saved / (PAGE_SIZE - min(mean, PAGE_SIZE / 2));
	replay->held_bytes += coded_bytes(&stats);
	replay->unpacked_bytes += replay->single_bytes;
}

static void write_oldest(struct replay *replay)
{
	size_t ticket = ++replay->head;
	u32 index = replay->queue[ticket % SLOTS];
	struct slot *slot = &replay->slots[index];
	struct zd_store_stats before, after;

	if (slot->ticket != ticket)
		return;
	slot->ticket = 0;
	replay->queued--;
	replay->stored++;
	before = stats_of(replay);
	write_slot(replay->store, index, slot->page, slot->origin);
	after = stats_of(replay);
	slot->single_bytes = coded_bytes(&after) - coded_bytes(&before);
	replay->single_bytes += slot->single_bytes;
	if (++replay->writes % RECLAIM_BATCH == 0)
		apply_policy(replay);
}

static void on_free(struct replay *replay, u32 index)
{
	struct slot *slot = &replay->slots[index];

	replay->queued -= !!slot->ticket;
	replay->stored -= slot->page && !slot->ticket;
	replay->single_bytes -= slot->single_bytes;
	zd_store_free(replay->store, index);
	*slot = (struct slot){};
}

static void on_write(struct replay *replay, u32 index, struct zd_origin origin)
{
	on_free(replay, index);
	replay->slots[index] = (struct slot){
		.page = pages.at[(origin.owner * 7919 + origin.place) %
				 pages.count],
		.origin = origin,
		.ticket = ++replay->tail,
	};
	replay->queue[replay->tail % SLOTS] = index;
	replay->queued++;
	while (replay->queued > replay->spare_pages ||
	       replay->tail - replay->head == SLOTS)
		write_oldest(replay);
}

static void on_read(struct replay *replay, u32 index)
{
	const struct slot *slot = &replay->slots[index];

	replay->traced_reads++;
	if (slot->page && !slot->ticket) {
		check_slot(replay->store, index, slot->page);
		replay->reads++;
	}
}

static void run(struct replay *replay, const char *path)
{
	FILE *file = fopen(path, "re");
	struct zd_origin origin;
	char line[128], event;
	u32 index;
	u64 us;

	if (!file)
		die("%s: %m", path);
	if (fscanf(file, "ram %zu\n", &replay->ram_pages) != 1)
		die("%s: is no trace", path);
	while (fgets(line, sizeof(line), file)) {
		int fields = sscanf(line, "%llu %c %u %llu %u", &us, &event,
				    &index, &origin.owner, &origin.place);

		if (fields != (event == 'w' ? 5 : 3) || index >= SLOTS)
			die("%s: bad line: %s", path, line);
		now_ns = us * 1000;
		if (event == 'w')
			on_write(replay, index, origin);
		else if (event == 'r')
			on_read(replay, index);
		else
			on_free(replay, index);
	}
	fclose(file);
}

static void report(const struct replay *replay, const char *path)
{
	struct zd_store_stats stats = stats_of(replay);
	const u64 *count = stats.count;
	double warm = count[ZD_WARM_PAGES_PACKED],
	       cold = count[ZD_COLD_PAGES_PACKED];
	double decodes = count[ZD_WARM_READS] + count[ZD_COLD_READS];
	double cold_share = decodes ? count[ZD_COLD_READS] / decodes : 0;
	double reads = max_t(size_t, replay->reads, 1), us;

	us = replay->reads * FAULT_US +
	     count[ZD_SINGLE_READS] * decode_us[ZD_QUICK];
	us += (replay->writes + count[ZD_PAGES_UNPACKED]) * encode_us[ZD_QUICK];
	us += count[ZD_PAGES_DECODED] * (cold_share * decode_us[ZD_COLD] +
					 (1 - cold_share) * decode_us[ZD_WARM]);
	/* Packing decodes each page from its old form, and again to check it. */
	us += warm * (encode_us[ZD_WARM] + 2 * decode_us[ZD_WARM]);
	us += cold *
	      (encode_us[ZD_COLD] + decode_us[ZD_WARM] + decode_us[ZD_COLD]);

	printf("%-16s %-7s %6.3f %6.3f %9.3f %9.2f %9.2f %8.2f\n",
	       basename(path), policy,
	       replay->held_bytes / max(replay->unpacked_bytes, 1.0),
	       reads / max_t(size_t, replay->traced_reads, 1), decodes / reads,
	       count[ZD_PAGES_DECODED] / reads,
	       (warm + cold) / max_t(size_t, replay->writes, 1), us / 1e6);
}

int main(int argc, char **argv)
{
	int i;

	if (argc < 4)
		die("usage: store-replay PAGES never|own|age:PERCENT TRACE...");
	pages = map_pages(argv[1]);
	policy = argv[2];
	shim_hooks.clock_ns = trace_clock;

	printf("%-16s %-7s %6s %6s %9s %9s %9s %8s\n", "trace", "policy",
	       "bytes", "faults", "packs/rd", "pages/rd", "packed/wr",
	       "seconds");
	for (i = 3; i < argc; i++) {
		struct replay *replay = xzalloc(sizeof(*replay));

		now_ns = 0;
		replay->store = make_store(SLOTS, 1);
		run(replay, argv[i]);
		report(replay, argv[i]);
		zd_store_destroy(replay->store);
		free(replay);
	}
	return EXIT_SUCCESS;
}
