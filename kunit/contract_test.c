// SPDX-License-Identifier: GPL-2.0-only
/* What zdense.h promises about buffers, errors and the workspace. */
#include "../module/lib/block_header.h"
#include "../module/core/self_test.h"
#include "fixture.h"

#define PAGE 4096

static void name_and_size(struct kunit *test)
{
	const struct zd_codec_row *row = test->param_value;
	size_t limit = strcmp(row->name, "zdense-max") ? 65000 : 130000;
	size_t block;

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
	struct zd_rig *rig = test->priv;
	struct zd_self_test *memory =
		zd_rig_alloc(test, sizeof(*memory) + rig->work_size);

	KUNIT_EXPECT_TRUE_MSG(test, zd_self_test_passes(rig->codec, memory),
			      "if the change is meant, run make known-answers");
}

static void expect_no_room(struct zd_rig *rig, size_t len)
{
	size_t room = rig->coded_len - 1;

	rig->spare[room] = 0x77;
	KUNIT_EXPECT_EQ(rig->test, zd_rig_compress(rig, len, rig->spare, &room),
			-ENOSPC);
	KUNIT_ASSERT_EQ(rig->test, room, rig->coded_len - 1);
	KUNIT_EXPECT_EQ(rig->test, rig->spare[room], 0x77);
	if (!len)
		return;

	room = len - 1;
	rig->spare[room] = ~rig->plain[room];
	KUNIT_EXPECT_EQ(rig->test, zd_rig_decompress(rig, &room), -ENOSPC);
	KUNIT_ASSERT_EQ(rig->test, room, len - 1);
	KUNIT_EXPECT_NE(rig->test, rig->spare[room], rig->plain[room]);
}

static void exact_and_one_short(struct kunit *test)
{
	static const size_t lengths[] = { 0, 1, 255, 256, PAGE, PAGE + 1 };
	struct zd_rig *rig = test->priv;
	enum zd_sample kind;
	size_t i;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		for (i = 0; i < ARRAY_SIZE(lengths); i++) {
			zd_sample_fill(rig->plain, lengths[i], kind, 6);
			zd_rig_encode(rig, lengths[i]);
			zd_rig_expect_same_stream(rig, lengths[i]);
			zd_rig_expect_decodes(rig, lengths[i]);
			expect_no_room(rig, lengths[i]);
		}
	}
}

/* Each buffer is an allocation of its own, so the sanitizers guard both ends. */
static void no_access_beyond_either_buffer(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	u8 *const plain = rig->plain, *const coded = rig->coded;
	size_t turn;

	for (turn = 0; turn < 2 * ZD_SHAPES; turn++) {
		size_t len = turn % 2 ? PAGE - turn / 2 : 100 + turn / 2;
		size_t coded_len, decoded_len = len;

		rig->plain = zd_rig_alloc(test, len);
		zd_shape_fill(rig->plain, len, turn / 2, turn);
		zd_rig_encode(rig, len);
		coded_len = rig->coded_len;
		rig->coded = zd_rig_alloc(test, coded_len);
		KUNIT_ASSERT_EQ(
			test, zd_rig_compress(rig, len, rig->coded, &coded_len),
			0);

		memcpy(plain, rig->plain, len);
		memset(rig->plain, 0x5a, len);
		KUNIT_ASSERT_EQ(test,
				zdense_decompress(rig->codec, rig->coded,
						  coded_len, rig->plain,
						  &decoded_len, rig->work,
						  rig->work_size),
				0);
		KUNIT_EXPECT_MEMEQ(test, rig->plain, plain, len);
		rig->coded = coded;
	}
}

/* Decode the payload under @header, twice over if that is an inner block's. */
static void expect_header_accepted(struct zd_rig *rig, const u8 *header,
				   size_t header_len, const u8 *payload,
				   size_t payload_len, size_t len)
{
	bool inner = header[0] >> ZD_METHOD_BITS == ZD_FORM_INNER;
	size_t block_len = header_len + payload_len;

	memcpy(rig->coded, header, header_len);
	memcpy(rig->coded + header_len, payload, payload_len);
	rig->coded_len = block_len;
	if (inner) {
		memcpy(rig->coded + block_len, rig->coded, block_len);
		/* An empty last block. */
		memcpy(rig->coded + 2 * block_len, "\x40", 2);
		rig->coded_len = 2 * block_len + 2;
		memcpy(rig->plain + len, rig->plain, len);
	}
	zd_rig_expect_decodes(rig, inner ? 2 * len : len);
}

/* No size check may refuse what the format allows, though no encoder makes it. */
static void unusual_valid_streams(struct kunit *test)
{
	static const u16 lengths[] = { 1, 255, 1001, PAGE };
	u8 *payload = zd_rig_alloc(test, PAGE), bytes[ZD_HEADER_MAX];
	struct zd_rig *rig = test->priv;
	struct zd_header header;
	size_t i, size;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		zd_sample_fill(rig->plain, lengths[i], ZD_SAMPLE_RECORDS, 14);
		zd_rig_encode(rig, lengths[i]);
		size = zd_header_read(&header, rig->coded, rig->coded_len);
		KUNIT_ASSERT_GT(test, size, 0);
		memcpy(payload, rig->coded + size, header.payload_len);

		header.last = false;
		zd_header_write(&header, bytes);
		expect_header_accepted(rig, bytes, 5, payload,
				       header.payload_len, header.len);
		bytes[0] = header.method | ZD_FORM_LAST_LONG << ZD_METHOD_BITS;
		expect_header_accepted(rig, bytes, 3, payload,
				       header.payload_len, header.len);
	}

	/* The longest stored block needs no more workspace than the shortest. */
	zd_sample_fill(rig->plain, ZDENSE_MAX_BLOCK, ZD_SAMPLE_NOISE, 14);
	expect_header_accepted(rig, (const u8 *)"\x80\xff\xff", 3, rig->plain,
			       ZDENSE_MAX_BLOCK, ZDENSE_MAX_BLOCK);
}

