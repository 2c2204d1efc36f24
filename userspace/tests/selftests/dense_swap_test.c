// SPDX-License-Identifier: GPL-2.0-only
/* zramdense as swap: pages come back, slots are freed, and folios may be large. */
#include <sys/swap.h>

#define DENSE_SIZE "64M"
#include "dense.h"
#include "harness.h"

#define THP "/sys/kernel/mm/transparent_hugepage/"
#define PMD_BYTES (2 << 20)
#define PROGRAMS 3
#define ROUNDS 3

TEST_F(dense, pages_come_back_single_and_packed)
{
	u8 *pages = make_pages();
	long long header;

	swap_start(DENSE_DEVICE);
	header = dense_stat().original;
	ASSERT_EQ(PAGES, page_out(pages));
	EXPECT_EQ(header + PAGES * PAGE, dense_stat().original);
	EXPECT_TRUE(pages_intact(pages));
	EXPECT_LE(PAGES,
		  pack_stat("single_reads") + pack_stat("uncoded_reads"));

	ASSERT_EQ(PAGES, page_out(pages));
	pack_all();
	EXPECT_TRUE(pages_intact(pages));
	EXPECT_LT(PAGES / 2, reads_from_packs());
}

/* These pages are mostly zero, which an emulator codes soon. */
static void fill_sparsely(u8 *pages, size_t count)
{
	while (count--)
		zd_sample_fill(pages + count * PAGE, 256, ZD_SAMPLE_RECORDS,
			       count);
}

static bool sparse_pages_intact(const u8 *pages, size_t count)
{
	u8 expected[PAGE];
	size_t i;

	memset(expected, 0, PAGE);
	for (i = 0; i < count; i++) {
		zd_sample_fill(expected, 256, ZD_SAMPLE_RECORDS, i);
		if (memcmp(pages + i * PAGE, expected, PAGE))
			return false;
	}
	return true;
}

/* Slots are freed by faults, by dropping pages, by unmapping, and by the exit. */
static void free_slots_in_every_way(void)
{
	const size_t quarter = PAGES / 8;
	int round;

	stay_on_this_cpu();
	for (round = 0; round < ROUNDS; round++) {
		u8 *pages = map_pages(4 * quarter);

		fill_sparsely(pages, 4 * quarter);
		page_out_range(pages, 4 * quarter);
		if (!sparse_pages_intact(pages, quarter) ||
		    madvise(pages + quarter * PAGE, quarter * PAGE,
			    MADV_DONTNEED) ||
		    munmap(pages + 2 * quarter * PAGE, quarter * PAGE))
			_exit(1);
	}
	_exit(0);
}

TEST_F(dense, no_free_is_missed_while_the_packer_works)
{
	int i, running = PROGRAMS, status;
	long long header, written;

	swap_start(DENSE_DEVICE);
	header = dense_stat().original;
	written = read_named_number("/proc/vmstat", "pswpout");
	for (i = 0; i < PROGRAMS; i++)
		if (!fork())
			free_slots_in_every_way();
	while (running) {
		pack_all();
		if (waitpid(-1, &status, WNOHANG) > 0) {
			EXPECT_EQ(0, status);
			running--;
		}
	}
	written = read_named_number("/proc/vmstat", "pswpout") - written;
	EXPECT_LT(PROGRAMS * ROUNDS * PAGES / 4, written);

	/* The kernel keeps some frees back until now. */
	ASSERT_EQ(0, swapoff(DENSE_DEVICE));
	EXPECT_EQ(header, dense_stat().original);
	EXPECT_LE(written, io_stat().frees);
}

TEST_F(dense, what_swap_has_freed_reads_as_zeros)
{
	const size_t slots = 1024;
	u8 *pages = map_pages(2 * PACK_PAGES);

	dense_stop();
	write_number(DENSE "disksize", slots * PAGE);
	swap_start(DENSE_DEVICE);
	stay_on_this_cpu();
	fill_sparsely(pages, 2 * PACK_PAGES);
	ASSERT_EQ(2 * PACK_PAGES, page_out_range(pages, 2 * PACK_PAGES));
	pack_all();
	ASSERT_LT(0, pack_stat("cold_pages"));

	/* Half are read first, and half are dropped. */
	EXPECT_TRUE(sparse_pages_intact(pages, PACK_PAGES));
	munmap(pages, 2 * PACK_BYTES);
	ASSERT_EQ(0, swapoff(DENSE_DEVICE));
	EXPECT_TRUE(holds_pages(1, map_pages(slots), slots - 1));
}

/* Page out and check @bytes of memory that asks for large folios. */
static void swap_large_folios(struct __test_metadata *_metadata, size_t bytes,
			      bool packing)
{
	u8 *pages = map_pages(2 * PMD_BYTES / PAGE);

	pages += -(uintptr_t)pages % PMD_BYTES;
	madvise(pages, bytes, MADV_HUGEPAGE);
	stay_on_this_cpu();
	fill_sparsely(pages, bytes / PAGE);
	ASSERT_EQ(bytes / PAGE, page_out_range(pages, bytes / PAGE));
	if (packing)
		pack_all();
	EXPECT_TRUE(sparse_pages_intact(pages, bytes / PAGE));
}

TEST_F(dense, a_huge_page_goes_out_whole)
{
	long long before = 0;

	swap_start(DENSE_DEVICE);
	if (kernel_has("pmd_swap")) {
		write_file(THP "enabled", "madvise");
		before = read_named_number("/proc/vmstat", "thp_swpout");
	}
	swap_large_folios(_metadata, PMD_BYTES, false);
	if (kernel_has("pmd_swap"))
		EXPECT_EQ(before + 1,
			  read_named_number("/proc/vmstat", "thp_swpout"));
}

TEST_F(dense, smaller_folios_also_come_back_whole)
{
	long long reads;

	swap_start(DENSE_DEVICE);
	reads = dense_stat().reads;
	if (kernel_has("mthp_swap"))
		write_file(THP "hugepages-64kB/enabled", "madvise");
	swap_large_folios(_metadata, 4 * 65536, true);
	if (kernel_has("mthp_swap")) {
		EXPECT_EQ(4 * PACK_PAGES, reads_from_packs());
		EXPECT_EQ(4, read_number(THP "hugepages-64kB/stats/swpout"));
		EXPECT_EQ(reads + 4, dense_stat().reads);
		write_file(THP "hugepages-64kB/enabled", "never");
	}
}

TEST_HARNESS_MAIN
