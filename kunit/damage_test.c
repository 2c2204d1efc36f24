// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decoders on bad bytes. Streams have no checksum, so a damaged one may decode;
 * but it must stay in bounds, which the sanitizers watch, and give away nothing
 * that was in the workspace.
 */
#include "../module/lib/block_header.h"
#include "fixture.h"

/* Decode the fixture's stream twice, in as different conditions as there are. */
static int decode_any(struct zd_fixture *fixture)
{
	u8 *first = fixture->plain + ZDENSE_MAX_BLOCK;
	size_t first_len = PAGE, len = PAGE;
	int first_err, err;

	memset(fixture->work, 0, fixture->work_size);
	fixture->options.flags = 0;
	first_err = zd_fixture_decompress(fixture, &first_len);
	KUNIT_ASSERT_TRUE_MSG(fixture->test,
			      !first_err || first_err == -EINVAL ||
				      first_err == -ENOSPC ||
				      first_err == -E2BIG,
			      "error %d", first_err);
	KUNIT_ASSERT_LE(fixture->test, first_len, PAGE);
	memcpy(first, fixture->spare, first_len);

	memset(fixture->work, 0xfe, fixture->work_size);
	fixture->options.flags = ZDENSE_SCALAR;
	err = zd_fixture_decompress(fixture, &len);
	KUNIT_ASSERT_EQ(fixture->test, err, first_err);
	KUNIT_ASSERT_EQ(fixture->test, len, first_len);
	KUNIT_ASSERT_TRUE(fixture->test,
			  err || !memcmp(first, fixture->spare, len));
	return err;
}

static void flipped_bits(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	u64 random = 9;
	u32 i;

	for (kind = 0; kind < ZD_SAMPLE_NOISE; kind++) {
		zd_sample_fill(fixture->plain, PAGE, kind, 9);
		zd_fixture_encode(fixture, kind % 2 ? PAGE : 1001);
		/* Indices and lengths live at the start; then try anywhere. */
		for (i = 0; i < 96; i++) {
			size_t pos = i < 64 ? i / 4 : zd_random(&random);
			u8 flip = i % 4 ? 1 << zd_random(&random) % 8 : 0xff;

			pos %= fixture->coded_len;
			fixture->coded[pos] ^= flip;
			decode_any(fixture);
			fixture->coded[pos] ^= flip;
		}
	}
}

static void cut_short_or_extended(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	size_t whole;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(fixture->plain, 600, kind, 10);
		zd_fixture_encode(fixture, 600);
		whole = fixture->coded_len;
		memset(fixture->coded + whole, 0xff, 9);
		for (fixture->coded_len = 0; fixture->coded_len <= whole + 9;
		     fixture->coded_len += 1 + fixture->coded_len / 32) {
			int err = decode_any(fixture);

			/* The header alone takes three bytes. */
			if (fixture->coded_len <= 3)
				KUNIT_EXPECT_EQ(test, err, -EINVAL);
		}
	}
}

/* A sound payload under a header that claims another length. */
static void wrong_length(struct kunit *test)
{
	static const u32 claims[] = { 1000, 1992, 1999, 2001, 2008, PAGE };
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	size_t i;

	for (kind = 0; kind < ZD_SAMPLE_NOISE; kind++) {
		zd_sample_fill(fixture->plain, 2000, kind, 11);
		zd_fixture_encode(fixture, 2000);
		for (i = 0; i < ARRAY_SIZE(claims); i++) {
			put_unaligned_le16(claims[i] - 1, fixture->coded + 1);
			decode_any(fixture);
		}
	}
}

/*
 * Under a header that claims less, a page's last run or match ends beyond the
 * block. So may its BWT index, which a first byte above the others makes as high
 * as can be.
 */
