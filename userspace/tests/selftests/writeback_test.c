// SPDX-License-Identifier: GPL-2.0-only
/*
 * zram with a backing device. It decodes a page on the way out, or with
 * compressed_writeback on the way back in, by the algorithm that last had it.
 */
#include "harness.h"

/* clang-format off */
FIXTURE(writeback) {};
FIXTURE_VARIANT(writeback) { const char *name; };
FIXTURE_VARIANT_ADD(writeback, fast) { "zdense-fast" };
FIXTURE_VARIANT_ADD(writeback, zdense) { "zdense" };
FIXTURE_VARIANT_ADD(writeback, max) { "zdense-max" };
/* clang-format on */

FIXTURE_SETUP(writeback)
{
	shell("modprobe zram");
}

FIXTURE_TEARDOWN_PARENT(writeback)
{
	zram_stop();
}

/* bd_stat counts in units of 4 KiB. */
static long long pages_on_disk(void)
{
	return read_number(ZRAM "bd_stat") * 4096 / PAGE;
}

static void write_back(struct __test_metadata *_metadata, bool recompress)
{
	write_file(ZRAM "idle", "all");
	if (recompress) {
		long long before = zram_stat().compressed;

		write_file(ZRAM "recompress", "type=idle");
		EXPECT_GT(before, zram_stat().compressed);
		write_file(ZRAM "idle", "all");
	}
	write_file(ZRAM "writeback", "idle");
	EXPECT_LE(PAGES, pages_on_disk());
	EXPECT_EQ(0, zram_stat().compressed);
}

/* Run @check on a new device for each thing that the kernel can do. */
static void in_each_mode(struct __test_metadata *_metadata, const char *name,
			 void (*check)(struct __test_metadata *, bool))
{
	bool can_compress = kernel_has("compressed_writeback");
	bool can_recompress = kernel_has("recompress") &&
			      strcmp(name, "zdense-max");
	int compressed, recompress;

	for (compressed = 0; compressed <= can_compress; compressed++) {
		for (recompress = 0; recompress <= can_recompress;
		     recompress++) {
			zram_stop();
			write_file(ZRAM "backing_dev", DISK_DEVICE);
			if (can_compress)
				write_file(ZRAM "compressed_writeback",
					   compressed ? "1" : "0");
			zram_start(name, recompress ? "zdense-max" : NULL,
				   "4M");
			check(_metadata, recompress);
		}
	}
}

static void check_block_device(struct __test_metadata *_metadata,
			       bool recompress)
{
	write_to_zram(make_pages());
	write_back(_metadata, recompress);
	EXPECT_TRUE(zram_holds_pages());
}

static void check_swap(struct __test_metadata *_metadata, bool recompress)
{
	u8 *pages;

	swap_start(ZRAM_DEVICE);
	pages = make_pages();
	ASSERT_EQ(PAGES, page_out(pages));
	write_back(_metadata, recompress);
	EXPECT_TRUE(pages_intact(pages));
}

TEST_F(writeback, block_device)
{
	in_each_mode(_metadata, variant->name, check_block_device);
}

TEST_F(writeback, swap)
{
	in_each_mode(_metadata, variant->name, check_swap);
}

TEST_HARNESS_MAIN
