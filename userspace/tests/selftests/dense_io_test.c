// SPDX-License-Identifier: GPL-2.0-only
/* zramdense as a block device: what it stores, what it counts, and its limit. */
#include <linux/fs.h>
#include <sys/uio.h>

#define DENSE_SIZE "16M"
#define FOR_EACH_CODEC
#include "dense.h"
#include "harness.h"

#define MODEL_BYTES (2 * PACK_BYTES)

FIXTURE_SETUP(codec)
{
	dense_start(NULL, NULL);
}

FIXTURE_TEARDOWN_PARENT(codec)
{
	dense_stop();
}

/* Store @page in a new device. Return: the bytes it takes beyond the library's. */
static long long tag_bytes(const char *algorithm, const u8 *page)
{
	dense_stop();
	dense_start(algorithm, DENSE_SIZE);
	write_pages(3, page, 1);
	return dense_stat().compressed -
	       library_compress(algorithm, page, PAGE, NULL, PAGE);
}

/* The count of bytes shows whose work the stored page is. */
TEST_F(codec, stores_what_the_library_makes)
{
	u8 *page = map_pages(1);
	long long tag;

	zd_sample_fill(page, PAGE / 2, ZD_SAMPLE_SMALL_BYTES, 1);
	tag = tag_bytes("zdense-fast", page);
	EXPECT_TRUE(tag >= 0 && tag <= 16);
	EXPECT_EQ(tag, tag_bytes(variant->name, page));
	EXPECT_EQ(dense_stat().compressed, pack_stat("single_bytes"));
	EXPECT_EQ(1, pack_stat("single_pages"));
	EXPECT_TRUE(holds_pages(3, page, 1));
	EXPECT_EQ(1, pack_stat("single_reads"));

	pack_all();
	EXPECT_TRUE(holds_pages(3, page, 1));
}

TEST_F(dense, same_filled_pages_take_no_room)
{
	u8 *pages = map_pages(4);
	struct zram_stat stat;
	size_t i;

	memset(pages + PAGE, 0xff, PAGE);
	for (i = 0; i < 2 * PAGE / sizeof(long); i++)
		((long *)(pages + 2 * PAGE))[i] = 0x12345678;
	write_pages(0, pages, 3);
	stat = dense_stat();
	EXPECT_EQ(3 * PAGE, stat.original);
	EXPECT_EQ(3, stat.same_pages);
	EXPECT_EQ(0, stat.compressed + stat.used);
	EXPECT_EQ(3, pack_stat("same_pages"));

	pages[4 * PAGE - 1]++;
	write_pages(3, pages + 3 * PAGE, 1);
	EXPECT_EQ(3, dense_stat().same_pages);
	EXPECT_TRUE(holds_pages(0, pages, 4));
	EXPECT_EQ(3, pack_stat("uncoded_reads"));
}

TEST_F(dense, noise_is_kept_raw)
{
	u8 *pages = sample_pages(4, ZD_SAMPLE_NOISE, 1);
	struct zram_stat stat;

	write_pages(0, pages, 4);
	write_pages(0, pages, 1);
	pack_all();
	stat = dense_stat();
	EXPECT_EQ(4 * PAGE, stat.compressed);
	EXPECT_EQ(4, stat.huge_pages);
	EXPECT_EQ(5, stat.huge_pages_since);
	EXPECT_EQ(4, pack_stat("raw_pages"));
	EXPECT_EQ(5, pack_stat("raw_writes"));
	EXPECT_TRUE(holds_pages(0, pages, 4));
}

TEST_F(dense, it_ends_at_its_size)
{
	size_t last = read_number(DENSE "disksize") / PAGE - 1;
	u8 *page = sample_pages(1, ZD_SAMPLE_TEXT, 1);

	EXPECT_TRUE(holds_pages(last, map_pages(1), 1));
	write_pages(last, page, 1);
	EXPECT_EQ(ENOSPC, try_write_pages(last + 1, page, 1));
	EXPECT_TRUE(holds_pages(last, page, 1));
	EXPECT_EQ(PAGE, dense_stat().original);
}

TEST_F(dense, discard_and_zeroing_free_pages)
{
	long long metadata = pack_stat("metadata_bytes");
	u8 *pages = make_pages();

	write_pages(0, pages, 10);
	EXPECT_LT(metadata, pack_stat("metadata_bytes"));
	discard_pages(1, 4);
	memset(pages + PAGE, 0, 4 * PAGE);
	EXPECT_EQ(6 * PAGE, dense_stat().original);
	EXPECT_EQ(4, io_stat().frees);

	clear_bytes(BLKZEROOUT, 7 * PAGE, 2 * PAGE);
	memset(pages + 7 * PAGE, 0, 2 * PAGE);
	/* With pages larger than a block, the kernel writes the zeros. */
	EXPECT_EQ((PAGE == BLOCK ? 4 : 6) * PAGE, dense_stat().original);
	EXPECT_EQ(4, dense_stat().original / PAGE - dense_stat().same_pages);
	EXPECT_TRUE(holds_pages(0, pages, 10));

	clear_bytes(BLKDISCARD, 0, read_number(DENSE "disksize"));
	write_file(DENSE "compact", "1");
	EXPECT_EQ(0, dense_stat().original);
	EXPECT_EQ(0, dense_stat().used);
	EXPECT_EQ(metadata, pack_stat("metadata_bytes"));
}

/*
 * Read or write @len bytes of @data at @start, through up to four buffers. Their
 * addresses are multiples of @align, and their lengths multiples of @unit.
 * Return: 0 or an errno.
 */
