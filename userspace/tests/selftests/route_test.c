// SPDX-License-Identifier: GPL-2.0-only
/*
 * The zswap route when memory is short. In run-route.sh, "zdense enable" has put
 * zswap in front of a disk. Every page is checked.
 */
#include <err.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/swap.h>

#include "harness.h"
#include "workload.h"

#define MIB ((1 << 20) / PAGE)
#define CGROUPS "/sys/fs/cgroup"
#define CGROUP CGROUPS "/test"
#define POOL_LIMIT_HIT "/sys/kernel/debug/zswap/pool_limit_hit"
#define INCOMPRESSIBLE_PAGES \
	"/sys/kernel/debug/zswap/stored_incompressible_pages"
#define FILE_DEVICE "/dev/vdb"
#define WORKERS 3

/* The pages of RAM that are free or can be reclaimed, and those that swap has. */
static size_t available, swap_size;

/* The number after @key, at the start of a line of a file. */
static long long field(const char *path, const char *key)
{
	const char *text = read_file(path), *line = text;

	while ((line = strstr(line, key)) && line > text && line[-1] != '\n')
		line++;
	if (!line)
		errx(1, "%s has no '%s'", path, key);
	return atoll(line + strlen(key));
}

static long long meminfo_pages(const char *key)
{
	return field("/proc/meminfo", key) * 1024 / PAGE;
}

/**
 * struct events - the kernel's counters
 * @stored: pages that zswap took
 * @loaded: pages that it gave back
 * @written: pages that went to the device behind it
 * @read: pages that were read for the file or from swap, each with a wait
 * @kills: by the OOM killer
 */
struct events {
	long long stored, loaded, written, read, kills;
};

static struct events events_since(struct events start)
{
	return (struct events){
		field("/proc/vmstat", "zswpout ") - start.stored,
		field("/proc/vmstat", "zswpin ") - start.loaded,
		field("/proc/vmstat", "pswpout ") - start.written,
		field("/proc/vmstat", "pgmajfault ") - start.read,
		field("/proc/vmstat", "oom_kill ") - start.kills,
	};
}

/* clang-format off */
FIXTURE(route) {
	struct events start;
	char max_pool_percent[8];
};

/* clang-format on */

#define EVENTS events_since(self->start)

FIXTURE_SETUP(route)
{
	ASSERT_STREQ("zdense", read_file(ZSWAP "compressor"));
	snprintf(self->max_pool_percent, sizeof(self->max_pool_percent), "%lld",
		 read_number(ZSWAP "max_pool_percent"));
	available = meminfo_pages("MemFree:") + meminfo_pages("Active:") +
		    meminfo_pages("Inactive:");
	rmdir(CGROUP);
	ASSERT_EQ(0, mkdir(CGROUP, 0755));
	self->start = events_since((struct events){});
}

FIXTURE_TEARDOWN(route)
{
	struct events events = EVENTS;

	write_file(ZSWAP "max_pool_percent", self->max_pool_percent);
	TH_LOG("%lld pages into zswap, %lld out, %lld to the device; %lld major faults, %lld killed",
	       events.stored, events.loaded, events.written, events.read,
	       events.kills);
}

static enum outcome run(struct workload workload)
{
	return worker_wait(worker_start(workload));
}

/*
 * Before Linux 6.13, zswap takes a huge page only if the kernel has split it.
 * This test comes first, while there are huge pages to be had.
 */
TEST_F(route, huge_pages)
{
	struct region region = region_new(8 * MIB, NO_NOISE, MADV_HUGEPAGE);

	ASSERT_LE(2 * MIB, meminfo_pages("AnonHugePages:"));
	region_page_out(&region);
	EXPECT_LE(region.count * 9 / 10, EVENTS.stored);
	EXPECT_TRUE(region_intact(&region));
}

/* The workers need an eighth more than there is, and go all over it again and again. */
TEST_F(route, lasting_pressure)
{
	size_t pages = available * 9 / 8 / WORKERS;
	pid_t workers[WORKERS];
	int i;

	for (i = 0; i < WORKERS; i++)
		workers[i] = worker_start(
			(struct workload){ pages, SOME_NOISE, 3 * pages });
	for (i = 0; i < WORKERS; i++)
		EXPECT_EQ(INTACT, worker_wait(workers[i]));
	EXPECT_EQ(0, EVENTS.kills);
	EXPECT_LT(available / 2, EVENTS.loaded);
}

