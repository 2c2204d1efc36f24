// SPDX-License-Identifier: GPL-2.0-only
/* Move-to-front: scalar and vector code against the format page's plain list. */
#include "../../module/lib/bwt/mtf.h"
#include "../fixture.h"

static struct zd_mtf_runs make_runs(struct kunit *test, u32 len)
{
	struct zd_mtf_runs runs = {};

	zd_mtf_init(&runs, len, zd_fixture_alloc(test, ZD_MTF_SIZE(len)));
	return runs;
}

/* Return: the column's length. */
static u32 expand_plainly(const struct zd_mtf_runs *runs, u8 *column)
{
	u32 pos = 31, literals = 0, lengths = 0, len = 0, i;
	u8 list[32];

	for (i = 0; i < 32; i++)
		list[i] = i % 31;
	for (i = 0; i < runs->token_count; i++) {
		u32 rank = runs->tokens[i] % 32, from = rank + (rank >= pos);
		u8 byte = from < 32 ? list[from] : runs->literals[literals++];
		bool is_long = runs->tokens[i] >= 32;
		u32 run = is_long ? runs->lengths[lengths++] + 2 : 1;

		pos = is_long ? 0 : from < 32 ? from / 4 : 16;
		memmove(list + pos + 1, list + pos, min(from, 31U) - pos);
		list[pos] = byte;
		memset(column + len, byte, run);
		len += run;
	}
	return len;
}

static struct zd_mtf_runs encode(struct kunit *test, const u8 *column, u32 len,
				 bool vector)
{
	u8 *copy =
		memcpy(zd_fixture_alloc(test, len + ZD_MTF_PAD), column, len);
	struct zd_mtf_runs runs = make_runs(test, len);

	zd_test_claim(vector);
	zd_mtf_encode(copy, len, &runs, vector);
	zd_test_release(vector);
	kunit_kfree(test, copy);
	return runs;
}

static void expect_decodes(struct kunit *test, const struct zd_mtf_runs *runs,
			   const u8 *column, u32 len)
{
	u8 *decoded = zd_fixture_alloc(test, len + ZD_MTF_PAD);

	KUNIT_ASSERT_EQ(test, expand_plainly(runs, decoded), len);
	KUNIT_ASSERT_MEMEQ(test, decoded, column, len);

	memset(decoded, ~column[0], len);
	zd_mtf_decode(runs, decoded, false);
	KUNIT_ASSERT_MEMEQ(test, decoded, column, len);

	if (zd_vector_usable()) {
		memset(decoded, ~column[0], len);
		zd_test_claim(true);
		zd_mtf_decode(runs, decoded, true);
		zd_test_release(true);
		KUNIT_ASSERT_MEMEQ(test, decoded, column, len);
	}
	kunit_kfree(test, decoded);
}

static void round_trip(struct kunit *test, const u8 *column, u32 len)
{
	struct zd_mtf_runs runs = encode(test, column, len, false);
	struct zd_mtf_runs vectored =
		encode(test, column, len, zd_vector_usable());

	KUNIT_ASSERT_EQ(test, vectored.token_count, runs.token_count);
	KUNIT_ASSERT_EQ(test, vectored.literal_count, runs.literal_count);
	KUNIT_ASSERT_MEMEQ(test, vectored.tokens, runs.tokens,
			   runs.token_count);
	KUNIT_ASSERT_MEMEQ(test, vectored.literals, runs.literals,
			   runs.literal_count);
	expect_decodes(test, &runs, column, len);
	kunit_kfree(test, vectored.lengths);
	kunit_kfree(test, runs.lengths);
}

/* Each literal enters at 16, but the long run of a at the front. */
static void the_column_of_the_papers_example(struct kunit *test)
{
	static const u8 tokens[] = { 31, 31, 31 + ZD_MTF_RUN, 16 };
	struct zd_mtf_runs runs = encode(test, (const u8 *)"cbaab", 5, false);

	KUNIT_ASSERT_EQ(test, runs.token_count, sizeof(tokens));
	KUNIT_EXPECT_MEMEQ(test, runs.tokens, tokens, sizeof(tokens));
	KUNIT_ASSERT_EQ(test, runs.literal_count, 3);
	KUNIT_EXPECT_MEMEQ(test, runs.literals, "cba", 3);
	KUNIT_ASSERT_EQ(test, runs.length_count, 1);
	KUNIT_EXPECT_EQ(test, runs.lengths[0], 0);
}

/* Alphabets on both sides of the list's 32 entries, in runs of any length. */
static void seeded_columns(struct kunit *test)
{
	u8 *column = zd_fixture_alloc(test, 1000);
	u32 trial, i;
	u64 seed = 1;

	for (trial = 0; trial < 500; trial++) {
		u32 len = trial < 70 ? trial + 1 : 1000 - trial;
		u32 letters = trial % 5 ? 1 + trial % 47 : 256;
		u32 mean_run = 1 << trial % 7;
		u8 byte = trial;

		for (i = 0; i < len; i++) {
			if (zd_random(&seed) % mean_run == 0)
				byte = zd_random(&seed) % letters;
			column[i] = byte;
		}
		round_trip(test, column, len);
	}
}

static void each_array_at_its_fullest(struct kunit *test)
{
	u8 *column = zd_fixture_alloc(test, ZDENSE_MAX_BLOCK);
	u32 shift, i;

	/* All literals, then all runs of two, then one run. */
	for (shift = 0; shift < 3; shift++) {
		for (i = 0; i < ZDENSE_MAX_BLOCK; i++)
			column[i] = 100 + (i >> (shift < 2 ? shift : 16));
		round_trip(test, column, ZDENSE_MAX_BLOCK);
	}
}

/* A literal that the list holds already is valid, though no encoder writes it. */
static void any_tokens_decode_alike(struct kunit *test)
{
	const u32 count = 300, longest = 70;
	struct zd_mtf_runs runs = make_runs(test, 2 * count);
	u8 *column = zd_fixture_alloc(test, count * longest);
	u32 trial, i;
	u64 seed = 2;

	for (trial = 0; trial < 100; trial++) {
		runs.token_count = count;
		runs.literal_count = 0;
		runs.length_count = 0;
		for (i = 0; i < count; i++) {
			u8 token = zd_random(&seed) % ZD_MTF_TOKENS;

			if (zd_random(&seed) % 100 < trial)
				token |= ZD_MTF_LITERAL;
			if (token % ZD_MTF_RUN == ZD_MTF_LITERAL)
				runs.literals[runs.literal_count++] =
					zd_random(&seed) % 64;
			if (token & ZD_MTF_RUN)
				runs.lengths[runs.length_count++] =
					zd_random(&seed) % (longest - 1);
			runs.tokens[i] = token;
		}
		expect_decodes(test, &runs, column,
			       expand_plainly(&runs, column));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_column_of_the_papers_example),
	KUNIT_CASE(seeded_columns),
	KUNIT_CASE(each_array_at_its_fullest),
	KUNIT_CASE(any_tokens_decode_alike),
	{},
};

static struct kunit_suite mtf_suite = {
	.name = "zdense-mtf",
	.test_cases = cases,
};

kunit_test_suite(mtf_suite);
