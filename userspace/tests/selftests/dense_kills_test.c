// SPDX-License-Identifier: GPL-2.0-only
/*
 * LOAD_KILLS programs, one after another, fill the RAM until they are killed. Meanwhile
 * one bystander has pages in swap, and another writes to a second device, as a file
 * system would. The time limit of run-load.sh catches a hang.
 */
#include <err.h>
#include <linux/fs.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/swap.h>
#include <time.h>

#define DENSE_SIZE "1G"
#include "dense.h"
#include "harness.h"
#include "load.h"

#define WRITTEN_PAGES 64

/* A program has from one to four times this much RAM to run out of. */
#define LEAST_BYTES (2 << 20)

/* End with status 1 if a write fails or a page comes back wrong. */
static void write_and_read(void)
{
	int fd = open("/dev/zramdense1", O_RDWR | O_DIRECT);
	u8 *written = map_pages(WRITTEN_PAGES),
	   *found = map_pages(WRITTEN_PAGES);
	const size_t len = WRITTEN_PAGES * PAGE;
	u64 range[] = { 0, len }, seed = 0, i;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (;; usleep(20000)) {
		for (i = 0; i < WRITTEN_PAGES; i++)
			fill_with_noise_in(written + i * PAGE, seed++, 4);
		if (pwrite(fd, written, len, 0) != len ||
		    pread(fd, found, len, 0) != len ||
		    ioctl(fd, BLKDISCARD, range))
			err(1, "the second device");
		if (memcmp(found, written, len))
			errx(1, "the second device gave wrong bytes");
	}
}

TEST_F_TIMEOUT(dense, only_the_growing_programs_are_killed, NO_LIMIT)
{
	long long before = read_named_number("/proc/vmstat", "oom_kill");
	int kills = atoi(getenv("LOAD_KILLS") ?: "100"), done, status;
	time_t start = time(NULL);
	u8 *pages = make_pages();
	long long header;
	pid_t writer;

	prepare_load();
	swap_start(DENSE_DEVICE);
	header = dense_stat().original;
	ASSERT_EQ(1, read_number(DENSE_CONTROL "hot_add"));
	write_file("/sys/block/zramdense1/disksize", "1M");
	writer = fork();
	if (!writer)
		write_and_read();

	for (done = 0; done < kills; done++) {
		/* Of eight pages, none, four or all are noise. */
		ASSERT_TRUE(exhaust_ram((1 + done % 4) * LEAST_BYTES,
					done % 3 * 4));
		ASSERT_TRUE(pages_intact(pages));
		ASSERT_EQ(0, waitpid(writer, &status, WNOHANG));
	}
	TH_LOG("%d kills in %.0f s; %lld pages were packed warm, and %lld cold",
	       kills, difftime(time(NULL), start),
	       pack_stat("warm_pages_packed"), pack_stat("cold_pages_packed"));
	EXPECT_EQ(before + kills,
		  read_named_number("/proc/vmstat", "oom_kill"));
	EXPECT_LT(kills * PACK_PAGES, pack_stat("cold_pages_packed"));
	EXPECT_EQ(0, io_stat().failed_reads + pack_stat("bad_packs"));

	kill(writer, SIGKILL);
	waitpid(writer, &status, 0);
	write_file(DENSE_CONTROL "hot_remove", "1");
	ASSERT_EQ(0, swapoff(DENSE_DEVICE));
	EXPECT_EQ(header, dense_stat().original);
}

TEST_HARNESS_MAIN
