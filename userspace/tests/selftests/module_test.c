// SPDX-License-Identifier: GPL-2.0-only
/* Loading on demand, and unloading. Each test starts with no module of ours. */
#define FOR_EACH_CODEC
#include "harness.h"

static void unload_all(struct __test_metadata *_metadata)
{
	static const char *const modules[] = { "zram", "zramdense",
					       "zdense_ioctl", "zdense_extra",
					       "zdense" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(modules); i++)
		if (module_loaded(modules[i]))
			ASSERT_EQ(0, unload(modules[i]));
}

FIXTURE_SETUP(codec)
{
	unload_all(_metadata);
}

FIXTURE_TEARDOWN(codec)
{
}

TEST_F(codec, zram_loads_it)
{
	zram_start(variant->name, NULL, "4M");
	EXPECT_TRUE(module_loaded(variant->module));
	EXPECT_EQ(!strcmp(variant->module, "zdense_extra"),
		  module_loaded("zdense_extra"));
	EXPECT_EQ(EWOULDBLOCK, try_unload(variant->module));
	zram_stop();
	unload_all(_metadata);
}

TEST(an_open_file_holds_its_codec)
{
	u8 plain[16] = {}, coded[32];
	u32 via;

	unload_all(_metadata);
	for (via = ZDENSE_IOC_VIA_ACOMP; via <= ZDENSE_IOC_VIA_LIBRARY; via++) {
		struct zdense_ioc_request request =
			make_request("dp-flip", via, plain, sizeof(plain),
				     coded, sizeof(coded));
		int fd = open_device();

		EXPECT_EQ(0, call(fd, ZDENSE_IOC_COMPRESS, &request));
		EXPECT_EQ(EWOULDBLOCK, try_unload("zdense_extra"));
		EXPECT_EQ(EWOULDBLOCK, try_unload("zdense_ioctl"));
		close(fd);
		EXPECT_EQ(0, unload("zdense_extra"));
	}
	unload_all(_metadata);
	EXPECT_NE(0, access(ZDENSE_DEVICE, F_OK));
	EXPECT_NE(0, system("grep -q zdense /proc/crypto"));
}

TEST(zswap_loads_it)
{
	unload_all(_metadata);
	write_file(ZSWAP "enabled", "1");
	write_file(ZSWAP "compressor", "csn2");
	EXPECT_STREQ("csn2", read_file(ZSWAP "compressor"));
	EXPECT_EQ(EWOULDBLOCK, try_unload("zdense"));

	write_file(ZSWAP "compressor", "lzo");
	write_file(ZSWAP "enabled", "0");
	EXPECT_EQ(0, unload("zdense"));
}

TEST_HARNESS_MAIN
