// SPDX-License-Identifier: GPL-2.0-only
/* Packs by a codec that has a fault, and packs that are damaged in the pool. */
#include "store_fixture.h"

#define PAGES (ZD_PACK_PAGES + 3)

enum fault {
	SOUND,
	FLIPS_PAYLOAD,
	CUTS_PAYLOAD,
	SPOILS_INPUT,
	DECODER_FAILS,
	DECODES_NOTHING,
	DECODES_WRONG_BYTE,
	DECODES_FROM_SCRATCH,
};

static const struct fault_row {
	const char *name;
	enum fault fault;
} faults[] = {
	{ "flips payload", FLIPS_PAYLOAD },
	{ "cuts payload", CUTS_PAYLOAD },
	{ "spoils input", SPOILS_INPUT },
	{ "decoder fails", DECODER_FAILS },
	{ "decodes nothing", DECODES_NOTHING },
	{ "decodes a wrong byte", DECODES_WRONG_BYTE },
	{ "decodes from scratch", DECODES_FROM_SCRATCH },
};

KUNIT_ARRAY_PARAM_DESC(faults, faults, name);

static struct zdense_codec faulty_codec;
static enum fault fault;

static enum zd_method faulty_encode(struct zd_block *block)
{
	enum zd_method method;

	if (fault == SPOILS_INPUT)
		block->plain[block->len - 1] ^= 1;
	method = zd_zdense_fast_codec.encode(block);
	if (fault == FLIPS_PAYLOAD)
		block->coded[block->coded_len / 2] ^= 0xff;
	if (fault == CUTS_PAYLOAD)
		block->coded_len /= 2;
	if (fault == DECODES_FROM_SCRATCH)
		memcpy(block->scratch, block->plain, block->len);
	return method;
}

static int faulty_decode(const struct zd_block *block, enum zd_method method)
{
	int err;

	if (fault == DECODES_FROM_SCRATCH)
		memcpy(block->plain, block->scratch, block->len);
	if (fault == DECODES_FROM_SCRATCH || fault == DECODES_NOTHING)
		return 0;
	err = zd_zdense_fast_codec.decode(block, method);
	if (fault == DECODES_WRONG_BYTE)
		block->plain[block->len - 1] ^= 1;
	return fault == DECODER_FAILS ? -EINVAL : err;
}

static size_t faulty_scratch_size(u32 block_size)
{
	return max_t(size_t, zd_zdense_fast_codec.scratch_size(block_size),
		     block_size);
}

static void faulty_codec_loses_nothing(struct kunit *test)
{
	const struct fault_row *row = test->param_value;
	struct zd_store_fixture *f = test->priv;

	faulty_codec = zd_zdense_fast_codec;
	faulty_codec.encode = faulty_encode;
	faulty_codec.decode = faulty_decode;
	faulty_codec.scratch_size = faulty_scratch_size;
	f->config.codecs[ZD_COLD] = &faulty_codec;
	zd_test_remake(f);

	/* Both a warm pack and single pages are on their way to cold. */
	zd_test_write_run(f, 0, 4, ZD_HALF_NOISE, 1);
	zd_test_sweep(f, ZD_WARM);
	zd_test_write_run(f, 4, PAGES - 4, ZD_KINDRED, 1);
	fault = row->fault;
	zd_test_pack_all(f);
	ZD_EXPECT_COUNT(f, ZD_BAD_PACKS, 2);
	ZD_EXPECT_COUNT(f, ZD_COLD_PAGES, 0);
	zd_test_check_all(f);

	/* Those pages are not tried for ever, and others are still packed. */
	zd_test_sweep(f, ZD_COLD);
	KUNIT_EXPECT_FALSE(test, zd_store_pending(f->store));
	fault = SOUND;
	zd_test_write_run(f, PAGES, 4, ZD_KINDRED, 2);
	zd_test_pack_all(f);
	ZD_EXPECT_COUNT(f, ZD_COLD_PAGES, 4);
	zd_test_check_all(f);
}

/* Flip a bit of the pack that has slot 0, so many 16ths of the way into it. */
static void flip(struct zd_store_fixture *f, u32 sixteenths)
{
	struct zd_pack *pack = zd_test_slot(f, 0).value.pack;
	u32 piece_size = f->store->huge_size - 1,
	    pooled = pack->size - pack->tail;
	u32 at = (pack->size - 1) * sixteenths / 16, piece = at / piece_size;
	u32 len = min(piece_size, pooled - piece * piece_size);
	u8 *tail = (u8 *)(pack->pieces + DIV_ROUND_UP(pooled, piece_size));

	if (at >= pooled) {
		tail[at - pooled] ^= BIT(sixteenths % 8);
		return;
	}
	zd_object_read(f->store->pool, pack->pieces[piece], f->page, len);
	f->page[at % piece_size] ^= BIT(sixteenths % 8);
	zd_object_write(f->store->pool, pack->pieces[piece], f->page, len);
}

/* Much of these streams is noise, where the decoder could not notice a flip. */
static void make_packs(struct zd_store_fixture *f)
{
	zd_test_write_run(f, 0, PAGES, ZD_HALF_NOISE, 1);
	zd_test_pack_all(f);
	KUNIT_ASSERT_EQ(f->test, zd_counter_sum(f->store, ZD_COLD_PAGES),
			PAGES);
}

static void damaged_pack_gives_an_error(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u32 sixteenths, index;

	make_packs(f);
	for (sixteenths = 0; sixteenths <= 16; sixteenths++) {
		flip(f, sixteenths);
		for (index = 0; index < PAGES; index++)
			KUNIT_EXPECT_EQ(test, zd_test_read(f, index),
					index < ZD_PACK_PAGES ? -EIO : 0);
		flip(f, sixteenths);
	}
	zd_test_check_all(f);
}

/* Packing its pages anew would give wrong bytes a good checksum. */
static void damaged_pack_is_not_repacked(struct kunit *test)
{
	struct zd_store_fixture *f = test->priv;
	u32 index;

	make_packs(f);
	flip(f, 8);
	for (index = 2; index < ZD_PACK_PAGES; index++)
		zd_test_free(f, index);
	zd_test_pack_all(f);
	zd_test_sweep(f, ZD_COLD);
	KUNIT_EXPECT_FALSE(test, zd_store_pending(f->store));
	KUNIT_EXPECT_EQ(test, zd_test_read(f, 0), -EIO);
	KUNIT_EXPECT_EQ(test, zd_test_read(f, 1), -EIO);

	zd_test_write(f, 0, ZD_KINDRED, 0, 1);
	zd_test_free(f, 1);
	zd_test_check_all(f);
}

static struct kunit_case faults_cases[] = {
	KUNIT_CASE_PARAM(faulty_codec_loses_nothing, faults_gen_params),
	KUNIT_CASE(damaged_pack_gives_an_error),
	KUNIT_CASE(damaged_pack_is_not_repacked),
	{}
};

static struct kunit_suite faults_suite = {
	.name = "zdense-store-faults",
	.init = zd_store_fixture_init,
	.exit = zd_store_fixture_exit,
	.test_cases = faults_cases,
};

kunit_test_suite(faults_suite);
