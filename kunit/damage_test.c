// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decoders on bad bytes. Streams have no checksum, so a damaged one may decode;
 * but it must stay in bounds, which the sanitizers watch, and give away nothing
 * that was in the workspace.
 */
#include "../module/lib/block_header.h"
#include "rig.h"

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

static void unknown_method(struct kunit *test)
{
	struct zd_rig *rig = test->priv;

	memset(rig->plain, 0, PAGE);
	zd_rig_encode(rig, PAGE);
	rig->coded[0] |= BIT(ZD_METHOD_BITS) - 1;
	KUNIT_EXPECT_EQ(test, decode_any(rig), -EINVAL);
}

static struct kunit_case damage_cases[] = {
	ZD_CODEC_CASE(flipped_bits),   ZD_CODEC_CASE(cut_short_or_extended),
	ZD_CODEC_CASE(wrong_length),   ZD_CODEC_CASE(made_up_payloads),
	ZD_CODEC_CASE(unknown_method), {}
};

static struct kunit_suite damage_suite = {
	.name = "zdense-damage",
	.init = zd_rig_init,
	.test_cases = damage_cases,
};

kunit_test_suite(damage_suite);