/* They take little more RAM in swap than they did outside, and a disk takes them all. */
TEST_F(route, incompressible_pages)
{
	struct region region = region_new(8 * MIB, ALL_NOISE, MADV_NOHUGEPAGE);
	long long before = meminfo_pages("Zswap:");
	/* The kernel keeps over a third of this guest's RAM. */
	size_t pages = meminfo_pages("MemTotal:") * 2 / 3;

	region_page_out(&region);
	EXPECT_LE(region.count * 9 / 10, EVENTS.stored + EVENTS.written);
	EXPECT_GE(before + region.count * 21 / 20, meminfo_pages("Zswap:"));
	EXPECT_EQ(INTACT, run((struct workload){ pages, ALL_NOISE }));
	EXPECT_LT(region.count, EVENTS.written);
	EXPECT_TRUE(region_intact(&region));
	EXPECT_EQ(0, EVENTS.kills);
}

/* Pages go on to the device, and zswap takes them again once it has room. */
TEST_F(route, full_pool)
{
	long long hits = read_number(POOL_LIMIT_HIT), stored;
	struct region region;
	char percent[24];

	/* Other programs' pages are in the pool already. */
	snprintf(percent, sizeof(percent), "%lld",
		 2 + 100 * meminfo_pages("Zswap:") /
				 meminfo_pages("MemTotal:"));
	write_file(ZSWAP "max_pool_percent", percent);
	/* How much a worker leaves in swap varies, so these pages fill the pool. */
	region = region_new(available / 2, NO_NOISE, MADV_NOHUGEPAGE);
	region_page_out(&region);
	EXPECT_LT(MIB, EVENTS.stored);
	EXPECT_LT(hits, read_number(POOL_LIMIT_HIT));
	EXPECT_LT(MIB, EVENTS.written);
	EXPECT_EQ(INTACT, run((struct workload){ available * 3 / 4, NO_NOISE,
						 available / 4 }));
	EXPECT_TRUE(region_intact(&region));
	EXPECT_EQ(0, munmap(region.memory, region.count * PAGE));
	EXPECT_EQ(0, EVENTS.kills);

	write_file(ZSWAP "max_pool_percent", self->max_pool_percent);
	stored = EVENTS.stored;
	region = region_new(MIB, NO_NOISE, MADV_NOHUGEPAGE);
	region_page_out(&region);
	EXPECT_LE(stored + region.count * 9 / 10, EVENTS.stored);
	EXPECT_TRUE(region_intact(&region));
}

static enum outcome run_in_8_mib(size_t pages, enum noise noise)
{
	write_file(CGROUP "/memory.max", "8M");
	return run((struct workload){ pages, noise, 2 * MIB, CGROUP });
}

TEST_F(route, cgroup_holds_more_than_its_limit)
{
	EXPECT_EQ(INTACT, run_in_8_mib(12 * MIB, NO_NOISE));
	EXPECT_LT(4 * MIB, EVENTS.stored);
}

TEST_F(route, cgroup_with_a_limit_on_zswap)
{
	write_file(CGROUP "/memory.zswap.max", "512K");
	EXPECT_EQ(INTACT, run_in_8_mib(12 * MIB, SOME_NOISE));
	EXPECT_LT(0, EVENTS.stored);
	EXPECT_LT(2 * MIB, EVENTS.written);
}

TEST_F(route, cgroup_without_zswap)
{
	write_file(CGROUP "/memory.zswap.max", "0");
	EXPECT_EQ(INTACT, run_in_8_mib(12 * MIB, SOME_NOISE));
	EXPECT_EQ(0, field(CGROUP "/memory.stat", "zswpout "));
}

TEST_F(route, cgroup_out_of_swap)
{
	write_file(CGROUP "/memory.swap.max", "2M");
	EXPECT_EQ(KILLED, run_in_8_mib(12 * MIB, SOME_NOISE));
	EXPECT_EQ(1, field(CGROUP "/memory.events", "oom_kill "));
	EXPECT_EQ(1, EVENTS.kills);
}

static bool has_shrinker(void)
{
	return !access(ZSWAP "shrinker_enabled", F_OK) &&
	       *read_file(ZSWAP "shrinker_enabled") == 'Y';
}

