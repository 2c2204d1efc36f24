// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write a hundred times the device's size, which is LOAD_MIB, in runs here and there,
 * with reads, discards and packing between. The RAM that it takes must not grow.
 */
#define DENSE_SIZE NULL
#include "dense.h"
#include "harness.h"
#include "load.h"

#define PASSES 100
#define PACKED_ONE_IN 10
#define LONGEST_RUN 32

/* The RAM is averaged over stages. In the first, the slots in use have yet to settle. */
#define STAGES 5
#define STAGE_PASSES (PASSES / STAGES)

/* What the kernel's own caches may keep. */
#define SLACK_KIB 512

static u64 *seeds, random_state = 1, last_seed;
static size_t slots;
static u8 *pages;

static void fill_run(size_t first, size_t count)
{
	memset(pages, 0, count * PAGE);
	while (count--)
		if (seeds[first + count])
			fill_with_noise_in(pages + count * PAGE,
					   seeds[first + count], 1);
}

/* Write as many pages as the device has. Return: false after wrong bytes. */
static bool run_pass(void)
{
	size_t written = 0, i;

	while (written < slots) {
		size_t count = 1 + zd_random(&random_state) % LONGEST_RUN;
		size_t first = zd_random(&random_state) % (slots - count + 1);
		u32 kind = zd_random(&random_state) % 8;

		for (i = 0; kind < 6 && i < count; i++)
			seeds[first + i] = kind ? ++last_seed : 0;
		fill_run(first, count);
		if (!kind) {
			discard_pages(first, count);
		} else if (kind < 6) {
			write_pages(first, pages, count);
			written += count;
		} else if (!holds_pages(first, pages, count)) {
			return false;
		}
	}
	return true;
}

static long long device_kib(void)
{
	return (dense_stat().used + pack_stat("metadata_bytes") +
		pack_stat("cache_bytes") + pack_stat("fixed_bytes")) >>
	       10;
}

/* Return: the kernel's RAM, which would also show what the device does not count. */
static long long kernel_kib(void)
{
	static const char *const others[] = { "MemFree:", "Active:",
					      "Inactive:", "Unevictable:" };
	const char *at;
	long long kib;
	size_t i;

	write_file("/proc/sys/vm/drop_caches", "3");
	kib = read_named_number("/proc/meminfo", "MemTotal:");
	for (i = 0; i < ARRAY_SIZE(others); i++)
		kib -= read_named_number("/proc/meminfo", others[i]);

	/* Each processor's free pages are not in MemFree. */
	for (at = read_file("/proc/zoneinfo"); (at = strstr(at, " count:"));)
		kib -= atoll(at += strlen(" count:")) * (PAGE >> 10);
	return kib;
}

/* Return: the kernel's RAM once the device has been emptied. */
static long long emptied_kib(void)
{
	memset(seeds, 0, slots * sizeof(*seeds));
	discard_pages(0, slots);
	pack_all();
	return kernel_kib();
}

TEST_F_TIMEOUT(dense, ram_does_not_grow, NO_LIMIT)
{
	long long mean[STAGES] = {}, empty;
	char size[32];
	int pass;

	snprintf(size, sizeof(size), "%sM", getenv("LOAD_MIB") ?: "64");
	prepare_load();
	dense_start(NULL, size);
	slots = read_number(DENSE "disksize") / PAGE;
	seeds = calloc(slots, sizeof(*seeds));
	pages = map_pages(LONGEST_RUN);
	ASSERT_TRUE(run_pass());
	empty = emptied_kib();

	for (pass = 0; pass < PASSES; pass++) {
		ASSERT_TRUE(run_pass());
		mean[pass / STAGE_PASSES] += device_kib() / STAGE_PASSES;
		if (pass % PACKED_ONE_IN == 0)
			pack_all();
	}
	TH_LOG("the device took %lld, %lld, %lld, %lld and %lld KiB", mean[0],
	       mean[1], mean[2], mean[3], mean[4]);
	EXPECT_GE(mean[1] + mean[1] / 20, mean[STAGES - 1]);
	EXPECT_LT(slots, reads_from_packs());

	TH_LOG("with the device empty, the kernel took %lld KiB before, and %lld after",
	       empty, emptied_kib());
	EXPECT_GE(empty + SLACK_KIB, kernel_kib());
	EXPECT_EQ(0, dense_stat().original + pack_stat("metadata_bytes"));
}

TEST_HARNESS_MAIN
