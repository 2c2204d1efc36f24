// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decoders on bad bytes. Streams have no checksum, so a damaged one may decode;
 * but it must stay in bounds, which the sanitizers watch, and give away nothing
 * that was in the workspace.
 */
#include "../module/lib/block_header.h"
#include "fixture.h"

#define PAGE 4096

/* Decode the rig's stream twice, in as different conditions as there are. */
static int decode_any(struct zd_rig *rig)
{
	u8 *first = rig->plain + ZDENSE_MAX_BLOCK;
	size_t first_len = PAGE, len = PAGE;
	int first_err, err;

	memset(rig->work, 0, rig->work_size);
	rig->options.flags = 0;
	first_err = zd_rig_decompress(rig, &first_len);
	KUNIT_ASSERT_TRUE_MSG(rig->test,
			      !first_err || first_err == -EINVAL ||
				      first_err == -ENOSPC ||
				      first_err == -E2BIG,
			      "error %d", first_err);
	KUNIT_ASSERT_LE(rig->test, first_len, PAGE);
	memcpy(first, rig->spare, first_len);

	memset(rig->work, 0xfe, rig->work_size);
	rig->options.flags = ZDENSE_SCALAR;
	err = zd_rig_decompress(rig, &len);
	KUNIT_ASSERT_EQ(rig->test, err, first_err);
	KUNIT_ASSERT_EQ(rig->test, len, first_len);
	KUNIT_ASSERT_TRUE(rig->test, err || !memcmp(first, rig->spare, len));
	return err;
}

static void flipped_bits(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	enum zd_sample kind;
	u64 random = 9;
	u32 i;

	for (kind = 0; kind < ZD_SAMPLE_NOISE; kind++) {
		zd_sample_fill(rig->plain, PAGE, kind, 9);
		zd_rig_encode(rig, kind % 2 ? PAGE : 1001);
		/* Indices and lengths live at the start; then try anywhere. */
		for (i = 0; i < 96; i++) {
			size_t at = i < 64 ? i / 4 : zd_random(&random);
			u8 flip = i % 4 ? 1 << zd_random(&random) % 8 : 0xff;

			at %= rig->coded_len;
			rig->coded[at] ^= flip;
			decode_any(rig);
			rig->coded[at] ^= flip;
		}
	}
}

static void cut_short_or_extended(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	enum zd_sample kind;
	size_t whole;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(rig->plain, 600, kind, 10);
		zd_rig_encode(rig, 600);
		whole = rig->coded_len;
		memset(rig->coded + whole, 0xff, 9);
		for (rig->coded_len = 0; rig->coded_len <= whole + 9;
		     rig->coded_len += 1 + rig->coded_len / 32) {
			int err = decode_any(rig);

			/* The header alone takes three bytes. */
			if (rig->coded_len <= 3)
				KUNIT_EXPECT_EQ(test, err, -EINVAL);
		}
	}
}

/* A sound payload under a header that claims another length. */
static void wrong_length(struct kunit *test)
{
	static const u32 claims[] = { 1000, 1992, 1999, 2001, 2008, PAGE };
	struct zd_rig *rig = test->priv;
	enum zd_sample kind;
	size_t i;

	for (kind = 0; kind < ZD_SAMPLE_NOISE; kind++) {
		zd_sample_fill(rig->plain, 2000, kind, 11);
		zd_rig_encode(rig, 2000);
		for (i = 0; i < ARRAY_SIZE(claims); i++) {
			put_unaligned_le16(claims[i] - 1, rig->coded + 1);
			decode_any(rig);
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
	struct zd_rig *rig = test->priv;
	u32 period, claim, i;

	for (period = 1; period < 100; period = 3 * period + 2) {
		for (i = 0; i < PAGE - 1; i++)
			rig->plain[i] = i ? i % period : 0xff;
		zd_rig_encode(rig, PAGE - 1);
		for (claim = PAGE - 2; claim > 1;
		     claim -= DIV_ROUND_UP(claim, 8)) {
			put_unaligned_le16(claim - 1, rig->coded + 1);
			decode_any(rig);
		}
	}
}

/* Whatever field a method starts with, give it its highest values. */
static void highest_field_values(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	u32 first, bit, end;

	zd_shape_fill(rig->plain, 1025, ZD_SHAPE_RUNS, 15);
	zd_rig_encode(rig, 1025);
	memcpy(rig->plain, rig->coded, rig->coded_len);
	for (first = 8 * 3; first < 8 * 15; first++) {
		end = min_t(u32, first + 16, 8 * rig->coded_len);
		for (bit = first; bit < end; bit++)
			rig->coded[bit / 8] |= BIT(bit % 8);
		decode_any(rig);
		memcpy(rig->coded, rig->plain, rig->coded_len);
	}
}

static void made_up_payloads(struct kunit *test)
{
	struct zd_header header = { .last = true };
	struct zd_rig *rig = test->priv;
	u32 method, turn, size;
	u64 random = 12;

	for (method = 1; method < BIT(ZD_METHOD_BITS); method++) {
		for (turn = 0; turn < 12; turn++) {
			header.method = method;
			header.len = turn % 2 ? PAGE : 2 + turn * turn * 7;
			size = zd_header_write(&header, rig->coded);
			rig->coded_len = size + 1 +
					 zd_random(&random) % (header.len - 1);
			if (turn < 4)
				memset(rig->coded + size, turn < 2 ? 0 : 0xff,
				       rig->coded_len);
			else
				zd_sample_fill(rig->coded + size,
					       rig->coded_len,
					       ZD_SAMPLE_NOISE - turn / 2 % 2,
					       random);
			decode_any(rig);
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
	struct zd_rig *rig = test->priv;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(streams); i++) {
		memcpy(rig->coded, streams[i].bytes, streams[i].len);
		rig->coded_len = streams[i].len;
		KUNIT_EXPECT_EQ_MSG(test, decode_any(rig), -EINVAL, "row %zu",
				    i);
	}
}

static void unknown_method(struct kunit *test)
{
	struct zd_rig *rig = test->priv;

	memset(rig->plain, 0, PAGE);
	zd_rig_encode(rig, PAGE);
	rig->coded[0] |= BIT(ZD_METHOD_BITS) - 1;
	KUNIT_EXPECT_EQ(test, decode_any(rig), -EINVAL);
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
	.init = zd_rig_init,
	.test_cases = damage_cases,
};

kunit_test_suite(damage_suite);
