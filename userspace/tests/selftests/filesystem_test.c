// SPDX-License-Identifier: GPL-2.0-only
/* A filesystem on zram, verified by fio. Its small writes change parts of pages. */
#include <sys/mount.h>

#define FOR_EACH_CODEC
#include "harness.h"

FIXTURE_SETUP(codec)
{
	zram_start(variant->name, NULL, "8M");
	shell("mke2fs -b 4096 " ZRAM_DEVICE " >/dev/null");
	ASSERT_EQ(0, mount(ZRAM_DEVICE, "/mnt", "ext2", 0, NULL));
}

FIXTURE_TEARDOWN_PARENT(codec)
{
	umount("/mnt");
	zram_stop();
}

TEST_F(codec, fio_verifies)
{
	struct zram_stat stat;

	EXPECT_EQ(
		0,
		system("fio --output=/dev/null --eta=never --thread "
		       "--directory=/mnt --size=1M "
		       "--rw=randwrite --verify=crc32c --verify_fatal=1 "
		       "--verify_pattern='\"zdense at \"%o' --verify_state_save=0 "
		       "--name=direct --direct=1 --bsrange=4k-32k "
		       "--name=cached --direct=0 --bsrange=1k-9k --end_fsync=1"));
	stat = zram_stat();
	EXPECT_LE(2 << 20, stat.original);
	EXPECT_LE(1 << 20, stat.sectors_read * 512);
}

TEST_HARNESS_MAIN