static int scatter(bool writing, u8 *data, size_t start, size_t len,
		   size_t align, size_t unit, u64 *seed)
{
	static u8 room[MODEL_BYTES + 4 * BLOCK] __aligned(MAX_PAGE);
	int fd = open_dense(), count, i, error = 0;
	size_t left = len;
	struct iovec parts[4];
	u8 *next = room;

	for (count = 0; left; count++) {
		size_t part = (1 + zd_random(seed) % (left / unit)) * unit;

		next += zd_random(seed) % (BLOCK / align) * align;
		parts[count] = (struct iovec){ next, count < 3 ? part : left };
		if (writing)
			memcpy(next, data + len - left, parts[count].iov_len);
		next += parts[count].iov_len;
		left -= parts[count].iov_len;
	}
	if ((writing ? pwritev : preadv)(fd, parts, count, start) != len)
		error = errno;
	close(fd);
	for (i = 0; !writing && i < count; data += parts[i++].iov_len)
		memcpy(data, parts[i].iov_base, parts[i].iov_len);
	return error;
}

/* Parts of pages keep their data in a discard, but not when they are zeroed. */
static void clear(u8 *model, size_t start, size_t end, bool zeroing)
{
	clear_bytes(zeroing ? BLKZEROOUT : BLKDISCARD, start, end - start);
	if (!zeroing) {
		start = (start + PAGE - 1) / PAGE * PAGE;
		end = end / PAGE * PAGE;
	}
	if (start < end)
		memset(model + start, 0, end - start);
}

TEST_F(dense, requests_need_not_be_whole_pages)
{
	static const size_t units[] = { BLOCK, BLOCK, 512, 1 };
	static u8 model[MODEL_BYTES], data[MODEL_BYTES];
	unsigned int step;
	u64 seed = 1;

	for (step = 0; step < 100; step++) {
		size_t start = zd_random(&seed) % (MODEL_BYTES / BLOCK) * BLOCK;
		size_t len = (1 + zd_random(&seed) % 6) * BLOCK;
		size_t unit = units[zd_random(&seed) % ARRAY_SIZE(units)];
		bool writing = zd_random(&seed) % 2;
		int error;

		len = min_t(size_t, len, MODEL_BYTES - start);
		if (step % 10 == 9) {
			clear(model, start, start + len, writing);
			continue;
		}
		if (step == 50)
			pack_all();
		zd_sample_fill(data, len, step % ZD_SAMPLE_KINDS, step);
		error = scatter(writing, data, start, len,
				min_t(size_t, unit, 512), unit, &seed);

		/* Only some kernels pass on buffers that are parts of blocks. */
		if (unit < BLOCK && error == EINVAL)
			continue;
		ASSERT_EQ(0, error);
		if (writing)
			memcpy(model + start, data, len);
		else
			ASSERT_EQ(0, memcmp(model + start, data, len));
	}
	EXPECT_TRUE(holds_pages(0, model, MODEL_BYTES / PAGE));
	EXPECT_LT(0, reads_from_packs());
}

TEST_F(dense, at_the_limit_a_write_fails_and_old_data_stays)
{
	u8 *noise = sample_pages(16, ZD_SAMPLE_NOISE, 1);
	u8 *old = sample_pages(1, ZD_SAMPLE_TEXT, 1);
	size_t slot = 1;
	char limit[32];

	write_pages(0, old, 1);
	snprintf(limit, sizeof(limit), "%lld", dense_stat().used + 4 * PAGE);
	write_file(DENSE "mem_limit", limit);
	while (slot < 16 && !try_write_pages(slot, noise + slot * PAGE, 1))
		slot++;
	EXPECT_EQ(5, slot);
	EXPECT_EQ(EIO, try_write_pages(0, noise, 1));
	EXPECT_EQ(2, io_stat().failed_writes);
	EXPECT_EQ(0, io_stat().failed_reads);
	EXPECT_EQ(atoll(limit), dense_stat().used_max);
	EXPECT_TRUE(holds_pages(0, old, 1));
	EXPECT_TRUE(holds_pages(1, noise + PAGE, slot - 1));
	EXPECT_TRUE(holds_pages(slot, map_pages(1), 1));

	write_file(DENSE "mem_limit", "0");
	write_pages(0, noise, 16);
	EXPECT_TRUE(holds_pages(0, noise, 16));
}

TEST_F(dense, compacting_gives_back_the_gaps)
{
	u8 *page = map_pages(1);
	struct zram_stat full, stat;
	size_t slot;

	zd_sample_fill(page, PAGE / 2, ZD_SAMPLE_NOISE, 1);
	for (slot = 0; slot < 64; slot++)
		write_pages(slot, page, 1);
	full = dense_stat();
	for (slot = 0; slot < 64; slot += 2)
		discard_pages(slot, 1);
	write_file(DENSE "compact", "anything");
	stat = dense_stat();
	EXPECT_GT(full.used * 3 / 4, stat.used);
	EXPECT_LT(0, stat.compacted);
	for (slot = 1; slot < 64; slot += 2)
		EXPECT_TRUE(holds_pages(slot, page, 1));

	EXPECT_EQ(EINVAL, try_write(DENSE "mem_used_max", "1"));
	EXPECT_EQ(full.used, dense_stat().used_max);
	write_file(DENSE "mem_used_max", "0\n");
	EXPECT_EQ(stat.used, dense_stat().used_max);
}

TEST_HARNESS_MAIN
