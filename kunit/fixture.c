// SPDX-License-Identifier: GPL-2.0-only
/* What the suites that try every codec share. */
#include "fixture.h"

/* Room for any stream. No power of two, so that KASAN guards its end. */
#define ROOM (ZD_FIXTURE_MAX + 1000)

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

void *zd_fixture_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kmalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	return memory;
}

/* Replace the workspace with one for blocks of @block_size bytes. */
void zd_fixture_set_block(struct zd_fixture *fixture, size_t block_size)
{
	if (fixture->work)
		kunit_kfree(fixture->test, fixture->work - 1);
	fixture->work_size = zdense_workspace_size(fixture->codec, block_size);
	fixture->work =
		(u8 *)zd_fixture_alloc(fixture->test, fixture->work_size + 1) +
		1;
}

int zd_fixture_init_with(struct kunit *test, const struct zdense_codec *codec)
{
	struct zd_fixture *fixture = zd_fixture_alloc(test, sizeof(*fixture));

	memset(fixture, 0, sizeof(*fixture));
	fixture->test = test;
	fixture->codec = codec;
	fixture->plain = zd_fixture_alloc(test, ROOM);
	fixture->coded = zd_fixture_alloc(test, ROOM);
	fixture->spare = zd_fixture_alloc(test, ROOM);
	zd_fixture_set_block(fixture, ZDENSE_MIN_BLOCK);
	test->priv = fixture;
	return 0;
}

int zd_fixture_init(struct kunit *test)
{
	const struct zd_codec_row *row = test->param_value ?: rows;

	return zd_fixture_init_with(test, row->codec);
}

int zd_fixture_compress(struct zd_fixture *fixture, size_t len, u8 *dst,
			size_t *dst_len)
{
	return zdense_compress_with(fixture->codec, &fixture->options,
				    fixture->plain, len, dst, dst_len,
				    fixture->work, fixture->work_size);
}

/* Decode the fixture's stream into the start of its spare buffer. */
int zd_fixture_decompress(struct zd_fixture *fixture, size_t *len)
{
	return zdense_decompress_with(fixture->codec, &fixture->options,
				      fixture->coded, fixture->coded_len,
				      fixture->spare, len, fixture->work,
				      fixture->work_size);
}

/* Make the fixture's stream from the first @len plain bytes. */
void zd_fixture_encode(struct zd_fixture *fixture, size_t len)
{
	int err;

	fixture->coded_len = zdense_compress_bound(len);
	err = zd_fixture_compress(fixture, len, fixture->coded,
				  &fixture->coded_len);
	KUNIT_ASSERT_EQ_MSG(fixture->test, err, 0, "length %zu", len);
}

/* Encode again, into exactly the room that the fixture's stream took. */
void zd_fixture_expect_same_stream(struct zd_fixture *fixture, size_t len)
{
	size_t again_len = fixture->coded_len;
	u8 *again = fixture->spare + ROOM - again_len;
	int err = zd_fixture_compress(fixture, len, again, &again_len);

	KUNIT_ASSERT_TRUE_MSG(fixture->test,
			      !err && again_len == fixture->coded_len &&
				      !memcmp(again, fixture->coded, again_len),
			      "length %zu: error %d, or another stream", len,
			      err);
}

/* Decode the fixture's stream, into exactly the room that it needs. */
void zd_fixture_expect_decodes(struct zd_fixture *fixture, size_t len)
{
	u8 *decoded = fixture->spare + ROOM - len;
	size_t decoded_len = len;
	int err;

	memset(decoded, 0x5a, len);
	err = zdense_decompress_with(fixture->codec, &fixture->options,
				     fixture->coded, fixture->coded_len,
				     decoded, &decoded_len, fixture->work,
				     fixture->work_size);
	KUNIT_ASSERT_TRUE_MSG(fixture->test,
			      !err && decoded_len == len &&
				      !memcmp(decoded, fixture->plain, len),
			      "length %zu: error %d, or other bytes", len, err);
}

/* There and back, and the same again without vector code where there is any. */
void zd_fixture_round_trip(struct zd_fixture *fixture, size_t len)
{
	zd_fixture_encode(fixture, len);
	/* A broken decoder must not pass by using what the encoder left here. */
	memset(fixture->work, 0xc3, fixture->work_size);
	zd_fixture_expect_decodes(fixture, len);

	if (fixture->codec->has_vector && zdense_vector_usable()) {
		fixture->options.flags = ZDENSE_SCALAR;
		zd_fixture_expect_same_stream(fixture, len);
		memset(fixture->work, 0x3c, fixture->work_size);
		zd_fixture_expect_decodes(fixture, len);
		fixture->options.flags = 0;
	}
}
