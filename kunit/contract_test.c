// SPDX-License-Identifier: GPL-2.0-only
/* What zdense.h promises about buffers, errors and the workspace. */
#include "../module/lib/block_header.h"
#include "../module/core/self_test.h"
#include "fixture.h"

/* A context adds a small header to the workspace. */
static size_t workspace_limit(const char *name)
{
	if (!strcmp(name, "zdense-fast"))
		return 24 * 1024 - 64;
	return strcmp(name, "zdense-max") ? 65000 : 130000;
}

static void name_and_size(struct kunit *test)
{
	const struct zd_codec_row *row = test->param_value;
	size_t limit = workspace_limit(row->name), block;

	KUNIT_EXPECT_STREQ(test, zdense_name(row->codec), row->name);
	KUNIT_EXPECT_LE(test, zdense_workspace_size(row->codec, PAGE), limit);
	KUNIT_EXPECT_EQ(test, zdense_workspace_size(row->codec, 0),
			zdense_workspace_size(row->codec, PAGE));
	KUNIT_EXPECT_EQ(test, zdense_workspace_size(row->codec, SIZE_MAX),
			zdense_workspace_size(row->codec, ZDENSE_MAX_BLOCK));
	for (block = ZDENSE_MIN_BLOCK; block < ZDENSE_MAX_BLOCK; block *= 2)
		KUNIT_EXPECT_LT(test, zdense_workspace_size(row->codec, block),
				zdense_workspace_size(row->codec, block + 1));
}

static void finding_by_name(struct kunit *test)
{
	const struct zdense_codec *codec;
	size_t i;

	for (i = 0; (codec = zdense_codec_at(i)); i++)
		KUNIT_EXPECT_PTR_EQ(test, zdense_find(codec->name), codec);
	KUNIT_EXPECT_GT(test, i, 0);
	KUNIT_EXPECT_NULL(test, zdense_find("csn"));
	KUNIT_EXPECT_NULL(test, zdense_find("csn22"));
	KUNIT_EXPECT_NULL(test, zdense_find(""));
	KUNIT_EXPECT_NULL(test, zdense_find(NULL));
}

static void known_answers(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	struct zd_self_test *memory =
		zd_fixture_alloc(test, sizeof(*memory) + fixture->work_size);

	KUNIT_EXPECT_TRUE_MSG(test, zd_self_test_passes(fixture->codec, memory),
			      "if the change is meant, run make known-answers");
}

static void expect_no_room(struct zd_fixture *fixture, size_t len)
{
	size_t room = fixture->coded_len - 1;

	fixture->spare[room] = 0x77;
	KUNIT_EXPECT_EQ(fixture->test,
			zd_fixture_compress(fixture, len, fixture->spare,
					    &room),
			-ENOSPC);
	KUNIT_ASSERT_EQ(fixture->test, room, fixture->coded_len - 1);
	KUNIT_EXPECT_EQ(fixture->test, fixture->spare[room], 0x77);
	if (!len)
		return;

	room = len - 1;
	fixture->spare[room] = ~fixture->plain[room];
	KUNIT_EXPECT_EQ(fixture->test, zd_fixture_decompress(fixture, &room),
			-ENOSPC);
	KUNIT_ASSERT_EQ(fixture->test, room, len - 1);
	KUNIT_EXPECT_NE(fixture->test, fixture->spare[room],
			fixture->plain[room]);
}

static void exact_and_one_short(struct kunit *test)
{
	static const size_t lengths[] = { 0, 1, 255, 256, PAGE, PAGE + 1 };
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;
	size_t i;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		for (i = 0; i < ARRAY_SIZE(lengths); i++) {
			zd_sample_fill(fixture->plain, lengths[i], kind, 6);
			zd_fixture_encode(fixture, lengths[i]);
			zd_fixture_expect_same_stream(fixture, lengths[i]);
			zd_fixture_expect_decodes(fixture, lengths[i]);
			expect_no_room(fixture, lengths[i]);
		}
	}
}

