// SPDX-License-Identifier: GPL-2.0-only
/* Method 11: any record length is coded right, and the true one is found. */
#include "../../module/lib/page/columns/columns.h"
#include "blocks.h"

#define LONGEST 8192

static struct zd_block make_block(struct kunit *test)
{
	return zd_test_block(test, &zd_zdense_codec, LONGEST);
}

static void expect_decodes(struct kunit *test, const struct zd_block *block,
			   struct zd_block *other)
{
	other->len = block->len;
	other->coded_len = block->coded_len;
	memcpy(other->coded, block->coded, block->coded_len);
	memset(other->coded + other->coded_len, 0, ZD_BLOCK_PAD);
	memset(other->plain, 0xa5, other->len);
	KUNIT_ASSERT_EQ(test, zd_columns_decode(other), 0);
	KUNIT_ASSERT_EQ(test, memcmp(other->plain, block->plain, block->len),
			0);
}

/* The encoder would never choose most of these records for these inputs. */
static void any_record_codes_any_block(struct kunit *test)
{
	struct zd_block block = make_block(test), other = make_block(test);
	u32 shrunk = 0, i;
	u64 seed = 6;

	for (i = 0; i < 400; i++) {
		u32 record = zd_random(&seed) % (i % 2 ? 8 : ZD_MAX_RECORD) + 1;

		zd_test_fill(&block,
			     zd_random(&seed) % (i % 3 ? 2000 : LONGEST) + 1,
			     zd_random(&seed) % ZD_SHAPES, i);
		if (zd_columns_encode(&block, record, U32_MAX) ==
		    ZD_METHOD_STORED)
			continue;
		expect_decodes(test, &block, &other);
		shrunk++;
	}
	KUNIT_EXPECT_GT(test, shrunk, 150);
}

/* Each has a counter of two bytes, a field of two random bits, and constants. */
static void fill_rows(struct zd_block *block, u32 record, bool big_endian)
{
	u64 seed = record;
	u32 i;

	block->len = 4096 - 4096 % record;
	memset(block->plain + block->len, 0, ZD_BLOCK_PAD);
	for (i = 0; i < block->len; i++) {
		u32 column = i % record, counter = 37 * (i / record);
		u64 constant = column;

		if (column < 2)
			block->plain[i] = counter >> 8 * (column ^ big_endian);
		else
			block->plain[i] = column == 2 ?
						  zd_random(&seed) % 4 :
						  zd_random(&constant) >> 5;
	}
}

/* Only the random field, and each column's description and first byte, take room. */
static void counters_cost_nothing_in_either_byte_order(struct kunit *test)
{
	struct zd_block block = make_block(test), other = make_block(test);
	u32 record, big_endian;

	for (record = 3; record <= ZD_MAX_RECORD; record++) {
		for (big_endian = 0; big_endian < 2; big_endian++) {
			fill_rows(&block, record, big_endian);
			KUNIT_ASSERT_EQ(test,
					(u8)zd_columns_encode(&block, record,
							      U32_MAX),
					ZD_METHOD_COLUMNS);
			KUNIT_EXPECT_LE_MSG(test, block.coded_len,
					    4096 / record / 4 + 3 * record +
						    100,
					    "%u bytes", record);
			expect_decodes(test, &block, &other);
		}
	}
}

static void the_record_is_found(struct kunit *test)
{
	struct zd_block block = make_block(test);
	u32 record;

	for (record = 3; record <= ZD_MAX_RECORD; record++) {
		fill_rows(&block, record, false);
		KUNIT_EXPECT_EQ(test, zd_find_record(&block, block.len, true),
				record);
	}
	zd_test_fill(&block, 4096, ZD_SHAPE_PROSE, 1);
	KUNIT_EXPECT_EQ(test, zd_find_record(&block, block.len / 2, true), 0);
}

/* A sign, an exponent of 3 bits and 7 random bits: zram keeps 3257 bytes raw. */
static void short_floats_shrink(struct kunit *test)
{
	struct zd_block block = make_block(test);
	u64 seed = 7;
	u32 i;

	zd_test_fill(&block, 4096, ZD_SHAPE_PROSE, 1);
	for (i = 0; i < block.len; i += 2)
		put_unaligned_le16(0x3c00 | (zd_random(&seed) & 0x83ff),
				   block.plain + i);
	KUNIT_EXPECT_EQ(test, (u8)zd_zdense_codec.encode(&block),
			ZD_METHOD_COLUMNS);
	KUNIT_EXPECT_LE(test, block.coded_len, 2048 * 11 / 8 + 64);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(any_record_codes_any_block),
	KUNIT_CASE(counters_cost_nothing_in_either_byte_order),
	KUNIT_CASE(the_record_is_found),
	KUNIT_CASE(short_floats_shrink),
	{},
};

static struct kunit_suite columns_suite = {
	.name = "zdense-columns",
	.test_cases = cases,
};

kunit_test_suite(columns_suite);
