// SPDX-License-Identifier: GPL-2.0-only
/* Verification, with each real codec and with a copy of it that has a fault. */
#include "../module/lib/verify.h"
#include "fixture.h"

enum fault {
	FLIPS_PAYLOAD,
	CUTS_PAYLOAD,
	NAMES_FOREIGN_METHOD,
	SPOILS_INPUT,
	SPOILS_STORED_INPUT,
	DECODES_NOTHING,
	DECODES_FROM_SCRATCH,
	FAULTS,
	/* No fault of the codec: the caller's page changes after it was staged. */
	SOURCE_CHANGES,
};

static struct {
	const struct zdense_codec *real;
	struct zdense_codec copy;
	enum fault fault;
	u8 *source;
	unsigned int blocks_to_spare;
	bool was_on;
	long failures_before;
} state;

static enum zd_method faulty_encode(struct zd_block *block)
{
	enum zd_method method;

	if (state.blocks_to_spare--)
		return state.real->encode(block);
	if (state.fault == SPOILS_INPUT || state.fault == SPOILS_STORED_INPUT)
		block->plain[block->len - 1] ^= 1;
	method = state.real->encode(block);

	switch (state.fault) {
	case FLIPS_PAYLOAD:
		block->coded[block->coded_len / 2] ^= 0xff;
		return method;
	case CUTS_PAYLOAD:
		block->coded_len /= 2;
		return method;
	case NAMES_FOREIGN_METHOD:
		return 63;
	case SPOILS_STORED_INPUT:
		return ZD_METHOD_STORED;
	case DECODES_FROM_SCRATCH:
		memcpy(block->scratch, block->plain, block->len);
		return method;
	case SOURCE_CHANGES:
		state.source[9] ^= 1;
		return method;
	default:
		return method;
	}
}

static int faulty_decode(const struct zd_block *block, enum zd_method method)
{
	switch (state.fault) {
	case DECODES_FROM_SCRATCH:
		memcpy(block->plain, block->scratch, block->len);
		fallthrough;
	case DECODES_NOTHING:
		return 0;
	default:
		return state.real->decode(block, method);
	}
}

/* DECODES_FROM_SCRATCH keeps a block there, however little the codec needs. */
static size_t faulty_scratch_size(u32 block_size)
{
	return max_t(size_t, state.real->scratch_size(block_size), block_size);
}

static long failures(void)
{
	return atomic_long_read(&zd_verify_failures) - state.failures_before;
}

/* Compress with the faulty copy; the fixture decodes with the real codec. */
static int compress_with_fault(struct zd_fixture *fixture, enum fault fault,
			       unsigned int faulty_block, size_t len,
			       size_t room)
{
	state.fault = fault;
	state.blocks_to_spare = faulty_block;
	fixture->coded_len = room;
	return zdense_compress(&state.copy, fixture->plain, len, fixture->coded,
			       &fixture->coded_len, fixture->work,
			       fixture->work_size);
}

/* Every codec shrinks these bytes. */
static void fill(struct zd_fixture *fixture, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++)
		fixture->plain[i] = i % 64 < 8 ? 'a' + i / 64 % 5 : 0;
}

static void sound_streams_stay_the_same(struct kunit *test)
{
	static const size_t lens[] = { 0, 1, 7, 1003, PAGE, PAGE + 13 };
	struct zd_fixture *fixture = test->priv;
	enum zd_shape shape;

	for (shape = 0; shape < ZD_SHAPES; shape++) {
		size_t len = lens[shape % ARRAY_SIZE(lens)];

		zd_shape_fill(fixture->plain, len, shape, shape);
		zd_verify = false;
		zd_fixture_encode(fixture, len);
		zd_verify = true;
		zd_fixture_expect_same_stream(fixture, len);
	}
	KUNIT_EXPECT_EQ(test, failures(), 0);
}