/* Each buffer is an allocation of its own, so the sanitizers guard both ends. */
static void no_access_beyond_either_buffer(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	u8 *const plain = fixture->plain, *const coded = fixture->coded;
	size_t turn;

	for (turn = 0; turn < 2 * ZD_SHAPES; turn++) {
		size_t len = turn % 2 ? PAGE - turn / 2 : 100 + turn / 2;
		size_t coded_len, decoded_len = len;

		fixture->plain = zd_fixture_alloc(test, len);
		zd_shape_fill(fixture->plain, len, turn / 2, turn);
		zd_fixture_encode(fixture, len);
		coded_len = fixture->coded_len;
		fixture->coded = zd_fixture_alloc(test, coded_len);
		KUNIT_ASSERT_EQ(test,
				zd_fixture_compress(fixture, len,
						    fixture->coded, &coded_len),
				0);

		memcpy(plain, fixture->plain, len);
		memset(fixture->plain, 0x5a, len);
		KUNIT_ASSERT_EQ(test,
				zdense_decompress(
					fixture->codec, fixture->coded,
					coded_len, fixture->plain, &decoded_len,
					fixture->work, fixture->work_size),
				0);
		KUNIT_EXPECT_MEMEQ(test, fixture->plain, plain, len);
		fixture->coded = coded;
	}
}

/* Decode the payload under @header, twice over if that is an inner block's. */
static void expect_header_accepted(struct zd_fixture *fixture, const u8 *header,
				   size_t header_len, const u8 *payload,
				   size_t payload_len, size_t len)
{
	bool inner = header[0] >> ZD_METHOD_BITS == ZD_FORM_INNER;
	size_t block_len = header_len + payload_len;

	memcpy(fixture->coded, header, header_len);
	memcpy(fixture->coded + header_len, payload, payload_len);
	fixture->coded_len = block_len;
	if (inner) {
		memcpy(fixture->coded + block_len, fixture->coded, block_len);
		/* An empty last block. */
		memcpy(fixture->coded + 2 * block_len, "\x40", 2);
		fixture->coded_len = 2 * block_len + 2;
		memcpy(fixture->plain + len, fixture->plain, len);
	}
	zd_fixture_expect_decodes(fixture, inner ? 2 * len : len);
}

/* No size check may refuse what the format allows, though no encoder makes it. */
static void unusual_valid_streams(struct kunit *test)
{
	static const u16 lengths[] = { 1, 255, 1001, PAGE };
	u8 *payload = zd_fixture_alloc(test, PAGE), bytes[ZD_HEADER_MAX];
	struct zd_fixture *fixture = test->priv;
	struct zd_header header;
	size_t i, size;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		zd_sample_fill(fixture->plain, lengths[i], ZD_SAMPLE_RECORDS,
			       14);
		zd_fixture_encode(fixture, lengths[i]);
		size = zd_header_read(&header, fixture->coded,
				      fixture->coded_len);
		KUNIT_ASSERT_GT(test, size, 0);
		memcpy(payload, fixture->coded + size, header.payload_len);

		header.last = false;
		zd_header_write(&header, bytes);
		expect_header_accepted(fixture, bytes, 5, payload,
				       header.payload_len, header.len);
		bytes[0] = header.method | ZD_FORM_LAST_LONG << ZD_METHOD_BITS;
		expect_header_accepted(fixture, bytes, 3, payload,
				       header.payload_len, header.len);
	}

	/* The longest stored block needs no more workspace than the shortest. */
	zd_sample_fill(fixture->plain, ZDENSE_MAX_BLOCK, ZD_SAMPLE_NOISE, 14);
	expect_header_accepted(fixture, (const u8 *)"\x80\xff\xff", 3,
			       fixture->plain, ZDENSE_MAX_BLOCK,
			       ZDENSE_MAX_BLOCK);
}

