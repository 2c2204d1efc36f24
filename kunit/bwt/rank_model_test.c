// SPDX-License-Identifier: GPL-2.0-only
/* The trained statistics of bwt-rans, and the coding of runs with them. */
#include "../../module/lib/bwt/rank_model.h"
#include "../fixture.h"

#define MAX_LEN 1000

static int init(struct kunit *test)
{
	return zd_fixture_init_with(test, &zd_bwt_rans_codec);
}

static void check_row(struct kunit *test, const u16 *starts, u32 symbols,
		      const u8 *lookup, u32 lookup_bits)
{
	u32 i;

	KUNIT_ASSERT_EQ(test, starts[0], 0);
	KUNIT_ASSERT_EQ(test, starts[symbols], ZD_RANS_TOTAL);
	for (i = 0; i < symbols; i++)
		KUNIT_ASSERT_LT(test, starts[i], starts[i + 1]);
	for (i = 0; i < BIT(lookup_bits); i++) {
		u32 slot = i << (ZD_RANS_BITS - lookup_bits);

		KUNIT_ASSERT_TRUE(test, lookup[i] < symbols &&
						starts[lookup[i]] <= slot &&
						slot < starts[lookup[i] + 1]);
	}
}

static void every_symbol_has_slots_and_is_found(struct kunit *test)
{
	u32 set, i;

	for (set = 0; set < ZD_TOKEN_SETS; set++)
		for (i = 0; i < ZD_TOKEN_CONTEXTS; i++)
			check_row(test, zd_token_starts[set][i], ZD_MTF_TOKENS,
				  zd_token_lookup[set][i],
				  ZD_TOKEN_LOOKUP_BITS);
	for (set = 0; set < ZD_LITERAL_SETS; set++)
		check_row(test, zd_literal_starts[set], 256,
			  zd_literal_lookup[set], ZD_LITERAL_LOOKUP_BITS);
	for (i = 0; i < ZD_NUMBER_KINDS; i++)
		check_row(test, zd_number_starts[i], ZD_BWT_NUMBER_SYMBOLS,
			  zd_number_lookup[i], ZD_NUMBER_LOOKUP_BITS);
}

/* The sums never fall as their inputs rise, so the extremes bound them. */
static void contexts_stay_within_the_tables(struct kunit *test)
{
	u32 highest = ZD_TOKEN_FIRST_SUMS, lowest = highest, sum = 0, i;

	for (i = 0; i < 100; i++) {
		highest = zd_token_sums(highest, ZD_MTF_TOKENS - 1,
					ZD_MTF_TOKENS - 1);
		lowest = zd_token_sums(lowest, 0, 0);
		sum = zd_length_sum(sum, ZD_BWT_NUMBER_SYMBOLS - 1);
	}
	KUNIT_EXPECT_EQ(test, zd_token_context(highest), ZD_TOKEN_CONTEXTS - 1);
	KUNIT_EXPECT_EQ(test, zd_token_context(lowest), 0);
	KUNIT_EXPECT_EQ(test, zd_length_kind(sum), ZD_NUMBER_KINDS - 1);
	KUNIT_EXPECT_EQ(test, zd_length_kind(0), ZD_NUMBER_RUN_LENGTH);
}

/* Code the spans into the fixture's stream, and start to decode that. */
static struct zd_rans_decoder stream_of(struct zd_fixture *fixture,
					const u32 *spans, const u32 *end)
{
	struct zd_rans_decoder rans;

	fixture->coded_len = zd_rans_encode(spans, end - spans, fixture->coded,
					    ZD_FIXTURE_MAX);
	memset(fixture->coded + fixture->coded_len, 0, ZD_BLOCK_PAD);
	zd_rans_start(&rans, fixture->coded, fixture->coded_len);
	return rans;
}

