// SPDX-License-Identifier: GPL-2.0-only
/*
 * fio, stress-ng, and random operations on a file, each for STRESS_SECONDS, while another
 * process keeps packing the device.
 */
#include <err.h>
#include <linux/falloc.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/sysinfo.h>
#include <time.h>

#include "dense.h"
#include "harness.h"

#define FILE_BYTES (512 << 10)
#define LONGEST_OPERATION (64 << 10)

/* clang-format off */
FIXTURE(stress) {
	pid_t packer;
};
/* clang-format on */

FIXTURE_SETUP(stress)
{
	dense_start(NULL, "256M");
	self->packer = fork();
	if (self->packer)
		return;
	for (;; sleep(1))
		try_write(DENSE "pack", "all");
}

FIXTURE_TEARDOWN(stress)
{
	kill(self->packer, SIGKILL);
	waitpid(self->packer, NULL, 0);
	umount2("/mnt", MNT_DETACH);
	EXPECT_EQ(0, pack_stat("bad_packs") + io_stat().failed_reads +
			     io_stat().failed_writes);
	dense_stop();
}

static void mount_ext4(void)
{
	shell("mkfs.ext4 -q -t ext4 -b 4096 " DENSE_DEVICE " 32M");
	if (mount(DENSE_DEVICE, "/mnt", "ext4", 0, "discard"))
		err(1, "mounting");
}

static bool run_fio(int seed, const char *options)
{
	char command[512];

	snprintf(
		command, sizeof(command),
		"fio --output=/dev/null --eta=never --thread --name=raw --direct=1 "
		"--filename=" DENSE_DEVICE
		" --numjobs=3 --size=1M --offset_increment=1M "
		"--rw=randwrite --bsrange=4k-64k --buffer_compress_percentage=70 "
		"--verify=crc32c --verify_fatal=1 --verify_state_save=0 --randseed=%d %s",
		seed, options);
	return !system(command);
}

static time_t deadline(void)
{
	return time(NULL) + atoi(getenv("STRESS_SECONDS"));
}

TEST_F(stress, fio_verifies_the_device)
{
	time_t end = deadline();
	int seed;

	for (seed = 1; time(NULL) < end; seed++) {
		ASSERT_TRUE(run_fio(seed, ""));
		pack_all();
		ASSERT_TRUE(run_fio(seed, "--verify_only"));
	}
	TH_LOG("%lld reads, %lld pages from packs", dense_stat().reads,
	       reads_from_packs());
	EXPECT_LT(0, reads_from_packs());
}

enum operation {
	WRITE,
	MAP_WRITE,
	PUNCH,
	RESIZE,
	FORGET,
	READ,
	OPERATIONS
};

static u8 model[FILE_BYTES], data[FILE_BYTES];

/* Do something to the file and its model, and update *@size. Return: false on a fault. */
static bool operate(int fd, u8 *mapped, size_t *size, u64 *seed)
{
	size_t start = zd_random(seed) % FILE_BYTES;
	size_t len = 1 + zd_random(seed) % min_t(size_t, LONGEST_OPERATION,
						 FILE_BYTES - start);
	size_t within = start < *size ? min(len, *size - start) : 0;

	switch (zd_random(seed) % OPERATIONS) {
	case WRITE:
		zd_sample_fill(model + start, len, len % ZD_SAMPLE_KINDS,
			       *seed);
		*size = max(*size, start + len);
		return pwrite(fd, model + start, len, start) == len;
	case MAP_WRITE:
		memmove(model + start, model, within);
		memcpy(mapped + start, model + start, within);
		return true;
	case PUNCH:
		memset(model + start, 0, len);
		return !fallocate(fd,
				  FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
				  start, len);
	case RESIZE:
		*size = FILE_BYTES - len;
		memset(model + *size, 0, len);
		return !ftruncate(fd, *size);
	case FORGET:
		/* So that what is read next comes from the device. */
		return !fsync(fd) &&
		       !madvise(mapped, FILE_BYTES, MADV_DONTNEED) &&
		       !posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	default:
		return !memcmp(mapped + start, model + start, within) &&
		       pread(fd, data, FILE_BYTES, 0) == *size &&
		       !memcmp(data, model, *size);
	}
}

/* This does the job of fsx, which Debian does not package. */
TEST_F(stress, a_file_agrees_with_its_model)
{
	time_t end = deadline();
	size_t size = 0, done;
	u64 seed = 1;
	u8 *mapped;
	int fd;

	mount_ext4();
	fd = open("/mnt/file", O_RDWR | O_CREAT, 0600);
	mapped = mmap(NULL, FILE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
		      0);
	ASSERT_NE(MAP_FAILED, mapped);
	for (done = 0; time(NULL) < end || !reads_from_packs(); done++)
		ASSERT_TRUE(operate(fd, mapped, &size, &seed))
	TH_LOG("operation %zu failed", done);
	TH_LOG("%zu operations, %lld pages from packs", done,
	       reads_from_packs());
	munmap(mapped, FILE_BYTES);
	close(fd);
}

/* stress-ng's status is 0 also if it has skipped a stressor, so this asks for its count. */
static bool stress_ng(const char *name, const char *options)
{
	char command[512];

	snprintf(
		command, sizeof(command),
		"cd /mnt && stress-ng --%s 2 %s --verify --timeout $STRESS_SECONDS "
		"--metrics-brief >/tmp/report 2>&1; status=$?; sed 's/^/# /' /tmp/report; "
		"[ $status = 0 ] && grep -qE '] %s +[1-9]' /tmp/report",
		name, options, name);
	return !system(command);
}

/* This stressor makes swap files, and switches them on and off. */
TEST_F(stress, swap_stressor)
{
	mount_ext4();
	EXPECT_TRUE(stress_ng("swap", ""));
}

TEST_F(stress, vm_stressor)
{
	struct sysinfo info;
	size_t ballast;

	/* It takes an emulator too long to go over more memory. */
	swap_start(DENSE_DEVICE);
	write_file("/proc/sys/vm/drop_caches", "3");
	sysinfo(&info);
	ballast = (info.freeram - (24 << 20)) / PAGE;
	ASSERT_EQ(0, mlock(map_pages(ballast), ballast * PAGE));

	EXPECT_TRUE(
		stress_ng("vm", "--vm-bytes 24M --vm-keep --vm-method incdec"));
	TH_LOG("%lld reads, %lld pages from packs", dense_stat().reads,
	       reads_from_packs());
	EXPECT_LT(0, reads_from_packs());
	EXPECT_EQ(0, read_named_number("/proc/vmstat", "oom_kill"));
	munlockall();
}

TEST_HARNESS_MAIN