static void expect_bad_arguments(struct zd_fixture *fixture,
				 __typeof__(zdense_compress) *call)
{
	const struct zdense_codec *codec = fixture->codec;
	size_t size = fixture->work_size, n = fixture->coded_len, room = PAGE;
	u8 *src = fixture->coded, *dst = fixture->spare, *work = fixture->work;
	struct kunit *test = fixture->test;

	KUNIT_EXPECT_EQ(test, call(NULL, src, n, dst, &room, work, size),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, call(codec, NULL, n, dst, &room, work, size),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, call(codec, src, n, NULL, &room, work, size),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, call(codec, src, n, dst, NULL, work, size),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, call(codec, src, n, dst, &room, NULL, size),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, room, PAGE);
}

static void bad_arguments(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	size_t room = 2 * PAGE;

	memset(fixture->plain, 0, PAGE);
	zd_fixture_encode(fixture, PAGE);
	expect_bad_arguments(fixture, zdense_compress);
	expect_bad_arguments(fixture, zdense_decompress);

	fixture->options.flags = 1U << 31;
	KUNIT_EXPECT_EQ(
		test, zd_fixture_compress(fixture, PAGE, fixture->spare, &room),
		-EINVAL);
	KUNIT_EXPECT_EQ(test, zd_fixture_decompress(fixture, &room), -EINVAL);
	fixture->options.flags = 0;

	fixture->work_size--;
	KUNIT_EXPECT_EQ(
		test, zd_fixture_compress(fixture, PAGE, fixture->spare, &room),
		-EINVAL);
}

static void workspace_sets_the_block(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	size_t room = 2 * PAGE;

	memset(fixture->plain, 0, 2 * PAGE);
	zd_fixture_encode(fixture, 2 * PAGE);
	zd_fixture_set_block(fixture, 2 * PAGE);
	zd_fixture_expect_decodes(fixture, 2 * PAGE);

	zd_fixture_encode(fixture, 2 * PAGE);
	fixture->work_size =
		zdense_decompress_workspace_size(fixture->codec, 2 * PAGE) - 1;
	KUNIT_EXPECT_EQ(test, zd_fixture_decompress(fixture, &room), -E2BIG);
}

/* Two blocks, so that a stream is cut within one, between them and past its end. */
static void decompressing_only_the_start(struct kunit *test)
{
	static const size_t wants[] = {
		0, 1, PAGE, PAGE + 1, 4 * PAGE, 5 * PAGE, 6 * PAGE, SIZE_MAX
	};
	struct zd_fixture *fixture = test->priv;
	size_t size =
		zdense_decompress_workspace_size(fixture->codec, 4 * PAGE);
	const size_t len = 5 * PAGE + 100;
	u8 *work = zd_fixture_alloc(test, size);
	size_t i;

	zd_fixture_set_block(fixture, 4 * PAGE);
	KUNIT_EXPECT_LE(test, size, fixture->work_size);
	for (i = 0; i < len; i += PAGE)
		zd_sample_fill(fixture->plain + i, PAGE,
			       i / PAGE % ZD_SAMPLE_KINDS, i);
	zd_fixture_encode(fixture, len);
	for (i = 0; i < ARRAY_SIZE(wants); i++) {
		size_t expected = min(wants[i], len), room = expected;

		memset(fixture->spare, 0x77, len + 1);
		KUNIT_ASSERT_EQ(test,
				zdense_decompress_start(
					fixture->codec, fixture->coded,
					fixture->coded_len, fixture->spare,
					&room, wants[i], work, size),
				0);
		KUNIT_EXPECT_EQ(test, room, expected);
		KUNIT_EXPECT_MEMEQ(test, fixture->spare, fixture->plain,
				   expected);
		KUNIT_EXPECT_EQ(test, fixture->spare[expected], 0x77);
	}
}

/* Or the ioctl, zram and kernels with larger pages would disagree. */
static void larger_workspace_changes_nothing(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(fixture->plain, PAGE, kind, 7);
		zd_fixture_set_block(fixture, PAGE);
		zd_fixture_encode(fixture, PAGE);
		zd_fixture_set_block(fixture, ZDENSE_MAX_BLOCK);
		zd_fixture_expect_same_stream(fixture, PAGE);
	}
}

