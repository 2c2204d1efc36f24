// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whatever any codec encodes must decode. Each round trip also sets the vector
 * code against the scalar, where the machine has both.
 */
#include "fixture.h"

#define COMPRESSIBLE_KINDS ZD_SAMPLE_NOISE

static void every_short_length(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	size_t len;

	for (len = 0; len <= 300; len++) {
		for (kind = 0; kind < COMPRESSIBLE_KINDS; kind++) {
			/* Past 70 bytes, the kinds take turns. */
			if (len > 70 && kind != len / 8 % COMPRESSIBLE_KINDS)
				continue;
			zd_sample_fill(fixture->plain, len, kind, len);
			zd_fixture_round_trip(fixture, len);
		}
		memset(fixture->plain, len, len);
		zd_fixture_round_trip(fixture, len);
	}
}

static void block_edges(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	size_t block, len;
	u32 turn = 0;

	for (block = ZDENSE_MIN_BLOCK; block <= ZDENSE_MAX_BLOCK; block *= 2) {
		zd_fixture_set_block(fixture, block);
		for (len = block - 1; len <= block + 1; len++, turn++) {
			zd_sample_fill(fixture->plain, len,
				       turn % COMPRESSIBLE_KINDS, turn);
			zd_fixture_round_trip(fixture, len);
		}
	}
}

static void every_shape(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 turn;

	for (turn = 0; turn < 4 * ZD_SHAPES; turn++) {
		size_t len = PAGE - (turn % 2 ? turn * 61 : 0);

		zd_shape_fill(fixture->plain, len, turn / 4, turn);
		zd_fixture_round_trip(fixture, len);
	}
}

static void several_blocks(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	size_t len;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++)
		zd_sample_fill(fixture->plain + kind * PAGE, PAGE,
			       ZD_SAMPLE_KINDS - 1 - kind, 2);
	for (len = 2 * PAGE - 1; len <= 2 * PAGE + 1; len++)
		zd_fixture_round_trip(fixture, len);
	zd_fixture_round_trip(fixture, ZD_SAMPLE_KINDS * PAGE);
}

/* Pieces of every kind, runs and repeats, at any alignment. */
static void patchwork(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 random = 3;
	u32 round;

	for (round = 0; round < 40; round++) {
		size_t len = PAGE - (round % 2 ? zd_random(&random) % PAGE : 0);
		size_t pos, piece;

		for (pos = 0; pos < len; pos += piece) {
			u32 choice = zd_random(&random) % (ZD_SAMPLE_KINDS + 2);
			u32 seed = zd_random(&random);
			u8 *out = fixture->plain + pos;

			piece = 1 + zd_random(&random) % (16U << round % 9);
			piece = min(piece, len - pos);
			if (choice < ZD_SAMPLE_KINDS)
				zd_sample_fill(out, piece, choice, seed);
			else if (choice == ZD_SAMPLE_KINDS && piece < pos)
				memcpy(out,
				       fixture->plain + seed % (pos - piece),
				       piece);
			else
				memset(out, seed % 2 ? 0 : seed >> 8, piece);
		}
		zd_fixture_round_trip(fixture, len);
	}
}

enum pattern {
	ZEROS,
	ONES,
	LAST_DIFFERS,
	PERIOD_2,
	PERIOD_255,
	FIBONACCI,
	THUE_MORSE,
	GROWING_RUNS,
	PAIRS,
	EXTREME_WORDS,
	PATTERNS
};

static u8 pattern_byte(enum pattern pattern, u32 i, u32 len)
{
	/* The Fibonacci word steps along a line of slope 1 / golden ratio. */
	const u64 slope = 0x9e3779b9;

	switch (pattern) {
	case ONES:
		return 0xff;
	case LAST_DIFFERS:
		return i == len - 1;
	case PERIOD_2:
		return i % 2 ? 0x80 : 0x7f;
	case PERIOD_255:
		return i % 255;
	case FIBONACCI:
		return ((i + 2) * slope >> 32) - ((i + 1) * slope >> 32);
	case THUE_MORSE:
		return 'a' + hweight32(i) % 2;
	case GROWING_RUNS:
		return fls(i);
	case PAIRS:
		/* Runs of two, which grow when they are coded as runs. */
		return (i / 2) * (i / 2) >> 7;
	case EXTREME_WORDS:
		/* The least and the greatest 64-bit numbers, signed and not. */
		return (hweight32(i / 8) % 2 ? 0xff : 0) ^
		       (i % 8 == 7 && i / 8 % 3 ? 0x80 : 0);
	default:
		return 0;
	}
}