static void fields_and_numbers_of_every_size(struct kunit *test)
{
	struct zd_rans_decoder rans;
	u32 bits, kind, spans[8], *end;

	for (bits = 0; bits <= 16; bits++) {
		u32 most = BIT(bits) - 1, least = BIT(bits) / 2;

		for (kind = 0; kind < ZD_NUMBER_KINDS; kind++) {
			end = zd_put_field(spans, most / (kind + 1), bits);
			end = zd_put_number(end, kind, least);
			end = zd_put_number(end, kind, most);
			rans = stream_of(test->priv, spans, end);
			KUNIT_ASSERT_EQ(test, zd_take_field(&rans, bits),
					most / (kind + 1));
			KUNIT_ASSERT_EQ(test, zd_take_number(&rans, kind),
					least);
			KUNIT_ASSERT_EQ(test, zd_take_number(&rans, kind),
					most);
			KUNIT_ASSERT_TRUE(test, zd_rans_finished(&rans));
		}
	}
}

static struct zd_mtf_runs make_runs(struct kunit *test)
{
	struct zd_mtf_runs runs = {};

	zd_mtf_init(&runs, MAX_LEN,
		    zd_fixture_alloc(test, ZD_MTF_SIZE(MAX_LEN)));
	return runs;
}

static void the_runs_of_every_shape_come_back(struct kunit *test)
{
	u32 *spans =
		zd_fixture_alloc(test, ZD_RUN_SPANS(MAX_LEN) * sizeof(u32));
	struct zd_mtf_runs runs = make_runs(test), got = make_runs(test);
	struct zd_fixture *fixture = test->priv;
	struct zd_rans_decoder rans;
	u32 len, *end;

	for (len = 1; len <= MAX_LEN; len += 1 + len / 64) {
		zd_shape_fill(fixture->plain, len, len % ZD_SHAPES, len);
		zd_mtf_encode(fixture->plain, len, &runs, false);
		end = zd_put_runs(spans, &runs, len);
		KUNIT_ASSERT_LE(test, end - spans, ZD_RUN_SPANS(len));

		rans = stream_of(fixture, spans, end);
		KUNIT_ASSERT_EQ(test, zd_take_runs(&rans, &got, len), len);
		KUNIT_ASSERT_TRUE(test, zd_rans_finished(&rans));
		KUNIT_ASSERT_EQ(test, got.token_count, runs.token_count);
		KUNIT_ASSERT_MEMEQ(test, got.tokens, runs.tokens,
				   runs.token_count);
		KUNIT_ASSERT_MEMEQ(test, got.literals, runs.literals,
				   runs.literal_count);
		KUNIT_ASSERT_MEMEQ(test, got.lengths, runs.lengths,
				   runs.length_count * sizeof(u16));

		/* A stream that ends early, whatever lies behind it. */
		rans = stream_of(fixture, spans, end);
		rans.end -= 2;
		KUNIT_ASSERT_EQ(test, zd_take_runs(&rans, &got, len), 0);
	}
}

/* Too many tokens, too many long ones, and too long a run. */
static void runs_beyond_the_bound_are_refused(struct kunit *test)
{
	u32 *spans =
		zd_fixture_alloc(test, ZD_RUN_SPANS(MAX_LEN) * sizeof(u32));
	static const u32 run_lengths[] = { 1, 2, MAX_LEN };
	struct zd_mtf_runs runs = make_runs(test);
	struct zd_fixture *fixture = test->priv;
	struct zd_rans_decoder rans;
	u32 kind, i;

	for (kind = 0; kind < ARRAY_SIZE(run_lengths); kind++) {
		for (i = 0; i < MAX_LEN; i++)
			fixture->plain[i] = i / run_lengths[kind];
		zd_mtf_encode(fixture->plain, MAX_LEN, &runs, false);
		rans = stream_of(fixture, spans,
				 zd_put_runs(spans, &runs, MAX_LEN));
		KUNIT_EXPECT_EQ(test, zd_take_runs(&rans, &runs, MAX_LEN - 1),
				0);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(every_symbol_has_slots_and_is_found),
	KUNIT_CASE(contexts_stay_within_the_tables),
	KUNIT_CASE(fields_and_numbers_of_every_size),
	KUNIT_CASE(the_runs_of_every_shape_come_back),
	KUNIT_CASE(runs_beyond_the_bound_are_refused),
	{}
};

static struct kunit_suite rank_model_suite = {
	.name = "zdense-rank-model",
	.init = init,
	.test_cases = cases,
};

kunit_test_suite(rank_model_suite);
