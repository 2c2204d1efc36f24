// SPDX-License-Identifier: GPL-2.0-only
/* File systems on zram and zramdense, verified by fio, also with parts of pages. */
#include <sys/mount.h>

#define FOR_EACH_CODEC
#include "dense.h"
#include "harness.h"

#define FIO(options)                                                         \
	"fio --output=/dev/null --eta=never --thread "                       \
	"--directory=/mnt --size=1M "                                        \
	"--rw=randwrite --verify=crc32c --verify_fatal=1 "                   \
	"--verify_pattern='\"zdense at \"%o' --verify_state_save=0 " options \
	" --name=direct --direct=1 --bsrange=4k-32k"                         \
	" --name=cached --direct=0 --bsrange=1k-9k --end_fsync=1"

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

	EXPECT_EQ(0, system(FIO("")));
	stat = zram_stat();
	EXPECT_LE(2 << 20, stat.original);
	EXPECT_LE(1 << 20, stat.sectors_read * 512);
}

TEST(fio_verifies_ext4_on_zramdense)
{
	long long full;

	dense_start(NULL, "32M");
	shell("mkfs.ext4 -q -t ext4 -b 4096 " DENSE_DEVICE);
	ASSERT_EQ(0, mount(DENSE_DEVICE, "/mnt", "ext4", 0, "discard"));
	EXPECT_EQ(0, system(FIO("")));
	ASSERT_EQ(0, umount("/mnt"));

	pack_all();
	ASSERT_EQ(0, mount(DENSE_DEVICE, "/mnt", "ext4", 0, "discard"));
	EXPECT_EQ(0, system(FIO("--verify_only")));
	EXPECT_LE((1 << 20) / PAGE, reads_from_packs());

	full = dense_stat().original;
	shell("rm /mnt/*.0 && sync");
	ASSERT_EQ(0, umount("/mnt"));
	EXPECT_GT(full - (1 << 20), dense_stat().original);
	dense_stop();
}

TEST_HARNESS_MAIN
