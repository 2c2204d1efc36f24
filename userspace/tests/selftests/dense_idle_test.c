// SPDX-License-Identifier: GPL-2.0-only
/* Left alone, zramdense packs its pages, and then wakes no more. This mostly sleeps. */
#include <err.h>
#include <sys/resource.h>

#define DENSE_SIZE "16M"
#include "dense.h"
#include "harness.h"

#define COUNT (2 * PACK_PAGES)

/* Over two of the thread's periods. */
#define QUIET_SECONDS 7

/* Half a minute is usual, but the thread yields to all else in the guest. */
#define LIMIT_SECONDS 600

static int find_thread(void)
{
	FILE *output = popen("pidof zramdense0", "r");
	int pid;

	if (!output || fscanf(output, "%d", &pid) != 1)
		errx(1, "no thread has the device's name");
	pclose(output);
	return pid;
}

static long long sleeps_of(int pid)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/%d/status", pid);
	return read_named_number(path, "voluntary_ctxt_switches:");
}

/* Return: false if the thread keeps waking. */
static bool falls_quiet(int pid)
{
	int seconds, quiet = 0;

	for (seconds = 0; seconds < LIMIT_SECONDS; seconds++) {
		long long before = sleeps_of(pid);

		sleep(1);
		quiet = sleeps_of(pid) == before ? quiet + 1 : 0;
		if (quiet == QUIET_SECONDS)
			return true;
	}
	return false;
}

TEST_F(dense, packs_by_itself_and_then_sleeps)
{
	u8 *pages = sample_pages(COUNT, ZD_SAMPLE_RECORDS, 1);
	int thread = find_thread(), seconds = 0;
	long long sleeps;

	write_pages(0, pages, COUNT);
	while (pack_stat("cold_pages") < COUNT) {
		ASSERT_GT(LIMIT_SECONDS, seconds++);
		sleep(1);
	}
	TH_LOG("all pages were cold after %d s", seconds);
	EXPECT_LT(0, pack_stat("warm_pages_packed"));
	EXPECT_EQ(0, pack_stat("warm_pages") + pack_stat("warm_bytes"));
	ASSERT_TRUE(falls_quiet(thread));
	EXPECT_EQ(19, getpriority(PRIO_PROCESS, thread));
	EXPECT_TRUE(holds_pages(0, pages, COUNT));

	sleeps = sleeps_of(thread);
	write_pages(COUNT, pages, 1);
	for (seconds = 0; sleeps_of(thread) == sleeps; sleep(1))
		ASSERT_GT(LIMIT_SECONDS, seconds++);
}

TEST_HARNESS_MAIN
