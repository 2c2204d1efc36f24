// SPDX-License-Identifier: GPL-2.0-only
/* A kernel with zdense built in, booted with zswap.compressor=zdense. */
#include <sys/swap.h>

#include "harness.h"

TEST(zswap_starts_with_zdense)
{
	u8 *pages;

	ASSERT_NE(NULL, strstr(read_file("/proc/cmdline"),
			       "zswap.compressor=zdense"));
	EXPECT_FALSE(module_loaded("zdense"));
	EXPECT_STREQ("zdense", read_file(ZSWAP "compressor"));
	EXPECT_EQ(0,
		  system("dmesg | grep -q 'zswap: loaded using pool zdense/'"));

	swap_start(DISK_DEVICE);
	pages = make_pages();
	page_out(pages);
	/* All but the noise. */
	EXPECT_LE(PAGES * 4 / 5, read_number(ZSWAP_STORED_PAGES));
	EXPECT_TRUE(pages_intact(pages));

	write_file(ZSWAP "enabled", "0");
	EXPECT_EQ(0, swapoff(DISK_DEVICE));
}

TEST(zram_has_the_backend)
{
	zram_start("zdense", "zdense-max", "4M");
	write_to_zram(make_pages());
	EXPECT_GT(PAGES * PAGE / 2, zram_stat().compressed);
	EXPECT_TRUE(zram_holds_pages());
}

TEST(zramdense_is_built_in)
{
	u8 *pages = make_pages();

	EXPECT_FALSE(module_loaded("zramdense"));
	write_file(DENSE "disksize", "4M");
	swap_start(DENSE_DEVICE);
	ASSERT_EQ(PAGES, page_out(pages));
	write_file(DENSE "pack", "all");
	EXPECT_LT(PAGES / 2, pack_stat("cold_pages"));
	EXPECT_TRUE(pages_intact(pages));
	dense_stop();
}

TEST_HARNESS_MAIN
