// SPDX-License-Identifier: GPL-2.0-only
/* What the suites that try every codec share. */
#include "fixture.h"

/* Room for any stream. No power of two, so that KASAN guards its end. */
#define ROOM (ZD_RIG_MAX + 1000)

static const struct zd_codec_row rows[] = {
#define ZD_CODEC(codec, name) { &(codec), name },
#define ZD_EXTRA_CODEC ZD_CODEC
#include "../module/lib/codec_list.h"
	{}
};

struct zd_vector_state zd_test_vector_state;

const void *zd_every_codec(const void *prev, char *desc)
{
	const struct zd_codec_row *row = prev;

	row = row ? row + 1 : rows;
	if (!row->codec)
		return NULL;
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s", row->name);
	return row;
}

void *zd_rig_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kmalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

/* Replace the workspace with one for blocks of @block_size bytes. */
void zd_rig_set_block(struct zd_rig *rig, size_t block_size)
{
	if (rig->work)
		kunit_kfree(rig->test, rig->work - 1);
	rig->work_size = zdense_workspace_size(rig->codec, block_size);
	rig->work = (u8 *)zd_rig_alloc(rig->test, rig->work_size + 1) + 1;
}

int zd_rig_init_with(struct kunit *test, const struct zdense_codec *codec)
{
	struct zd_rig *rig = zd_rig_alloc(test, sizeof(*rig));

	memset(rig, 0, sizeof(*rig));
	rig->test = test;
	rig->codec = codec;
	rig->plain = zd_rig_alloc(test, ROOM);
	rig->coded = zd_rig_alloc(test, ROOM);
	rig->spare = zd_rig_alloc(test, ROOM);
	zd_rig_set_block(rig, ZDENSE_MIN_BLOCK);
	test->priv = rig;
	return 0;
}

int zd_rig_init(struct kunit *test)
{
	const struct zd_codec_row *row = test->param_value ?: rows;

	return zd_rig_init_with(test, row->codec);
}

int zd_rig_compress(struct zd_rig *rig, size_t len, u8 *dst, size_t *dst_len)
{
	return zdense_compress_with(rig->codec, &rig->options, rig->plain, len,
				    dst, dst_len, rig->work, rig->work_size);
}

/* Decode the rig's stream into the start of its spare buffer. */
int zd_rig_decompress(struct zd_rig *rig, size_t *len)
{
	return zdense_decompress_with(rig->codec, &rig->options, rig->coded,
				      rig->coded_len, rig->spare, len,
				      rig->work, rig->work_size);
}

/* Make the rig's stream from the first @len plain bytes. */
void zd_rig_encode(struct zd_rig *rig, size_t len)
{
	int err;

	rig->coded_len = zdense_compress_bound(len);
	err = zd_rig_compress(rig, len, rig->coded, &rig->coded_len);
	KUNIT_ASSERT_EQ_MSG(rig->test, err, 0, "length %zu", len);
}

/* Encode again, into exactly the room that the rig's stream took. */
void zd_rig_expect_same_stream(struct zd_rig *rig, size_t len)
{
	size_t again_len = rig->coded_len;
	u8 *again = rig->spare + ROOM - again_len;
	int err = zd_rig_compress(rig, len, again, &again_len);

	KUNIT_ASSERT_TRUE_MSG(rig->test,
			      !err && again_len == rig->coded_len &&
				      !memcmp(again, rig->coded, again_len),
			      "length %zu: error %d, or another stream", len,
			      err);
}

/* Decode the rig's stream, into exactly the room that it needs. */
void zd_rig_expect_decodes(struct zd_rig *rig, size_t len)
{
	u8 *decoded = rig->spare + ROOM - len;
	size_t decoded_len = len;
	int err;

	memset(decoded, 0x5a, len);
	err = zdense_decompress_with(rig->codec, &rig->options, rig->coded,
				     rig->coded_len, decoded, &decoded_len,
				     rig->work, rig->work_size);
	KUNIT_ASSERT_TRUE_MSG(rig->test,
			      !err && decoded_len == len &&
				      !memcmp(decoded, rig->plain, len),
			      "length %zu: error %d, or other bytes", len, err);
}

/* There and back, and the same again without vector code where there is any. */
void zd_rig_round_trip(struct zd_rig *rig, size_t len)
{
	zd_rig_encode(rig, len);
	/* Or a decoder could pass on what the encoder left behind. */
	memset(rig->work, 0xc3, rig->work_size);
	zd_rig_expect_decodes(rig, len);

	if (rig->codec->has_vector && zdense_vector_usable()) {
		rig->options.flags = ZDENSE_SCALAR;
		zd_rig_expect_same_stream(rig, len);
		memset(rig->work, 0x3c, rig->work_size);
		zd_rig_expect_decodes(rig, len);
		rig->options.flags = 0;
	}
}