/*
 * A cgroup pays for its part of the pool. Only the shrinker moves that on to the
 * device, in a race with the cgroup's OOM killer.
 */
static void overfill_cgroup(struct __test_metadata *_metadata,
			    struct events start, size_t pages, enum noise noise)
{
	enum outcome outcome;

	write_file(ZSWAP "max_pool_percent", "100");
	outcome = run_in_8_mib(pages, noise);
	if (has_shrinker()) {
		EXPECT_NE(BROKEN, outcome);
		EXPECT_LT(MIB, events_since(start).written);
	} else {
		EXPECT_EQ(KILLED, outcome);
	}
	EXPECT_EQ(outcome == KILLED,
		  field(CGROUP "/memory.events", "oom_kill "));
	EXPECT_EQ(outcome == KILLED, events_since(start).kills);
}

TEST_F(route, cgroup_filled_by_its_compressed_pages)
{
	overfill_cgroup(_metadata, self->start, 32 * MIB, NO_NOISE);
}

/* A limit on its part of the pool is the way out. */
TEST_F(route, cgroup_far_beyond_its_limit)
{
	write_file(CGROUP "/memory.zswap.max", "2M");
	EXPECT_EQ(INTACT, run_in_8_mib(28 * MIB, SOME_NOISE));
}

/* Newer kernels keep such pages in the pool, as they are; older ones pass them on. */
TEST_F(route, cgroup_with_incompressible_pages)
{
	if (!access(INCOMPRESSIBLE_PAGES, F_OK)) {
		overfill_cgroup(_metadata, self->start, 12 * MIB, ALL_NOISE);
		return;
	}
	EXPECT_EQ(INTACT, run_in_8_mib(12 * MIB, ALL_NOISE));
}

/*
 * A worker grows until it is killed, which must not be early. In a livelock its
 * pages would go round and round, so the work is bounded by what RAM and swap can
 * hold. The test's own pages, which are in swap meanwhile, must survive.
 */
static void expect_oom_kill(struct __test_metadata *_metadata,
			    struct events start, enum noise noise)
{
	struct region region = region_new(MIB, SOME_NOISE, MADV_NOHUGEPAGE);
	size_t capacity = available + swap_size;
	struct events events;

	region_page_out(&region);
	EXPECT_EQ(KILLED, run((struct workload){ 2 * capacity, noise }));
	events = events_since(start);
	TH_LOG("killed with %zu pages; RAM has room for %zu, and swap for %zu",
	       worker_pages(), available, swap_size);
	EXPECT_EQ(1, events.kills);
	EXPECT_LT(available * 4 / 3, worker_pages());
	EXPECT_GT(4 * capacity, events.stored + events.written + events.read);
	EXPECT_TRUE(region_intact(&region));
	EXPECT_EQ(INTACT, run((struct workload){ available / 2, SOME_NOISE }));
}

TEST_F(route, oom_with_compressible_pages)
{
	expect_oom_kill(_metadata, self->start, SOME_NOISE);
}

TEST_F(route, oom_with_incompressible_pages)
{
	expect_oom_kill(_metadata, self->start, ALL_NOISE);
}

TEST_F(route, swapoff_empties_the_pool)
{
	struct region region = region_new(8 * MIB, SOME_NOISE, MADV_NOHUGEPAGE);
	char device[64];

	region_page_out(&region);
	ASSERT_LT(6 * MIB, read_number(ZSWAP_STORED_PAGES));
	ASSERT_EQ(1, sscanf(strchr(read_file("/proc/swaps"), '/'), "%63s",
			    device));
	ASSERT_EQ(0, swapoff(device));
	EXPECT_EQ(0, read_number(ZSWAP_STORED_PAGES));
	EXPECT_TRUE(region_intact(&region));
}

int main(int argc, char **argv)
{
	write_file("/proc/self/oom_score_adj", "-1000");
	if (mount("none", CGROUPS, "cgroup2", 0, NULL) && errno != EBUSY)
		err(1, CGROUPS);
	write_file(CGROUPS "/cgroup.subtree_control", "+memory");
	workload_init(FILE_DEVICE);
	swap_size = meminfo_pages("SwapTotal:");
	return test_harness_run(argc, argv);
}