static void awkward_patterns(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum pattern pattern;
	u32 len, i;

	for (len = PAGE; len <= ZDENSE_MAX_BLOCK; len *= 16) {
		zd_fixture_set_block(fixture, len);
		for (pattern = 0; pattern < PATTERNS; pattern++) {
			for (i = 0; i < len; i++)
				fixture->plain[i] =
					pattern_byte(pattern, i, len);
			zd_fixture_round_trip(fixture, len);
		}
	}
}

/*
 * Noise, in which every @fresh bytes are followed by @repeated ones from
 * @distance back. It looks worth trying, but its runs and matches are so short
 * that a stage which codes them puts out more than it took in.
 */
static void stutter(struct zd_fixture *fixture, u32 fresh, u32 repeated,
		    u32 distance)
{
	u32 i;

	zd_sample_fill(fixture->plain, PAGE, ZD_SAMPLE_NOISE, fresh + repeated);
	for (i = distance; i < PAGE; i++)
		if (i % (fresh + repeated) >= fresh)
			fixture->plain[i] = fixture->plain[i - distance];
	zd_fixture_round_trip(fixture, PAGE);
}

static void middle_stage_grows(struct kunit *test)
{
	static const u8 repeats[] = { 1, 2, 3, 4, 7, 8, 16, 32 };
	struct zd_fixture *fixture = test->priv;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(repeats); i++) {
		stutter(fixture, 1, repeats[i], 1);
		stutter(fixture, 1, repeats[i], 200);
		stutter(fixture, 128 - repeats[i], repeats[i], 8);
	}

	/* Each number takes two bytes here, and eight once it is parsed. */
	zd_sample_fill(fixture->plain, PAGE, ZD_SAMPLE_NOISE, 13);
	for (i = 0; i < PAGE; i++)
		fixture->plain[i] = i % 2 ? ' ' + fixture->plain[i] % 16 :
					    '0' + fixture->plain[i] % 10;
	zd_fixture_round_trip(fixture, PAGE);
}

static void noise_is_stored(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	zd_sample_fill(fixture->plain, ZD_FIXTURE_MAX, ZD_SAMPLE_NOISE, 4);
	zd_fixture_round_trip(fixture, PAGE);
	KUNIT_EXPECT_EQ(test, fixture->coded_len, PAGE + 1);
	KUNIT_EXPECT_MEMEQ(test, fixture->coded + 1, fixture->plain, PAGE);

	/* An inner block's header takes five bytes. */
	zd_fixture_round_trip(fixture, 3 * PAGE);
	KUNIT_EXPECT_EQ(test, fixture->coded_len, 3 * PAGE + 5 + 5 + 1);

	zd_fixture_set_block(fixture, ZDENSE_MAX_BLOCK);
	zd_fixture_round_trip(fixture, ZDENSE_MAX_BLOCK);
	KUNIT_EXPECT_EQ(test, fixture->coded_len, ZDENSE_MAX_BLOCK + 3);
	zd_fixture_round_trip(fixture, ZD_FIXTURE_MAX);
	KUNIT_EXPECT_EQ(test, fixture->coded_len, ZD_FIXTURE_MAX + 5 + 3);
}

/* Return: whether a page that has @noisy bytes of noise, then zeros, shrinks. */
static bool shrinks(struct zd_fixture *fixture, size_t noisy)
{
	memset(fixture->plain, 0, PAGE);
	zd_sample_fill(fixture->plain, noisy, ZD_SAMPLE_NOISE, 5);
	zd_fixture_round_trip(fixture, PAGE);
	return fixture->coded_len <= PAGE;
}

static void around_the_switch_to_stored(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	size_t low = 0, high = PAGE, noisy;

	KUNIT_ASSERT_TRUE(test, shrinks(fixture, low));
	KUNIT_ASSERT_FALSE(test, shrinks(fixture, high));
	while (high - low > 1) {
		noisy = (low + high) / 2;
		if (shrinks(fixture, noisy))
			low = noisy;
		else
			high = noisy;
	}
	for (noisy = low > 10 ? low - 10 : 0;
	     noisy <= min_t(size_t, high + 10, PAGE); noisy++)
		shrinks(fixture, noisy);
}

static struct kunit_case round_trip_cases[] = {
	ZD_CODEC_CASE(every_short_length),
	ZD_CODEC_CASE(block_edges),
	ZD_CODEC_CASE(every_shape),
	ZD_CODEC_CASE(several_blocks),
	ZD_CODEC_CASE(patchwork),
	ZD_CODEC_CASE(awkward_patterns),
	ZD_CODEC_CASE(middle_stage_grows),
	ZD_CODEC_CASE(noise_is_stored),
	ZD_CODEC_CASE(around_the_switch_to_stored),
	{}
};

static struct kunit_suite round_trip_suite = {
	.name = "zdense-round-trip",
	.init = zd_fixture_init,
	.test_cases = round_trip_cases,
};

kunit_test_suite(round_trip_suite);
