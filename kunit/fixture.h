/* SPDX-License-Identifier: GPL-2.0-only */
/* What the suites that try every codec share. */
#ifndef ZD_FIXTURE_H
#define ZD_FIXTURE_H

#include <kunit/test.h>

#include "../module/lib/arch/arch.h"
#include "../module/lib/codec.h"
#include "shapes.h"

/* The usual length of an input, whatever PAGE_SIZE is. */
#define PAGE 4096

/* The longest input that a fixture takes. */
#define ZD_FIXTURE_MAX (2 * ZDENSE_MAX_BLOCK)

/**
 * struct zd_fixture - one codec with buffers around it
 * @test: the running case
 * @codec: the case's parameter
 * @options: the settings of each call
 * @work: a workspace that ends where its allocation does, and starts misaligned
 * @work_size: its size
 * @plain: the input
 * @coded: its stream
 * @coded_len: that stream's length
 * @spare: for a second stream, or for decoding into
 */
struct zd_fixture {
	struct kunit *test;
	const struct zdense_codec *codec;
	struct zdense_options options;
	u8 *work;
	size_t work_size;
	u8 *plain;
	u8 *coded;
	size_t coded_len;
	u8 *spare;
};

struct zd_codec_row {
	const struct zdense_codec *codec;
	const char *name;
};

/* For cases that call vector code themselves. They run one at a time. */
extern struct zd_vector_state zd_test_vector_state;

/* No check may fail between these two, as that could sleep or end the case. */
static inline void zd_test_claim(bool vector)
{
	if (vector)
		zd_vector_begin(&zd_test_vector_state);
}

static inline void zd_test_release(bool vector)
{
	if (vector)
		zd_vector_end(&zd_test_vector_state);
}

const void *zd_every_codec(const void *prev, char *desc);

/* A case that runs once for each codec, and finds a fixture in test->priv. */
#define ZD_CODEC_CASE(function) KUNIT_CASE_PARAM(function, zd_every_codec)

int zd_fixture_init(struct kunit *test);
int zd_fixture_init_with(struct kunit *test, const struct zdense_codec *codec);
void *zd_fixture_alloc(struct kunit *test, size_t size);
void zd_fixture_set_block(struct zd_fixture *fixture, size_t block_size);
int zd_fixture_compress(struct zd_fixture *fixture, size_t len, u8 *dst,
			size_t *dst_len);
int zd_fixture_decompress(struct zd_fixture *fixture, size_t *len);
void zd_fixture_encode(struct zd_fixture *fixture, size_t len);
void zd_fixture_expect_same_stream(struct zd_fixture *fixture, size_t len);
void zd_fixture_expect_decodes(struct zd_fixture *fixture, size_t len);
void zd_fixture_round_trip(struct zd_fixture *fixture, size_t len);

#endif /* ZD_FIXTURE_H */