static void faulty_block_is_stored_raw(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum fault fault;

	fill(fixture, PAGE);
	for (fault = 0; fault < FAULTS; fault++) {
		KUNIT_ASSERT_EQ(test,
				compress_with_fault(fixture, fault, 0, PAGE,
						    2 * PAGE),
				0);
		KUNIT_EXPECT_EQ_MSG(test, fixture->coded_len, PAGE + 1,
				    "fault %d", fault);
		KUNIT_EXPECT_EQ(test, failures(), fault + 1);
		zd_fixture_expect_decodes(fixture, PAGE);
	}
}

static void other_blocks_stay_compressed(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	unsigned int faulty;

	fill(fixture, 3 * PAGE);
	for (faulty = 0; faulty < 3; faulty++) {
		KUNIT_ASSERT_EQ(test,
				compress_with_fault(fixture, SPOILS_INPUT,
						    faulty, 3 * PAGE, 4 * PAGE),
				0);
		KUNIT_EXPECT_GT(test, fixture->coded_len, PAGE);
		KUNIT_EXPECT_LT(test, fixture->coded_len, 3 * PAGE);
		KUNIT_EXPECT_EQ(test, failures(), faulty + 1);
		zd_fixture_expect_decodes(fixture, 3 * PAGE);
	}
}

static void no_room_for_the_raw_block(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	fill(fixture, PAGE);
	KUNIT_EXPECT_EQ(
		test, compress_with_fault(fixture, SPOILS_INPUT, 0, PAGE, PAGE),
		-ENOSPC);
	KUNIT_EXPECT_EQ(test, failures(), 1);
}

static void changing_source_is_not_counted(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	fill(fixture, PAGE);
	KUNIT_ASSERT_EQ(test,
			compress_with_fault(fixture, SOURCE_CHANGES, 0, PAGE,
					    2 * PAGE),
			0);
	KUNIT_EXPECT_EQ(test, failures(), 0);
	zd_fixture_expect_decodes(fixture, PAGE);
}

static void nothing_is_checked_when_off(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	zd_verify = false;
	fill(fixture, PAGE);
	KUNIT_ASSERT_EQ(test,
			compress_with_fault(fixture, SPOILS_INPUT, 0, PAGE,
					    2 * PAGE),
			0);
	KUNIT_EXPECT_LT(test, fixture->coded_len, PAGE);
	KUNIT_EXPECT_EQ(test, failures(), 0);
}

static int verify_init(struct kunit *test)
{
	struct zd_fixture *fixture;

	state.was_on = zd_verify;
	state.failures_before = atomic_long_read(&zd_verify_failures);
	zd_fixture_init(test);
	fixture = test->priv;
	state.real = fixture->codec;
	state.copy = *fixture->codec;
	state.copy.encode = faulty_encode;
	state.copy.decode = faulty_decode;
	state.copy.scratch_size = faulty_scratch_size;
	fixture->codec = &state.copy;
	zd_fixture_set_block(fixture, PAGE);
	fixture->codec = state.real;
	state.source = fixture->plain;
	zd_verify = true;
	return 0;
}

static void verify_exit(struct kunit *test)
{
	zd_verify = state.was_on;
	atomic_long_set(&zd_verify_failures, state.failures_before);
}

static struct kunit_case verify_cases[] = {
	ZD_CODEC_CASE(sound_streams_stay_the_same),
	ZD_CODEC_CASE(faulty_block_is_stored_raw),
	ZD_CODEC_CASE(other_blocks_stay_compressed),
	ZD_CODEC_CASE(no_room_for_the_raw_block),
	ZD_CODEC_CASE(changing_source_is_not_counted),
	ZD_CODEC_CASE(nothing_is_checked_when_off),
	{}
};

static struct kunit_suite verify_suite = {
	.name = "zdense-verify",
	.init = verify_init,
	.exit = verify_exit,
	.test_cases = verify_cases,
};

kunit_test_suite(verify_suite);
