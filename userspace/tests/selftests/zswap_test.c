// SPDX-License-Identifier: GPL-2.0-only
/* zswap in front of a disk. Probes count which codec had each page. */
#define FOR_EACH_CODEC
#include "harness.h"

FIXTURE_SETUP(codec)
{
	write_file(ZSWAP "compressor", variant->name);
	ASSERT_STREQ(variant->name, read_file(ZSWAP "compressor"));
}

FIXTURE_TEARDOWN(codec)
{
}

TEST_F(codec, swap)
{
	long long out = codec_calls("compress", variant->name);
	long long in = codec_calls("decompress", variant->name);
	long long stored = read_number(ZSWAP_STORED_PAGES);
	u8 *pages = make_pages();
	int i, shrunk = 0;

	for (i = 0; i < PAGES; i++)
		shrunk += library_compress(variant->name, pages + i * PAGE,
					   PAGE, NULL, PAGE) < SURELY_KEPT;
	ASSERT_LT(0, shrunk);

	/* The others may be on their way to the disk for a while. */
	ASSERT_LE(shrunk, page_out(pages));
	EXPECT_LE(shrunk, read_number(ZSWAP_STORED_PAGES) - stored);
	EXPECT_LE(PAGES, codec_calls("compress", variant->name) - out);
	EXPECT_EQ(EWOULDBLOCK, try_unload(variant->module));

	/* Pages that a former compressor stored must still come back. */
	write_file(ZSWAP "compressor", "lzo");
	EXPECT_TRUE(pages_intact(pages));
	EXPECT_LE(shrunk, codec_calls("decompress", variant->name) - in);
}

int main(int argc, char **argv)
{
	probe_codec_calls();
	write_file(ZSWAP "enabled", "1");
	swap_start(DISK_DEVICE);
	return test_harness_run(argc, argv);
}
