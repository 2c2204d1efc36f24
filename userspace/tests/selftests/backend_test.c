// SPDX-License-Identifier: GPL-2.0-only
/* What the zram of "make zram" must keep of the stock one, and what it adds. */
#include "harness.h"

/* clang-format off */
FIXTURE(recompress) {};
FIXTURE_VARIANT(recompress) { const char *first; };
FIXTURE_VARIANT_ADD(recompress, lz4) { "lz4" };
FIXTURE_VARIANT_ADD(recompress, zdense) { "zdense" };
FIXTURE_VARIANT_ADD(recompress, zdense_fast) { "zdense-fast" };
/* clang-format on */

FIXTURE_SETUP(recompress)
{
	zram_start(variant->first, "zdense-max", "4M");
}

FIXTURE_TEARDOWN_PARENT(recompress)
{
	zram_stop();
}

static void recompress_idle(struct __test_metadata *_metadata)
{
	long long before = zram_stat().compressed;
	long long calls = codec_calls("compress", "zdense-max");

	write_file(ZRAM "idle", "all");
	write_file(ZRAM "recompress", "type=idle");
	EXPECT_LE(PAGES, codec_calls("compress", "zdense-max") - calls);
	EXPECT_GT(before, zram_stat().compressed);
}

TEST_F(recompress, block_device)
{
	long long calls = codec_calls("decompress", "zdense-max");

	write_to_zram(make_pages());
	recompress_idle(_metadata);
	EXPECT_TRUE(zram_holds_pages());
	EXPECT_LT(calls, codec_calls("decompress", "zdense-max"));
}

TEST_F(recompress, swap)
{
	long long calls = codec_calls("decompress", "zdense-max");
	u8 *pages;

	swap_start(ZRAM_DEVICE);
	pages = make_pages();
	ASSERT_EQ(PAGES, page_out(pages));
	recompress_idle(_metadata);
	EXPECT_TRUE(pages_intact(pages));
	EXPECT_LT(calls, codec_calls("decompress", "zdense-max"));
}

/* The package's example and its timer's script, whose first run only marks pages. */
TEST(the_fast_example_recompresses)
{
	const char *line = strstr(read_file("zram-generator-fast.conf"),
				  "\ncompression-algorithm");
	long long calls = codec_calls("compress", "zdense-fast"), before;
	char first[32], second[32];
	u8 *pages;

	ASSERT_NE(NULL, line);
	ASSERT_EQ(2, sscanf(line, " compression-algorithm = %31s %31s", first,
			    second));
	zram_start(first, second, "4M");
	swap_start(ZRAM_DEVICE);
	pages = make_pages();
	ASSERT_EQ(PAGES, page_out(pages));
	EXPECT_LE(PAGES, codec_calls("compress", "zdense-fast") - calls);

	before = zram_stat().compressed;
	calls = codec_calls("compress", "zdense-max");
	shell("sh recompress.sh >/dev/null");
	EXPECT_EQ(before, zram_stat().compressed);
	shell("sh recompress.sh >/dev/null");
	EXPECT_LE(PAGES, codec_calls("compress", "zdense-max") - calls);
	EXPECT_GT(before, zram_stat().compressed);
	EXPECT_TRUE(pages_intact(pages));
	zram_stop();
}

/* in-guest.sh has noted these while the stock driver was loaded. */
TEST(stock_algorithms_work)
{
	char *names = strdup(read_file("stock-algorithms")), *name;
	u8 *pages = make_pages();

	ASSERT_NE(NULL, strstr(names, "zstd"));
	for (name = strtok(names, "[] "); name; name = strtok(NULL, "[] ")) {
		zram_start(name, NULL, "4M");
		write_to_zram(pages);
		EXPECT_GT(PAGES * PAGE, zram_stat().compressed);
		EXPECT_TRUE(zram_holds_pages());
		zram_stop();
	}
}

TEST(stock_options_remain)
{
	char *names = strdup(read_file("stock-options")), *name;
	int dir = open(ZRAM, O_DIRECTORY);

	ASSERT_NE(NULL, strstr(names, "backing_dev"));
	for (name = strtok(names, "\n"); name; name = strtok(NULL, "\n"))
		EXPECT_EQ(0, faccessat(dir, name, F_OK, 0));
}

/* A configuration that is left from zstd must not cost the machine its swap. */
TEST(level_is_ignored)
{
	write_file(ZRAM "comp_algorithm", "zdense");
	write_file(ZRAM "algorithm_params", "algo=zdense level=3");
	write_file(ZRAM "disksize", "4M");
	write_to_zram(make_pages());
	EXPECT_TRUE(zram_holds_pages());
	zram_stop();
}

int main(int argc, char **argv)
{
	probe_codec_calls();
	shell("modprobe zram");
	return test_harness_run(argc, argv);
}
