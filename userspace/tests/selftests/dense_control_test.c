// SPDX-License-Identifier: GPL-2.0-only
/* Setting zramdense up, taking it down, and adding devices. */
#define DENSE_SIZE NULL
#include "dense.h"
#include "harness.h"

#define MIB (1LL << 20)

/* clang-format off */
static const struct {
	const char *text;
	long long bytes;
} good_sizes[] = {
	{ "1048576", MIB }, { "1024K", MIB }, { "2m\n", 2 * MIB },
	{ "3MB", 3 * MIB }, { " 4 MiB \r\n", 4 * MIB }, { "010M", 10 * MIB },
	{ "1G", 1024 * MIB }, { "16GiB", 16384 * MIB },
};

static const struct {
	const char *text;
	int error;
} bad_sizes[] = {
	{ "\n", EINVAL }, { "M", EINVAL }, { "-1", EINVAL }, { "1.5G", EINVAL },
	{ "1,024", EINVAL }, { "4X", EINVAL }, { "4MM", EINVAL }, { "4M 4M", EINVAL },
	{ "50%", EINVAL }, { "16E", ERANGE }, { "18446744073709551615", ERANGE },
	{ "18446744073709551616", ERANGE }, { "9999999999999999999999999999", ERANGE },
};

/* clang-format on */

TEST_F(dense, sizes_are_taken_as_people_write_them)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(good_sizes); i++) {
		write_file(DENSE "mem_limit", good_sizes[i].text);
		write_file(DENSE "disksize", good_sizes[i].text);
		EXPECT_EQ(good_sizes[i].bytes, dense_stat().limit);
		EXPECT_EQ(good_sizes[i].bytes, read_number(DENSE "disksize"));
		EXPECT_EQ(good_sizes[i].bytes / 512, read_number(DENSE "size"));
		dense_stop();
	}
	write_file(DENSE "disksize", "1");
	EXPECT_EQ(PAGE, read_number(DENSE "disksize"));
}

TEST_F(dense, a_bad_size_changes_nothing)
{
	size_t i;

	write_file(DENSE "mem_limit", "1M");
	for (i = 0; i < ARRAY_SIZE(bad_sizes); i++) {
		const char *text = bad_sizes[i].text;

		EXPECT_EQ(bad_sizes[i].error, try_write(DENSE "disksize", text))
		TH_LOG("the size was '%s'", text);
		EXPECT_EQ(bad_sizes[i].error,
			  try_write(DENSE "mem_limit", text));
	}
	EXPECT_EQ(EINVAL, try_write(DENSE "disksize", "0"));
	/* No machine has the RAM for this one's index. */
	EXPECT_EQ(sizeof(long) == 4 ? ERANGE : ENOMEM,
		  try_write(DENSE "disksize", "4E"));
	EXPECT_STREQ("0", read_file(DENSE "initstate"));
	EXPECT_STREQ("0", read_file(DENSE "disksize"));
	EXPECT_EQ(MIB, dense_stat().limit);
}

static bool algorithm_is(const char *name)
{
	const char *chosen = strchr(read_file(DENSE "comp_algorithm"), '[');

	return chosen && !strncmp(chosen + 1, name, strlen(name)) &&
	       chosen[1 + strlen(name)] == ']';
}

TEST_F(dense, a_bad_name_changes_nothing)
{
	static const char *const names[] = { "\n", "zstd", "zdense-", "%s%n",
					     "zdense csn2" };
	char long_name[1000] = "";
	size_t i;

	write_file(DENSE "comp_algorithm", " csn2\r\n");
	for (i = 0; i < ARRAY_SIZE(names); i++)
		EXPECT_EQ(EINVAL, try_write(DENSE "comp_algorithm", names[i]));
	memset(long_name, 'z', sizeof(long_name) - 1);
	EXPECT_EQ(EINVAL, try_write(DENSE "comp_algorithm", long_name));
	EXPECT_TRUE(algorithm_is("csn2"));
}

