// SPDX-License-Identifier: GPL-2.0-only
/* The cut of dp-flip against two plain searches. */
#include "../../module/lib/extra/dp_flip/flip_cut.h"
#include "../fixture.h"

#define MAX_LEN 700

/**
 * struct search - the buffers of a case
 * @in: the bytes
 * @segments: their cut
 * @costs: the recurrence's table
 * @scratch: for zd_flip_cut()
 */
struct search {
	u8 in[MAX_LEN];
	u16 segments[MAX_LEN];
	u32 costs[MAX_LEN + 1];
	u32 scratch[];
};

static int allocate_search(struct kunit *test)
{
	test->priv = zd_fixture_alloc(test, sizeof(struct search) +
						    zd_flip_cut_scratch_size());
	return 0;
}

static u32 segment_bits(u8 least, u8 most, u32 len)
{
	u32 width = min(fls(most | 1), fls((255 - least) | 1));

	return 12 + len * width;
}

/* Try each of the 2^(@len - 1) cuts. */
static u32 brute_force(const u8 *in, u32 len)
{
	u32 best = U32_MAX, ends, i;

	for (ends = BIT(len - 1); ends < BIT(len); ends++) {
		u32 bits = 0, start = 0;
		u8 least = 255, most = 0;

		for (i = 0; i < len; i++) {
			least = min(least, in[i]);
			most = max(most, in[i]);
			if (!(ends >> i & 1))
				continue;
			bits += segment_bits(least, most, i + 1 - start);
			start = i + 1;
			least = 255;
			most = 0;
		}
		best = min(best, bits);
	}
	return best;
}

/* The paper's formula (1), which tries every length for each last segment. */
static u32 recurrence(struct search *search, u32 len)
{
	u32 *costs = search->costs, end, k;

	costs[0] = 0;
	for (end = 1; end <= len; end++) {
		u8 least = 255, most = 0;

		costs[end] = U32_MAX;
		for (k = 1; k <= end && k <= 255; k++) {
			least = min(least, search->in[end - k]);
			most = max(most, search->in[end - k]);
			costs[end] = min(costs[end],
					 costs[end - k] +
						 segment_bits(least, most, k));
		}
	}
	return costs[len];
}

/* Return: the size of the cut, once its segments are seen to hold the bytes. */
static u32 checked_cut(struct kunit *test, u32 len)
{
	struct search *search = test->priv;
	struct zd_flip_cut cut = { .segments = search->segments };
	u32 bits = 0, pos = 0, i, left;

	zd_flip_cut(&cut, search->in, len, search->scratch);
	for (i = 0; i < cut.count; i++) {
		u16 segment = cut.segments[i];
		u8 all = 0;

		KUNIT_ASSERT_LE(test, pos + zd_flip_len(segment), len);
		for (left = zd_flip_len(segment); left; left--)
			all |= search->in[pos++] ^ zd_flip_mask(segment);
		KUNIT_ASSERT_LE(test, (u32)fls(all), zd_flip_width(segment));
		bits += 12 + zd_flip_len(segment) * zd_flip_width(segment);
	}
	KUNIT_ASSERT_EQ(test, pos, len);
	KUNIT_ASSERT_EQ(test, cut.bits, bits);
	return bits;
}

/* Runs of about @run bytes, each with its own width and side. */
static void fill_runs(u8 *out, u32 len, u32 run, u64 *seed)
{
	u32 shift = 31, mask = 0, i;

	for (i = 0; i < len; i++) {
		if (zd_random(seed) % run == 0) {
			shift = 24 + zd_random(seed) % 8;
			mask = -(zd_random(seed) % 2);
		}
		out[i] = zd_random(seed) >> shift ^ mask;
	}
}

static void the_cut_equals_brute_force(struct kunit *test)
{
	struct search *search = test->priv;
	u64 seed = 1;
	u32 turn;

	for (turn = 0; turn < 600; turn++) {
		u32 len = 1 + turn % 13;

		fill_runs(search->in, len, 1 + turn % 5, &seed);
		KUNIT_ASSERT_EQ(test, checked_cut(test, len),
				brute_force(search->in, len));
	}
}

static void long_runs_are_cut_as_the_recurrence_says(struct kunit *test)
{
	struct search *search = test->priv;
	u64 seed = 2;
	u32 turn;

	for (turn = 0; turn < 60; turn++) {
		u32 len = MAX_LEN - 7 * turn;

		fill_runs(search->in, len, 1U << turn % 11, &seed);
		KUNIT_ASSERT_EQ(test, checked_cut(test, len),
				recurrence(search, len));
	}
}

static void the_stream_of_the_format_page(struct kunit *test)
{
	static const u8 plain[] = { 1,	 2,   3,   0,	1,   2,
				    254, 255, 255, 254, 254, 255 };
	static const u8 payload[] = { 0x06, 0x91, 0x93, 0x06, 0x98, 0x01 };
	struct zd_fixture *fixture;

	zd_fixture_init_with(test, &zd_dp_flip_codec);
	fixture = test->priv;
	memcpy(fixture->plain, plain, sizeof(plain));
	zd_fixture_round_trip(fixture, sizeof(plain));
	KUNIT_ASSERT_EQ(test, fixture->coded_len, 2 + sizeof(payload));
	KUNIT_EXPECT_MEMEQ(test, fixture->coded + 2, payload, sizeof(payload));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_cut_equals_brute_force),
	KUNIT_CASE(long_runs_are_cut_as_the_recurrence_says),
	KUNIT_CASE(the_stream_of_the_format_page),
	{}
};

static struct kunit_suite dp_flip_suite = {
	.name = "zdense-dp-flip",
	.init = allocate_search,
	.test_cases = cases,
};

kunit_test_suite(dp_flip_suite);
