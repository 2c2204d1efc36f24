// SPDX-License-Identifier: GPL-2.0-only
/*
 * A program grows, and goes back to its old pages, until RAM runs out: first on zram
 * with zstd, and then on zramdense. See run-oom.sh, whose time limit catches a hang.
 */
#include <sched.h>
#include <sys/mman.h>
#include <time.h>

#include "dense.h"
#include "harness.h"
#include "workload.h"

#define DEVICE_SIZE "1G"
#define BYSTANDER_PAGES 512

FIXTURE(oom){};

FIXTURE_VARIANT(oom)
{
	enum noise noise;
};

FIXTURE_VARIANT_ADD(oom, compresses_well){ NO_NOISE };
FIXTURE_VARIANT_ADD(oom, compresses_badly){ ALL_NOISE - SOME_NOISE };
FIXTURE_VARIANT_ADD(oom, does_not_compress){ ALL_NOISE };

FIXTURE_SETUP(oom)
{
	write_file("/proc/self/oom_score_adj", "-1000");
	/* As enable does. Without it, any swap in RAM can hang a small x86 machine. */
	write_file("/proc/sys/vm/lowmem_reserve_ratio", "32");
	workload_init(DISK_DEVICE);
}

FIXTURE_TEARDOWN(oom)
{
}

/* Return: the pages that the program had when it was killed. */
static size_t exhaust(struct __test_metadata *_metadata, const char *device,
		      enum noise noise)
{
	long long kills = read_named_number("/proc/vmstat", "oom_kill");
	const struct workload endless = { (1 << 30) / PAGE, noise };
	time_t start = time(NULL);
	struct region bystander;
	pid_t worker;

	swap_start(device);
	worker = worker_start(endless);
	bystander = region_new(BYSTANDER_PAGES, SOME_NOISE, MADV_NOHUGEPAGE);
	EXPECT_EQ(KILLED, worker_wait(worker));
	TH_LOG("%s: killed with %zu pages after %ld s", device, worker_pages(),
	       (long)(time(NULL) - start));
	EXPECT_EQ(kills + 1, read_named_number("/proc/vmstat", "oom_kill"));
	EXPECT_TRUE(region_intact(&bystander));
	munmap(bystander.memory, BYSTANDER_PAGES * PAGE);
	return worker_pages();
}

TEST_F_TIMEOUT(oom, only_that_program_is_killed_and_not_early, 3600)
{
	size_t with_zram, with_dense;
	cpu_set_t cpus;

	/* The bystander ties this process to one processor. */
	ASSERT_EQ(0, sched_getaffinity(0, sizeof(cpus), &cpus));
	zram_start("zstd", NULL, DEVICE_SIZE);
	with_zram = exhaust(_metadata, ZRAM_DEVICE, variant->noise);
	zram_stop();

	ASSERT_EQ(0, sched_setaffinity(0, sizeof(cpus), &cpus));
	dense_start(NULL, DEVICE_SIZE);
	with_dense = exhaust(_metadata, DENSE_DEVICE, variant->noise);
	EXPECT_EQ(0, io_stat().failed_reads);
	EXPECT_EQ(0, pack_stat("bad_packs"));
	dense_stop();
	EXPECT_LE(with_zram * 9 / 10, with_dense);
}

TEST_HARNESS_MAIN