TEST_F(dense, settings_last_until_a_reset)
{
	EXPECT_TRUE(algorithm_is("zdense-fast"));
	dense_start("zdense", "4M");
	write_file(DENSE "mem_limit", "2M");
	write_pages(0, sample_pages(2, ZD_SAMPLE_TEXT, 1), 2);
	discard_pages(1, 1);

	EXPECT_EQ(EBUSY, try_write(DENSE "disksize", "8M"));
	EXPECT_EQ(EBUSY, try_write(DENSE "comp_algorithm", "csn2"));
	EXPECT_EQ(EINVAL, try_write(DENSE "reset", "0"));
	EXPECT_EQ(EINVAL, try_write(DENSE "reset", "now"));
	EXPECT_STREQ("1", read_file(DENSE "initstate"));
	EXPECT_EQ(4 * MIB, read_number(DENSE "disksize"));
	EXPECT_TRUE(algorithm_is("zdense"));
	EXPECT_EQ(PAGE, dense_stat().original);

	write_file(DENSE "reset", "1\n");
	EXPECT_STREQ("0", read_file(DENSE "initstate"));
	EXPECT_STREQ("0", read_file(DENSE "disksize"));
	EXPECT_TRUE(algorithm_is("zdense-fast"));
	EXPECT_NE(0, system("cd " DENSE "; cat mm_stat io_stat pack_stat | "
			    "grep '[1-9]'"));
	dense_start(NULL, "4M");
	EXPECT_TRUE(holds_pages(0, map_pages(1), 1));
}

TEST_F(dense, with_no_size_it_holds_nothing)
{
	u8 *page = map_pages(1);
	int fd = open_dense();

	EXPECT_EQ(0, read(fd, page, PAGE));
	close(fd);
	EXPECT_EQ(ENOSPC, try_write_pages(0, page, 1));
	EXPECT_EQ(EINVAL, try_write(DENSE "pack", "all"));
	EXPECT_EQ(EINVAL, try_write(DENSE "compact", "1"));
}

static void expect_busy(struct __test_metadata *_metadata)
{
	EXPECT_EQ(EBUSY, try_write(DENSE "reset", "1"));
	EXPECT_EQ(EBUSY, try_write(DENSE_CONTROL "hot_remove", "0"));
	EXPECT_EQ(EWOULDBLOCK, try_unload("zramdense"));
	EXPECT_EQ(EWOULDBLOCK, try_unload("zdense"));
}

TEST_F(dense, a_device_in_use_stays)
{
	u8 *page = sample_pages(1, ZD_SAMPLE_TEXT, 1);
	int fd;

	dense_start(NULL, "4M");
	write_pages(0, page, 1);
	fd = open_dense();
	expect_busy(_metadata);
	close(fd);
	EXPECT_TRUE(holds_pages(0, page, 1));

	swap_start(DENSE_DEVICE);
	expect_busy(_metadata);
}

TEST_F(dense, devices_come_and_go)
{
	u8 *page = sample_pages(1, ZD_SAMPLE_TEXT, 1);

	dense_start(NULL, "4M");
	write_pages(0, page, 1);
	EXPECT_STREQ("1", read_file(DENSE_CONTROL "hot_add"));
	EXPECT_STREQ("2", read_file(DENSE_CONTROL "hot_add"));
	write_file("/sys/block/zramdense1/disksize", "1M");
	write_file("/dev/zramdense1", "another device's data");
	EXPECT_EQ(PAGE, read_number("/sys/block/zramdense1/mm_stat"));

	write_file(DENSE_CONTROL "hot_remove", "1\n");
	EXPECT_NE(0, access("/dev/zramdense1", F_OK));
	EXPECT_EQ(ENODEV, try_write(DENSE_CONTROL "hot_remove", "1"));
	EXPECT_EQ(ENODEV, try_write(DENSE_CONTROL "hot_remove", "4294967295"));
	EXPECT_EQ(EINVAL, try_write(DENSE_CONTROL "hot_remove", "-1"));
	EXPECT_EQ(EINVAL, try_write(DENSE_CONTROL "hot_remove", "zramdense2"));

	EXPECT_STREQ("1", read_file(DENSE_CONTROL "hot_add"));
	EXPECT_STREQ("0", read_file("/sys/block/zramdense1/disksize"));
	write_file(DENSE_CONTROL "hot_remove", "1");
	write_file(DENSE_CONTROL "hot_remove", "2");
	EXPECT_TRUE(holds_pages(0, page, 1));
}

TEST(unloading_takes_all_devices_along)
{
	dense_start("lzmq", "4M");
	write_pages(0, sample_pages(1, ZD_SAMPLE_TEXT, 1), 1);
	EXPECT_EQ(EWOULDBLOCK, try_unload("zdense_extra"));
	ASSERT_EQ(0, try_unload("zramdense"));
	EXPECT_EQ(0, unload("zdense_extra"));

	EXPECT_NE(0, system("modprobe zramdense num_devices=257 2>/dev/null"));
	shell("modprobe zramdense num_devices=3");
	EXPECT_STREQ("3", read_file(DENSE_CONTROL "hot_add"));
	ASSERT_EQ(0, try_unload("zramdense"));
	EXPECT_NE(0, system("ls /dev /sys/block /sys/class | grep zramdense"));
}

TEST_HARNESS_MAIN
