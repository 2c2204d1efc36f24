// SPDX-License-Identifier: GPL-2.0-only
/* The parameter "verify", against the fault that encoder_fault.ko injects. */
#include <err.h>

#include "harness.h"

#define VERIFY "/sys/module/zdense/parameters/verify"
#define FAILURES VERIFY "_failures"

/* clang-format off */
FIXTURE(verify) {
	long long failures;
};

FIXTURE_VARIANT(verify) {
	const char *name;
};

FIXTURE_VARIANT_ADD(verify, fast) { "zdense-fast" };
FIXTURE_VARIANT_ADD(verify, zdense) { "zdense" };
FIXTURE_VARIANT_ADD(verify, max) { "zdense-max" };
/* clang-format on */

static void inject_fault(const char *name)
{
	char command[80];

	snprintf(command, sizeof(command),
		 "modprobe encoder_fault algorithm=%s", name);
	shell(command);
}

/* Return: how many of the pages the algorithm makes shorter than @limit. */
static int count_shorter(const char *name, const u8 *pages, size_t limit)
{
	int i, count = 0;

	for (i = 0; i < PAGES; i++)
		count += library_compress(name, pages + i * PAGE, PAGE, NULL,
					  PAGE) < limit;
	return count;
}

FIXTURE_SETUP(verify)
{
	zram_start(variant->name, NULL, "4M");
	write_file(VERIFY, "1");
	self->failures = read_number(FAILURES);
}

FIXTURE_TEARDOWN_PARENT(verify)
{
	write_file(VERIFY, "0");
	write_file(ZSWAP "enabled", "0");
	write_file(ZSWAP "compressor", "lzo");
	try_unload("encoder_fault");
	zram_stop();
}

TEST_F(verify, sound_pages_take_the_same_room)
{
	u8 *pages = make_pages();
	long long verified;

	write_to_zram(pages);
	verified = zram_stat().compressed;
	EXPECT_TRUE(zram_holds_pages());
	write_file(VERIFY, "0");
	write_to_zram(pages);
	EXPECT_EQ(verified, zram_stat().compressed);
	EXPECT_EQ(self->failures, read_number(FAILURES));
}

/* Not through zram, which warns of a stream that it cannot decode. */
static bool kernel_makes_right_stream(const char *name, const u8 *page)
{
	static u8 right[ZDENSE_IOC_MAX_CODED], made[ZDENSE_IOC_MAX_CODED];
	struct zdense_ioc_request request = make_request(
		name, ZDENSE_IOC_VIA_ACOMP, page, PAGE, made, 2 * PAGE);
	size_t len = library_compress(name, page, PAGE, right, PAGE);

	if (call(open_device(), ZDENSE_IOC_COMPRESS, &request))
		err(1, "compressing with %s", name);
	return request.dst_len == len && !memcmp(made, right, len);
}

TEST_F(verify, switched_on_while_in_use)
{
	u8 *pages = make_pages();

	write_file(VERIFY, "0");
	write_to_zram(pages);
	ASSERT_TRUE(kernel_makes_right_stream(variant->name, pages));
	inject_fault(variant->name);
	ASSERT_FALSE(kernel_makes_right_stream(variant->name, pages));
	EXPECT_EQ(self->failures, read_number(FAILURES));

	write_file(VERIFY, "1");
	write_to_zram(pages);
	EXPECT_EQ(PAGES, zram_stat().huge_pages);
	EXPECT_EQ(count_shorter(variant->name, pages, PAGE + 1),
		  read_number(FAILURES) - self->failures);
	EXPECT_TRUE(zram_holds_pages());
}

TEST_F(verify, zram_swap)
{
	u8 *pages;

	swap_start(ZRAM_DEVICE);
	pages = make_pages();
	inject_fault(variant->name);
	ASSERT_EQ(PAGES, page_out(pages));
	EXPECT_TRUE(pages_intact(pages));
	EXPECT_LE(count_shorter(variant->name, pages, PAGE + 1),
		  read_number(FAILURES) - self->failures);
}

/* A raw page is too long for zswap's pool, so it goes on to the device. */
TEST_F(verify, zswap)
{
	u8 *pages;

	zram_stop();
	zram_start("lz4", NULL, "4M");
	write_file(ZSWAP "compressor", variant->name);
	write_file(ZSWAP "enabled", "1");
	swap_start(ZRAM_DEVICE);
	pages = make_pages();
	inject_fault(variant->name);
	ASSERT_EQ(PAGES, page_out(pages));
	EXPECT_TRUE(pages_intact(pages));
	EXPECT_LE(count_shorter(variant->name, pages, PAGE),
		  read_number(FAILURES) - self->failures);
}

TEST(count_is_read_only)
{
	shell("modprobe zdense");
	EXPECT_NE(0, try_write(FAILURES, "0"));
}

int main(int argc, char **argv)
{
	int failed = test_harness_run(argc, argv);

	/* After all those failures, the log has one line about them. */
	shell("test $(dmesg | grep -c 'failed verification') = 1");
	return failed;
}
