// SPDX-License-Identifier: GPL-2.0-only
/*
 * zram as a block device and as swap. It must hold exactly as many bytes as the
 * userspace library makes of the same pages, which shows whose work they are.
 */
#define FOR_EACH_CODEC
#include "harness.h"

static int descending(const void *a, const void *b)
{
	return *(const int *)b - *(const int *)a;
}

/* zram stores the @huge_pages largest raw; where it starts is its own affair. */
static long long expected_size(struct __test_metadata *_metadata,
			       const char *name, const u8 *pages,
			       long long huge_pages)
{
	long long total = 0;
	int sizes[PAGES], i;

	for (i = 0; i < PAGES; i++)
		sizes[i] = library_compress(name, pages + i * PAGE, PAGE, NULL,
					    PAGE);
	qsort(sizes, PAGES, sizeof(*sizes), descending);
	ASSERT_GT(PAGES, huge_pages);
	for (i = 0; i < PAGES; i++) {
		if (i < huge_pages)
			ASSERT_LE(SURELY_KEPT, sizes[i]);
		total += i < huge_pages ? PAGE : sizes[i];
	}
	return total;
}

FIXTURE_SETUP(codec)
{
	zram_start(variant->name, NULL, "4M");
}

FIXTURE_TEARDOWN_PARENT(codec)
{
	zram_stop();
}

TEST_F(codec, block_device)
{
	u8 *pages = make_pages();
	struct zram_stat stat;

	write_to_zram(pages);
	stat = zram_stat();
	EXPECT_EQ(PAGES * PAGE, stat.original);
	EXPECT_EQ(expected_size(_metadata, variant->name, pages,
				stat.huge_pages),
		  stat.compressed);
	EXPECT_TRUE(zram_holds_pages());
	EXPECT_EQ(EWOULDBLOCK, try_unload(variant->module));
}

TEST_F(codec, swap)
{
	struct zram_stat before, after;
	u8 *pages;

	swap_start(ZRAM_DEVICE);
	pages = make_pages();
	before = zram_stat();
	ASSERT_EQ(PAGES, page_out(pages));
	after = zram_stat();

	EXPECT_TRUE(pages_intact(pages));
	EXPECT_EQ(PAGES * PAGE, after.original - before.original);
	EXPECT_LE(PAGES * PAGE / 512,
		  zram_stat().sectors_read - before.sectors_read);
	EXPECT_EQ(expected_size(_metadata, variant->name, pages,
				after.huge_pages - before.huge_pages),
		  after.compressed - before.compressed);
}

TEST(page_size)
{
	EXPECT_EQ(kernel_has("64k") ? 64 :
		  kernel_has("16k") ? 16 :
				      4,
		  PAGE / 1024);
}

TEST(unknown_name_is_refused)
{
	shell("modprobe zram");
	EXPECT_EQ(EINVAL, try_write(ZRAM "comp_algorithm", "zdense-none"));
}

TEST_HARNESS_MAIN
