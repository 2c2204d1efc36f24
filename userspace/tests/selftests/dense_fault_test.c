// SPDX-License-Identifier: GPL-2.0-only
/* zramdense against the faults that encoder_fault.ko and pack_damage.ko inject. */
#include <signal.h>

#include "dense.h"
#include "harness.h"

#define COUNT (2 * PACK_PAGES)

/* clang-format off */
FIXTURE(fault) {
	u8 *pages;
};
/* clang-format on */

/* Half of each page is noise, where a decoder could not notice a flipped bit. */
FIXTURE_SETUP(fault)
{
	size_t i;

	dense_start(NULL, "16M");
	stay_on_this_cpu();
	self->pages = sample_pages(COUNT, ZD_SAMPLE_RECORDS, 1);
	for (i = 0; i < COUNT; i++)
		zd_sample_fill(self->pages + i * PAGE, PAGE / 2,
			       ZD_SAMPLE_NOISE, i % 8);
}

FIXTURE_TEARDOWN_PARENT(fault)
{
	try_unload("encoder_fault");
	try_unload("pack_damage");
	dense_stop();
}

TEST_F(fault, a_faulty_encoder_loses_nothing)
{
	write_pages(0, self->pages, COUNT);
	shell("modprobe encoder_fault algorithm=zdense-max");
	pack_all();
	EXPECT_EQ(2, pack_stat("bad_packs"));
	EXPECT_EQ(0, pack_stat("cold_pages"));
	EXPECT_TRUE(holds_pages(0, self->pages, COUNT));

	ASSERT_EQ(0, try_unload("encoder_fault"));
	write_pages(0, self->pages, COUNT);
	pack_all();
	EXPECT_EQ(COUNT, pack_stat("cold_pages"));
	EXPECT_TRUE(holds_pages(0, self->pages, COUNT));
}

TEST_F(fault, a_damaged_pack_cannot_be_read)
{
	u8 *page = map_pages(1);
	int direct = open_dense(), cached = open(DENSE_DEVICE, O_RDONLY);
	size_t slot;

	write_pages(0, self->pages, COUNT);
	pack_all();
	shell("modprobe pack_damage");
	for (slot = 0; slot < COUNT; slot++) {
		EXPECT_EQ(-1, pread(direct, page, PAGE, slot * PAGE));
		EXPECT_EQ(EIO, errno);
	}
	EXPECT_EQ(COUNT, io_stat().failed_reads);
	EXPECT_EQ(-1, read(cached, page, 1));
	EXPECT_EQ(EIO, errno);

	write_pages(1, self->pages, 1);
	EXPECT_TRUE(holds_pages(1, self->pages, 1));
	close(direct);
	close(cached);
}

TEST_F(fault, a_damaged_pack_in_swap_stops_its_program)
{
	int status;

	swap_start(DENSE_DEVICE);
	if (!fork()) {
		u8 *copy = memcpy(map_pages(COUNT), self->pages, COUNT * PAGE);

		if (page_out_range(copy, COUNT) != COUNT)
			_exit(1);
		pack_all();
		shell("modprobe pack_damage");
		_exit(2 + !memcmp(copy, self->pages, COUNT * PAGE));
	}
	ASSERT_LT(0, wait(&status));
	EXPECT_EQ(SIGBUS, WTERMSIG(status));
	EXPECT_LT(0, io_stat().failed_reads);
}

TEST_HARNESS_MAIN
