// SPDX-License-Identifier: GPL-2.0-only
/* zramdense's tracepoints. */
#include <err.h>

#define DENSE_SIZE "16M"
#include "dense.h"
#include "harness.h"

struct write_event {
	unsigned long long owner;
	unsigned int slot, place;
	int error;
};

static void start_tracing(void)
{
	mount_tracing();
	close(open(TRACING "trace", O_WRONLY | O_TRUNC));
	write_file(TRACING "events/zramdense/enable", "1");
}

static const char *stop_tracing(void)
{
	write_file(TRACING "events/zramdense/enable", "0");
	return read_file(TRACING "trace");
}

/* Return: the next write in *@trace, which is moved past it. */
static struct write_event next_write(const char **trace)
{
	const char *line = strstr(*trace, "zramdense_write: ");
	struct write_event event;

	if (!line ||
	    sscanf(line, "%*s zramdense0 slot=%u owner=%llx place=%u err=%d",
		   &event.slot, &event.owner, &event.place, &event.error) != 4)
		errx(1, "no further write in: %s", *trace);
	*trace = line + 1;
	return event;
}

TEST_F(dense, each_slot_gives_an_event)
{
	u8 *pages = sample_pages(3, ZD_SAMPLE_NOISE, 1);
	struct write_event event;
	const char *trace;

	start_tracing();
	write_pages(5, pages, 1);
	EXPECT_TRUE(holds_pages(5, pages, 1));
	write_file(DENSE "mem_limit", "1");
	EXPECT_EQ(EIO, try_write_pages(6, pages, 1));
	discard_pages(5, 2);
	trace = stop_tracing();

	EXPECT_NE(NULL, strstr(trace, "_read: zramdense0 slot=5 err=0\n"));
	EXPECT_NE(NULL, strstr(trace, "_free: zramdense0 slot=5\n"));
	EXPECT_NE(NULL, strstr(trace, "_free: zramdense0 slot=6"));
	event = next_write(&trace);
	EXPECT_EQ(5, event.slot);
	EXPECT_EQ(0, event.owner);
	EXPECT_EQ(0, event.error);
	event = next_write(&trace);
	EXPECT_EQ(6, event.slot);
	EXPECT_EQ(-ENOSPC, event.error);
}

TEST_F(dense, a_swapped_page_has_its_owner_and_place)
{
	struct write_event first, second;
	const char *trace;
	u8 *pages;

	swap_start(DENSE_DEVICE);
	stay_on_this_cpu();
	pages = sample_pages(4, ZD_SAMPLE_TEXT, 1);
	start_tracing();
	EXPECT_EQ(1, page_out_range(pages, 1));
	EXPECT_EQ(1, page_out_range(pages + 3 * PAGE, 1));
	trace = stop_tracing();

	first = next_write(&trace);
	second = next_write(&trace);
	EXPECT_NE(0, first.owner);
	EXPECT_EQ(first.owner, second.owner);
	EXPECT_EQ(first.place + 3, second.place);
}

TEST_HARNESS_MAIN