/* Leave in the workspace what a codec does when it has had another page. */
static void soil(struct zd_fixture *fixture, const struct zdense_codec *codec,
		 u64 seed)
{
	size_t room = 2 * PAGE;

	zd_sample_fill(fixture->plain + PAGE, PAGE, (u32)seed % ZD_SAMPLE_NOISE,
		       seed);
	KUNIT_ASSERT_EQ(fixture->test,
			zdense_compress(codec, fixture->plain + PAGE, PAGE,
					fixture->spare, &room, fixture->work,
					fixture->work_size),
			0);
}

static void dirty_and_misaligned_workspace(struct kunit *test)
{
	const struct zd_codec_row *other = NULL;
	char desc[KUNIT_PARAM_DESC_SIZE];
	struct zd_fixture *fixture = test->priv;
	const size_t size = 130000;
	u8 *memory = zd_fixture_alloc(test, size + ZD_BLOCK_ALIGN);
	u32 turn;

	fixture->work_size = size;
	for (turn = 0; (other = zd_every_codec(other, desc)); turn++) {
		size_t len = PAGE - turn % 3 * 501;

		zd_sample_fill(fixture->plain, len, turn % ZD_SAMPLE_NOISE,
			       turn);
		fixture->work = memset(memory, 0, size);
		zd_fixture_encode(fixture, len);

		fixture->work = memory + (9 * turn + 1) % ZD_BLOCK_ALIGN;
		memset(fixture->work, 0xff, size);
		zd_fixture_expect_same_stream(fixture, len);
		zd_sample_fill(fixture->work, size, ZD_SAMPLE_NOISE, turn);
		zd_fixture_expect_same_stream(fixture, len);
		soil(fixture, other->codec, turn + 100);
		zd_fixture_expect_same_stream(fixture, len);
		soil(fixture, fixture->codec, turn + 200);
		zd_fixture_expect_same_stream(fixture, len);
		soil(fixture, other->codec, turn + 300);
		zd_fixture_expect_decodes(fixture, len);
	}
}

static void scribble(void *plain, const struct zdense_stage *stage)
{
	zd_sample_fill(plain, PAGE, ZD_SAMPLE_NOISE, stage->count);
}

/* As a page under direct I/O may; the trace runs between the stages. */
static void source_changes_meanwhile(struct kunit *test)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(fixture->plain, PAGE, kind, 8);
		fixture->options.trace = scribble;
		fixture->options.trace_arg = fixture->plain;
		zd_fixture_encode(fixture, PAGE);
		fixture->options.trace = NULL;

		zd_sample_fill(fixture->spare, PAGE, kind, 8);
		KUNIT_EXPECT_NE(
			test, memcmp(fixture->plain, fixture->spare, PAGE), 0);
		memcpy(fixture->plain, fixture->spare, PAGE);
		zd_fixture_expect_decodes(fixture, PAGE);
	}
}

static struct kunit_case contract_cases[] = {
	KUNIT_CASE(finding_by_name),
	ZD_CODEC_CASE(name_and_size),
	ZD_CODEC_CASE(known_answers),
	ZD_CODEC_CASE(exact_and_one_short),
	ZD_CODEC_CASE(no_access_beyond_either_buffer),
	ZD_CODEC_CASE(unusual_valid_streams),
	ZD_CODEC_CASE(bad_arguments),
	ZD_CODEC_CASE(workspace_sets_the_block),
	ZD_CODEC_CASE(decompressing_only_the_start),
	ZD_CODEC_CASE(larger_workspace_changes_nothing),
	ZD_CODEC_CASE(dirty_and_misaligned_workspace),
	ZD_CODEC_CASE(source_changes_meanwhile),
	{}
};

static struct kunit_suite contract_suite = {
	.name = "zdense-contract",
	.init = zd_fixture_init,
	.test_cases = contract_cases,
};

kunit_test_suite(contract_suite);
