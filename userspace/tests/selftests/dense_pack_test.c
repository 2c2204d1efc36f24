// SPDX-License-Identifier: GPL-2.0-only
/* zramdense's packs: making and reading them, and who shares one. */
#include <err.h>
#include <linux/fs.h>
#include <signal.h>
#include <sys/prctl.h>

#define DENSE_SIZE "16M"
#include "dense.h"
#include "harness.h"

#define COUNT (2 * PACK_PAGES)

TEST_F(dense, pack_makes_every_page_cold)
{
	u8 *pages = sample_pages(COUNT, ZD_SAMPLE_RECORDS, 1);
	long long single;

	write_pages(0, pages, COUNT);
	single = dense_stat().compressed;
	EXPECT_LT(0, pack_stat("packable_bytes"));
	EXPECT_EQ(EINVAL, try_write(DENSE "pack", "1"));
	EXPECT_EQ(0, pack_stat("cold_pages"));

	pack_all();
	EXPECT_EQ(COUNT, pack_stat("cold_pages"));
	EXPECT_EQ(COUNT, pack_stat("cold_pages_packed"));
	EXPECT_EQ(COUNT * PAGE, dense_stat().original);
	EXPECT_EQ(pack_stat("cold_bytes"), dense_stat().compressed);
	EXPECT_GT(single, dense_stat().compressed);
	EXPECT_EQ(0, pack_stat("packable_bytes"));
	EXPECT_EQ(0, pack_stat("cache_bytes"));
	EXPECT_EQ(0, pack_stat("bad_packs"));

	/* A pack that is read in order is decoded at most twice. */
	EXPECT_TRUE(holds_pages(0, pages, COUNT));
	EXPECT_EQ(COUNT, reads_from_packs());
	EXPECT_GE(4, pack_stat("cold_reads"));
	EXPECT_LE(COUNT, pack_stat("pages_decoded"));
	EXPECT_LT(0, pack_stat("pack_read_ns"));
	EXPECT_EQ(0, pack_stat("pages_unpacked"));

	pack_all();
	EXPECT_EQ(COUNT, pack_stat("cold_pages_packed"));
}

TEST_F(dense, the_room_of_freed_pages_is_won_back)
{
	u8 *pages = sample_pages(COUNT, ZD_SAMPLE_RECORDS, 1);
	long long whole;
	size_t slot;

	write_pages(0, pages, COUNT);
	pack_all();
	whole = dense_stat().compressed;
	for (slot = 0; slot < COUNT; slot += 2) {
		discard_pages(slot, 1);
		memset(pages + slot * PAGE, 0, PAGE);
	}
	EXPECT_TRUE(holds_pages(0, pages, COUNT));
	pack_all();
	EXPECT_GT(whole * 2 / 3, dense_stat().compressed);
	EXPECT_TRUE(holds_pages(0, pages, COUNT));

	discard_pages(0, COUNT);
	EXPECT_EQ(0, dense_stat().compressed);
}

/* Return: pages whose slots are packed, and whose first pack is in the cache. */
static u8 *pack_and_cache(struct __test_metadata *_metadata)
{
	u8 *pages = sample_pages(COUNT, ZD_SAMPLE_RECORDS, 1);
	size_t last;

	write_pages(0, pages, COUNT);
	pack_all();
	for (last = PACK_PAGES - 1; last < COUNT; last += PACK_PAGES)
		EXPECT_TRUE(holds_pages(last, pages + last * PAGE, 1));
	EXPECT_EQ(PACK_BYTES - PAGE, pack_stat("cache_bytes"));
	return pages;
}

TEST_F(dense, freed_pages_come_from_neither_pack_nor_cache)
{
	u8 *pages = pack_and_cache(_metadata);
	size_t slot;

	for (slot = 0; slot < COUNT; slot += 2) {
		clear_bytes(slot % 4 ? BLKZEROOUT : BLKDISCARD, slot * PAGE,
			    PAGE);
		memset(pages + slot * PAGE, 0, PAGE);
	}
	EXPECT_TRUE(holds_pages(0, pages, COUNT));
}

