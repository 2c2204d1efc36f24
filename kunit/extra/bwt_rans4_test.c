// SPDX-License-Identifier: GPL-2.0-only
/* The stages of bwt-rans4 against the paper's own description, and its stream. */
#include "../../module/lib/extra/bwt_rans4/binary_rans.h"
#include "../../module/lib/extra/bwt_rans4/nibble_mtf.h"
#include "../fixture.h"

#define MAX_COUNT 300

static int init(struct kunit *test)
{
	return zd_fixture_init_with(test, &zd_bwt_rans4_codec);
}

/* Nibbles whose bits are set with a probability of @sixteenths / 16. */
static void fill_nibbles(u8 *out, u32 count, u32 sixteenths, u64 *seed)
{
	u32 i;

	memset(out, 0, count);
	for (i = 0; i < 4 * count; i++)
		out[i / 4] |= (zd_random(seed) % 16 < sixteenths) << i % 4;
}

static void mtf_equals_a_plain_list(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 seed = 1;
	u8 list[16];
	u32 i;

	fill_nibbles(fixture->plain, MAX_COUNT, 8, &seed);
	memcpy(fixture->coded, fixture->plain, MAX_COUNT);
	zd_nibble_mtf_encode(fixture->coded, MAX_COUNT);

	for (i = 0; i < ARRAY_SIZE(list); i++)
		list[i] = i;
	for (i = 0; i < MAX_COUNT; i++) {
		KUNIT_ASSERT_LT(test, fixture->coded[i], 16);
		KUNIT_ASSERT_EQ(test, list[fixture->coded[i]],
				fixture->plain[i]);
		memmove(list + 1, list, fixture->coded[i]);
		list[0] = fixture->plain[i];
	}
	zd_nibble_mtf_decode(fixture->coded, MAX_COUNT);
	KUNIT_EXPECT_MEMEQ(test, fixture->coded, fixture->plain, MAX_COUNT);
}

/* Lines 16 to 26 of Algorithm 1. Return: the final state. */
static u32 printed_algorithm(const u8 *nibbles, u32 count, u32 zeros,
			     struct zd_bit_writer *writer)
{
	u32 total = 4 * count, state = total, i;

	for (i = 0; i < total; i++) {
		bool bit = nibbles[i / 4] >> (3 - i % 4) & 1;
		u32 slots = bit ? total - zeros : zeros;

		for (; state >= 2 * slots; state /= 2)
			zd_put_bits(writer, state % 2, 1);
		state = state / slots * total + (bit ? zeros : 0) +
			state % slots;
	}
	return state;
}

static void the_coder_is_the_printed_one_and_inverts(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 seed = 2;
	u32 count;

	for (count = 1; count <= MAX_COUNT; count++) {
		struct zd_bit_writer ours = { .next = fixture->coded };
		struct zd_bit_writer theirs = { .next = fixture->spare };
		struct zd_bit_reader reader = { .start = fixture->coded };
		struct zd_binary_rans coder;
		u32 state;

		fill_nibbles(fixture->plain, count, count % 17, &seed);
		KUNIT_ASSERT_TRUE(test,
				  zd_binary_rans_encode(
					  &coder, fixture->plain, count, &ours,
					  fixture->coded + MAX_COUNT + 8));
		state = printed_algorithm(fixture->plain, count, coder.zeros,
					  &theirs);
		KUNIT_ASSERT_EQ(test, coder.state, state);
		KUNIT_ASSERT_MEMEQ(test, fixture->coded, fixture->spare,
				   theirs.next - fixture->spare);

		reader.position = 8 * (ours.next - fixture->coded) + ours.count;
		KUNIT_ASSERT_TRUE(test,
				  zd_binary_rans_decode(&reader, fixture->spare,
							count));
		KUNIT_ASSERT_EQ(test, reader.position, 0);
		KUNIT_ASSERT_MEMEQ(test, fixture->spare, fixture->plain, count);
	}
}

static void the_coder_stops_at_its_limit(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	struct zd_bit_writer writer = { .next = fixture->coded };
	struct zd_binary_rans coder;
	u64 seed = 3;

	fill_nibbles(fixture->plain, MAX_COUNT, 8, &seed);
	memset(fixture->coded, 0x5a, MAX_COUNT);
	KUNIT_EXPECT_FALSE(test, zd_binary_rans_encode(&coder, fixture->plain,
						       MAX_COUNT, &writer,
						       fixture->coded + 10));
	KUNIT_EXPECT_EQ(test, fixture->coded[10 + 32], 0x5a);
}

static void the_stream_of_the_format_page(struct kunit *test)
{
	static const u8 payload[] = { 0x2a, 0x7d, 0x04, 0xcf, 0x67, 0x0f, 0x06 };
	struct zd_fixture *fixture = test->priv;

	memcpy(fixture->plain, "aaaaaaaaaaaaaaab", 16);
	zd_fixture_round_trip(fixture, 16);
	KUNIT_ASSERT_EQ(test, fixture->coded_len, 2 + sizeof(payload));
	KUNIT_EXPECT_MEMEQ(test, fixture->coded + 2, payload, sizeof(payload));
}

static void blocks_around_the_halving_length(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 len;

	for (len = 2815; len <= 2819; len++) {
		zd_sample_fill(fixture->plain, len, ZD_SAMPLE_TEXT, len);
		zd_fixture_round_trip(fixture, len);
		KUNIT_EXPECT_LT(test, fixture->coded_len, len);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(mtf_equals_a_plain_list),
	KUNIT_CASE(the_coder_is_the_printed_one_and_inverts),
	KUNIT_CASE(the_coder_stops_at_its_limit),
	KUNIT_CASE(the_stream_of_the_format_page),
	KUNIT_CASE(blocks_around_the_halving_length),
	{}
};

static struct kunit_suite bwt_rans4_suite = {
	.name = "zdense-bwt-rans4",
	.init = init,
	.test_cases = cases,
};

kunit_test_suite(bwt_rans4_suite);