static void run_or_index_beyond_the_block(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 period, claim, i;

	for (period = 1; period < 100; period = 3 * period + 2) {
		for (i = 0; i < PAGE - 1; i++)
			fixture->plain[i] = i ? i % period : 0xff;
		zd_fixture_encode(fixture, PAGE - 1);
		for (claim = PAGE - 2; claim > 1;
		     claim -= DIV_ROUND_UP(claim, 8)) {
			put_unaligned_le16(claim - 1, fixture->coded + 1);
			decode_any(fixture);
		}
	}
}

/* Whatever field a method starts with, give it its highest values. */
static void highest_field_values(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u32 first, bit, end;

	zd_shape_fill(fixture->plain, 1025, ZD_SHAPE_RUNS, 15);
	zd_fixture_encode(fixture, 1025);
	memcpy(fixture->plain, fixture->coded, fixture->coded_len);
	for (first = 8 * 3; first < 8 * 15; first++) {
		end = min_t(u32, first + 16, 8 * fixture->coded_len);
		for (bit = first; bit < end; bit++)
			fixture->coded[bit / 8] |= BIT(bit % 8);
		decode_any(fixture);
		memcpy(fixture->coded, fixture->plain, fixture->coded_len);
	}
}

static void made_up_payloads(struct kunit *test)
{
	struct zd_header header = { .last = true };
	struct zd_fixture *fixture = test->priv;
	u32 method, turn, size;
	u64 random = 12;

	for (method = 1; method < BIT(ZD_METHOD_BITS); method++) {
		for (turn = 0; turn < 12; turn++) {
			header.method = method;
			header.len = turn % 2 ? PAGE : 2 + turn * turn * 7;
			size = zd_header_write(&header, fixture->coded);
			fixture->coded_len =
				size + 1 +
				zd_random(&random) % (header.len - 1);
			if (turn < 4)
				memset(fixture->coded + size,
				       turn < 2 ? 0 : 0xff, fixture->coded_len);
			else
				zd_sample_fill(fixture->coded + size,
					       fixture->coded_len,
					       ZD_SAMPLE_NOISE - turn / 2 % 2,
					       random);
			decode_any(fixture);
		}
	}
}

static void bad_headers(struct kunit *test)
{
	static const struct {
		const char *bytes;
		size_t len;
	} streams[] = {
		{ "", 0 },
		/* Stored, with a byte too few and a byte too many. */
		{ "\x40\x02h", 3 },
		{ "\x40\x02hi!", 5 },
		/* An inner block: cut short, unlike its payload, and alone. */
		{ "\xc0\x01\0\x01", 4 },
		{ "\xc0\xff\xff\xff\xffhi", 7 },
		{ "\xc0\x00\0\x01\0hi\x40\0", 9 },
		{ "\xc0\x01\0\x01\0hi", 7 },
	};
	struct zd_fixture *fixture = test->priv;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(streams); i++) {
		memcpy(fixture->coded, streams[i].bytes, streams[i].len);
		fixture->coded_len = streams[i].len;
		KUNIT_EXPECT_EQ_MSG(test, decode_any(fixture), -EINVAL,
				    "row %zu", i);
	}
}

static void unknown_method(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;

	memset(fixture->plain, 0, PAGE);
	zd_fixture_encode(fixture, PAGE);
	fixture->coded[0] |= BIT(ZD_METHOD_BITS) - 1;
	KUNIT_EXPECT_EQ(test, decode_any(fixture), -EINVAL);
}

static struct kunit_case damage_cases[] = {
	ZD_CODEC_CASE(flipped_bits),
	ZD_CODEC_CASE(cut_short_or_extended),
	ZD_CODEC_CASE(wrong_length),
	ZD_CODEC_CASE(run_or_index_beyond_the_block),
	ZD_CODEC_CASE(highest_field_values),
	ZD_CODEC_CASE(made_up_payloads),
	ZD_CODEC_CASE(bad_headers),
	ZD_CODEC_CASE(unknown_method),
	{}
};

static struct kunit_suite damage_suite = {
	.name = "zdense-damage",
	.init = zd_fixture_init,
	.test_cases = damage_cases,
};

kunit_test_suite(damage_suite);