/* New packs get the old ones' ids. Where a page has several blocks, one is written. */
TEST_F(dense, nothing_outlasts_a_reset)
{
	u8 *old = pack_and_cache(_metadata), *pages = map_pages(COUNT);
	int fd = open_dense();

	ASSERT_EQ(BLOCK, write(fd, old, BLOCK));
	close(fd);
	dense_stop();
	dense_start(NULL, DENSE_SIZE);
	EXPECT_TRUE(holds_pages(0, pages, COUNT));

	zd_sample_fill(pages, BLOCK, ZD_SAMPLE_TEXT, 2);
	fd = open_dense();
	ASSERT_EQ(BLOCK, write(fd, pages, BLOCK));
	close(fd);
	EXPECT_TRUE(holds_pages(0, pages, COUNT));

	pages = sample_pages(COUNT, ZD_SAMPLE_RECORDS, 2);
	write_pages(0, pages, COUNT);
	pack_all();
	EXPECT_TRUE(holds_pages(0, pages, COUNT));
}

static void ignore(int number)
{
}

/* The kernel freezes a task for a suspend in the way that it interrupts one. */
TEST_F(dense, a_signal_interrupts_packing)
{
	struct sigaction action = { .sa_handler = ignore };
	u8 *pages = sample_pages(16 * COUNT, ZD_SAMPLE_RECORDS, 1);

	write_pages(0, pages, 16 * COUNT);
	sigaction(SIGALRM, &action, NULL);
	ualarm(5000, 5000);
	EXPECT_EQ(EINTR, try_write(DENSE "pack", "all"));
	EXPECT_GT(16 * COUNT, pack_stat("cold_pages"));

	action.sa_flags = SA_RESTART;
	sigaction(SIGALRM, &action, NULL);
	ualarm(5000, 0);
	pack_all();
	EXPECT_EQ(16 * COUNT, pack_stat("cold_pages"));
	EXPECT_TRUE(holds_pages(0, pages, 16 * COUNT));
}

/*
 * The tests below store two copies of a page that is half noise. Only in one pack
 * do they take less than a page. Where a pack is one page, nothing is shared.
 */
static u8 *fill_with_copies(u8 *pages, size_t count)
{
	while (count--)
		zd_sample_fill(pages + count * PAGE, PAGE / 2, ZD_SAMPLE_NOISE,
			       1);
	return pages;
}

/* Return: the bytes that the device holds, packed, beyond the @earlier ones. */
static long long packed_bytes(long long earlier)
{
	pack_all();
	return dense_stat().compressed - earlier;
}

static void expect_shared(struct __test_metadata *_metadata, bool shared,
			  long long bytes)
{
	EXPECT_EQ(shared && PACK_PAGES > 1 ? 1 : 2, bytes / (PAGE / 2));
}

TEST_F(dense, pages_of_one_request_share_a_pack)
{
	write_pages(0, fill_with_copies(map_pages(2), 2), 2);
	expect_shared(_metadata, true, packed_bytes(0));
}

TEST_F(dense, pages_of_two_requests_do_not)
{
	u8 *pages = map_pages(2);

	fill_with_copies(pages, 1);
	write_pages(0, pages, 2);
	write_pages(2, pages, 2);
	expect_shared(_metadata, false, packed_bytes(0));
}

/* Start a program that pages out @count copies, and lives as long as the test. */
static void start_program(size_t count, int flags)
{
	int status;

	if (!fork()) {
		u8 *pages = mmap(NULL, count * PAGE, PROT_READ | PROT_WRITE,
				 flags | MAP_ANONYMOUS, -1, 0);

		prctl(PR_SET_PDEATHSIG, SIGKILL);
		stay_on_this_cpu();
		if (page_out_range(fill_with_copies(pages, count), count) ==
		    count)
			raise(SIGSTOP);
		_exit(1);
	}
	if (waitpid(-1, &status, WUNTRACED) < 0 || !WIFSTOPPED(status))
		errx(1, "a program's pages did not go to swap");
}

static long long swapped_bytes(int programs, size_t count, int flags)
{
	long long header;

	swap_start(DENSE_DEVICE);
	header = packed_bytes(0);
	while (programs--)
		start_program(count, flags);
	return packed_bytes(header);
}

TEST_F(dense, pages_of_one_program_share_a_pack)
{
	expect_shared(_metadata, true, swapped_bytes(1, 2, MAP_PRIVATE));
}

TEST_F(dense, pages_of_two_programs_do_not)
{
	expect_shared(_metadata, false, swapped_bytes(2, 1, MAP_PRIVATE));
}

TEST_F(dense, pages_of_shared_memory_do_not)
{
	expect_shared(_metadata, false, swapped_bytes(1, 2, MAP_SHARED));
}

TEST_HARNESS_MAIN