static void expect_bad_arguments(struct zd_rig *rig,
				 __typeof__(zdense_compress) *call)
{
	const struct zdense_codec *codec = rig->codec;
	size_t size = rig->work_size, n = rig->coded_len, room = PAGE;
	u8 *src = rig->coded, *dst = rig->spare, *work = rig->work;
	struct kunit *test = rig->test;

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
	struct zd_rig *rig = test->priv;
	size_t room = 2 * PAGE;

	memset(rig->plain, 0, PAGE);
	zd_rig_encode(rig, PAGE);
	expect_bad_arguments(rig, zdense_compress);
	expect_bad_arguments(rig, zdense_decompress);

	rig->options.flags = 1U << 31;
	KUNIT_EXPECT_EQ(test, zd_rig_compress(rig, PAGE, rig->spare, &room),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, zd_rig_decompress(rig, &room), -EINVAL);
	rig->options.flags = 0;

	rig->work_size--;
	KUNIT_EXPECT_EQ(test, zd_rig_compress(rig, PAGE, rig->spare, &room),
			-EINVAL);
}

static void workspace_sets_the_block(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	size_t room = 2 * PAGE;

	memset(rig->plain, 0, 2 * PAGE);
	zd_rig_encode(rig, 2 * PAGE);
	zd_rig_set_block(rig, 2 * PAGE);
	zd_rig_expect_decodes(rig, 2 * PAGE);

	zd_rig_encode(rig, 2 * PAGE);
	rig->work_size--;
	KUNIT_EXPECT_EQ(test, zd_rig_decompress(rig, &room), -E2BIG);
}

/* Or the ioctl, zram and kernels with larger pages would disagree. */
static void larger_workspace_changes_nothing(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	enum zd_sample kind;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(rig->plain, PAGE, kind, 7);
		zd_rig_set_block(rig, PAGE);
		zd_rig_encode(rig, PAGE);
		zd_rig_set_block(rig, ZDENSE_MAX_BLOCK);
		zd_rig_expect_same_stream(rig, PAGE);
	}
}

/* Leave in the workspace what a codec does when it has had another page. */
static void soil(struct zd_rig *rig, const struct zdense_codec *codec, u64 seed)
{
	size_t room = 2 * PAGE;

	zd_sample_fill(rig->plain + PAGE, PAGE, (u32)seed % ZD_SAMPLE_NOISE,
		       seed);
	KUNIT_ASSERT_EQ(rig->test,
			zdense_compress(codec, rig->plain + PAGE, PAGE,
					rig->spare, &room, rig->work,
					rig->work_size),
			0);
}

static void dirty_and_misaligned_workspace(struct kunit *test)
{
	const struct zd_codec_row *other = NULL;
	char desc[KUNIT_PARAM_DESC_SIZE];
	struct zd_rig *rig = test->priv;
	const size_t size = 130000;
	u8 *memory = zd_rig_alloc(test, size + ZD_BLOCK_ALIGN);
	u32 turn;

	rig->work_size = size;
	for (turn = 0; (other = zd_every_codec(other, desc)); turn++) {
		size_t len = PAGE - turn % 3 * 501;

		zd_sample_fill(rig->plain, len, turn % ZD_SAMPLE_NOISE, turn);
		rig->work = memset(memory, 0, size);
		zd_rig_encode(rig, len);

		rig->work = memory + (9 * turn + 1) % ZD_BLOCK_ALIGN;
		memset(rig->work, 0xff, size);
		zd_rig_expect_same_stream(rig, len);
		zd_sample_fill(rig->work, size, ZD_SAMPLE_NOISE, turn);
		zd_rig_expect_same_stream(rig, len);
		soil(rig, other->codec, turn + 100);
		zd_rig_expect_same_stream(rig, len);
		soil(rig, rig->codec, turn + 200);
		zd_rig_expect_same_stream(rig, len);
		soil(rig, other->codec, turn + 300);
		zd_rig_expect_decodes(rig, len);
	}
}

static void scribble(void *plain, const struct zdense_stage *stage)
{
	zd_sample_fill(plain, PAGE, ZD_SAMPLE_NOISE, stage->count);
}

/* As a page under direct I/O may; the trace runs between the stages. */
static void source_changes_meanwhile(struct kunit *test)
{
	struct zd_rig *rig = test->priv;
	enum zd_sample kind;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		zd_sample_fill(rig->plain, PAGE, kind, 8);
		rig->options.trace = scribble;
		rig->options.trace_arg = rig->plain;
		zd_rig_encode(rig, PAGE);
		rig->options.trace = NULL;

		zd_sample_fill(rig->spare, PAGE, kind, 8);
		KUNIT_EXPECT_NE(test, memcmp(rig->plain, rig->spare, PAGE), 0);
		memcpy(rig->plain, rig->spare, PAGE);
		zd_rig_expect_decodes(rig, PAGE);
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
	ZD_CODEC_CASE(larger_workspace_changes_nothing),
	ZD_CODEC_CASE(dirty_and_misaligned_workspace),
	ZD_CODEC_CASE(source_changes_meanwhile),
	{}
};

static struct kunit_suite contract_suite = {
	.name = "zdense-contract",
	.init = zd_rig_init,
	.test_cases = contract_cases,
};

kunit_test_suite(contract_suite);
