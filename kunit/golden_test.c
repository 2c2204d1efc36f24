// SPDX-License-Identifier: GPL-2.0-only
/* The format's promise: old streams decode, and all machines make the same. */
#include "../module/lib/block_header.h"
#include "golden/fingerprint.h"
#include "rig.h"

static const struct zd_golden streams[] = {
#include "golden/streams.h"
};

static const struct {
	const char *algorithm;
	u64 hash;
} fingerprints[] = {
#include "golden/fingerprints.h"
};

static void expect_decodes(struct zd_rig *rig, const struct zd_golden *golden,
			   unsigned int flags)
{
	size_t len = golden->len;
	int err;

	memset(rig->work, 0x96, rig->work_size);
	memset(rig->spare, 0x69, len);
	rig->options.flags = flags;
	err = zd_rig_decompress(rig, &len);
	KUNIT_EXPECT_TRUE_MSG(
		rig->test,
		!err && len == golden->len &&
			zd_golden_hash(rig->spare, len) == golden->hash,
		"the stream with hash %#llx: error %d, or other bytes",
		golden->hash, err);
}

/* If this fails, mend the decoder, never the streams. */
static void golden_streams_decode(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(streams); i++) {
		if (strcmp(streams[i].algorithm, rig->codec->name))
			continue;
		zd_rig_set_block(rig, streams[i].len);
		rig->coded_len = zd_golden_bytes(&streams[i], rig->coded);
		expect_decodes(rig, &streams[i], 0);
		expect_decodes(rig, &streams[i], ZDENSE_SCALAR);
	}
}

static void every_method_has_a_stream(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	u64 methods = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(streams); i++) {
		zd_golden_bytes(&streams[i], rig->coded);
		methods |= BIT_ULL(rig->coded[0] % BIT(ZD_METHOD_BITS));
	}
	/* The table in Documentation/format.rst. */
	KUNIT_EXPECT_EQ(test, methods, 0xf0005);
}

static void same_streams_on_every_machine(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	u64 known = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(fingerprints); i++)
		if (!strcmp(fingerprints[i].algorithm, rig->codec->name))
			known = fingerprints[i].hash;
	zd_rig_set_block(rig, ZDENSE_MAX_BLOCK);
	KUNIT_EXPECT_TRUE_MSG(
		test,
		known && known == zd_fingerprint(rig->codec, rig->plain,
						 rig->coded, rig->work),
		"if the change is meant, run make known-answers");
}

static struct kunit_case golden_cases[] = {
	ZD_CODEC_CASE(golden_streams_decode),
	KUNIT_CASE(every_method_has_a_stream),
	ZD_CODEC_CASE(same_streams_on_every_machine),
	{}
};

static struct kunit_suite golden_suite = {
	.name = "zdense-golden",
	.init = zd_rig_init,
	.test_cases = golden_cases,
};

kunit_test_suite(golden_suite);
