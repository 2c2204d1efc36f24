// SPDX-License-Identifier: GPL-2.0-only
/* The format's promise: old streams decode, and all machines make the same. */
#include "../module/lib/block_header.h"
#include "golden/fingerprint.h"
#include "fixture.h"

static const struct zd_golden streams[] = {
#include "golden/streams.h"
};

static const struct {
	const char *algorithm;
	u64 hash;
} fingerprints[] = {
#include "golden/fingerprints.h"
};

static void expect_decodes(struct zd_fixture *fixture,
			   const struct zd_golden *golden, unsigned int flags)
{
	size_t len = golden->len;
	int err;

	memset(fixture->work, 0x96, fixture->work_size);
	memset(fixture->spare, 0x69, len);
	fixture->options.flags = flags;
	err = zd_fixture_decompress(fixture, &len);
	KUNIT_EXPECT_TRUE_MSG(
		fixture->test,
		!err && len == golden->len &&
			zd_golden_hash(fixture->spare, len) == golden->hash,
		"the stream with hash %#llx: error %d, or other bytes",
		golden->hash, err);
}

/* Return: the bit for the method of @golden, which is unpacked into @room. */
static u64 method_of(const struct zd_golden *golden, u8 *room)
{
	zd_golden_bytes(golden, room);
	return BIT_ULL(room[0] % BIT(ZD_METHOD_BITS));
}

/*
 * The table in Documentation/format/stream.rst: bit m stands for method m. An
 * algorithm that is not in it has the methods of its own streams, if any.
 */
static u64 methods_of(const char *algorithm, u8 *room)
{
	static const struct {
		const char *algorithm;
		u64 methods;
	} table[] = {
		{ "zdense", 0x3fff },	  { "zdense-max", 0x3fff },
		{ "zdense-fast", 0x181 }, { "bwt-rans", 0x03 },
		{ "csn2", 0x05 },	  { "bwt-rans4", 0x10001 },
		{ "lzmq", 0x20001 },	  { "dp-flip", 0x40001 },
		{ "bwt-rle", 0x80001 },
	};
	u64 methods = BIT_ULL(ZD_METHOD_STORED);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(table); i++)
		if (!strcmp(table[i].algorithm, algorithm))
			return table[i].methods;
	for (i = 0; i < ARRAY_SIZE(streams); i++)
		if (!strcmp(streams[i].algorithm, algorithm))
			methods |= method_of(&streams[i], room);
	return methods;
}

/* If this fails, mend the decoder, never the streams. */
static void own_streams_decode_and_others_are_refused(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 own = methods_of(fixture->codec->name, fixture->spare), seen = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(streams); i++) {
		size_t len = streams[i].len;
		u64 method = method_of(&streams[i], fixture->spare);

		zd_fixture_set_block(fixture, len);
		fixture->coded_len =
			zd_golden_bytes(&streams[i], fixture->coded);
		if (!(method & own)) {
			KUNIT_EXPECT_EQ(test,
					zd_fixture_decompress(fixture, &len),
					-EINVAL);
		} else if (!(methods_of(streams[i].algorithm, fixture->spare) &
			     ~own)) {
			expect_decodes(fixture, &streams[i], ZDENSE_SCALAR);
			expect_decodes(fixture, &streams[i], 0);
			seen |= method;
		}
	}
	/* A new algorithm has no streams yet; golden/check.sh asks for them. */
	if (own != BIT_ULL(ZD_METHOD_STORED))
		KUNIT_EXPECT_EQ_MSG(test, seen, own, "run make golden-streams");
}

static void same_streams_on_every_machine(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u64 known = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(fingerprints); i++)
		if (!strcmp(fingerprints[i].algorithm, fixture->codec->name))
			known = fingerprints[i].hash;
	zd_fixture_set_block(fixture, ZDENSE_MAX_BLOCK);
	KUNIT_EXPECT_TRUE_MSG(
		test,
		known && known == zd_fingerprint(fixture->codec, fixture->plain,
						 fixture->coded, fixture->work),
		"if the change is meant, run make known-answers");
}

static struct kunit_case golden_cases[] = {
	ZD_CODEC_CASE(own_streams_decode_and_others_are_refused),
	ZD_CODEC_CASE(same_streams_on_every_machine),
	{}
};

static struct kunit_suite golden_suite = {
	.name = "zdense-golden",
	.init = zd_fixture_init,
	.test_cases = golden_cases,
};

kunit_test_suite(golden_suite);
