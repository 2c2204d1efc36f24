// SPDX-License-Identifier: GPL-2.0-only
/* The codecs as zram and zswap see them: through the crypto API. */
#include <crypto/acompress.h>
#include <linux/scatterlist.h>

#include "../../module/core/algorithm.h"
#include "../fixture.h"

#define PIECES 5

/* Compress or decompress through one interface. */
typedef int coder_fn(struct kunit *test, bool compress, u8 *src,
		     unsigned int src_len, u8 *dst, unsigned int *dst_len);

static const char *name_of(struct kunit *test)
{
	const struct zd_fixture *fixture = test->priv;

	return fixture->codec->name;
}

static int run_acomp(struct kunit *test, bool compress, struct scatterlist *src,
		     unsigned int src_len, struct scatterlist *dst,
		     unsigned int *dst_len)
{
	struct crypto_acomp *tfm = crypto_alloc_acomp(name_of(test), 0, 0);
	struct acomp_req *req;
	int err = -ENOMEM;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, tfm);
	req = acomp_request_alloc(tfm);
	if (req) {
		acomp_request_set_params(req, src, dst, src_len, *dst_len);
		err = compress ? crypto_acomp_compress(req) :
				 crypto_acomp_decompress(req);
		*dst_len = req->dlen;
		acomp_request_free(req);
	}
	crypto_free_acomp(tfm);
	return err;
}

static int through_acomp(struct kunit *test, bool compress, u8 *src,
			 unsigned int src_len, u8 *dst, unsigned int *dst_len)
{
	struct scatterlist in, out;

	sg_init_one(&in, src, src_len);
	sg_init_one(&out, dst, *dst_len);
	return run_acomp(test, compress, &in, src_len, &out, dst_len);
}

/* Uneven pieces, each an allocation of its own. */
static struct scatterlist *scatter(struct kunit *test, unsigned int len)
{
	struct scatterlist *list =
		zd_fixture_alloc(test, PIECES * sizeof(*list));
	unsigned int i;

	sg_init_table(list, PIECES);
	for (i = 0; i < PIECES; i++) {
		unsigned int piece = i == PIECES - 1 ? len : 1 + len * i / 7;

		sg_set_buf(&list[i], zd_fixture_alloc(test, piece), piece);
		len -= piece;
	}
	return list;
}

static int through_pieces(struct kunit *test, bool compress, u8 *src,
			  unsigned int src_len, u8 *dst, unsigned int *dst_len)
{
	struct scatterlist *in = scatter(test, src_len);
#ifdef ZD_SCOMP_CTX_TAKES_TFM
	struct scatterlist *out = scatter(test, *dst_len);
#else
	/* Later kernels take no scattered output. */
	struct scatterlist *out = zd_fixture_alloc(test, sizeof(*out));

	sg_init_one(out, zd_fixture_alloc(test, *dst_len), *dst_len);
#endif
	int err;

	sg_copy_from_buffer(in, sg_nents(in), src, src_len);
	err = run_acomp(test, compress, in, src_len, out, dst_len);
	if (!err)
		sg_copy_to_buffer(out, sg_nents(out), dst, *dst_len);
	return err;
}

/* The interface must give the library's bytes, and its errors too. */
static void expect_as_library(struct kunit *test, coder_fn *coder,
			      unsigned int len)
{
	struct zd_fixture *fixture = test->priv;
	u8 *out = fixture->spare;
	unsigned int coded_len, room;

	zd_fixture_encode(fixture, len);
	coded_len = fixture->coded_len;

	room = coded_len;
	KUNIT_ASSERT_EQ(test,
			coder(test, true, fixture->plain, len, out, &room), 0);
	KUNIT_ASSERT_EQ(test, room, coded_len);
	KUNIT_EXPECT_MEMEQ(test, out, fixture->coded, coded_len);
	room--;
	KUNIT_EXPECT_EQ(test,
			coder(test, true, fixture->plain, len, out, &room),
			-ENOSPC);

	room = len + 1;
	KUNIT_ASSERT_EQ(
		test, coder(test, false, fixture->coded, coded_len, out, &room),
		0);
	KUNIT_ASSERT_EQ(test, room, len);
	KUNIT_EXPECT_MEMEQ(test, out, fixture->plain, len);
	room--;
	KUNIT_EXPECT_EQ(
		test, coder(test, false, fixture->coded, coded_len, out, &room),
		-ENOSPC);

	fixture->coded[0] = 0x3f;
	room = len;
	KUNIT_EXPECT_EQ(
		test, coder(test, false, fixture->coded, coded_len, out, &room),
		-EINVAL);
}

static void try_pages(struct kunit *test, coder_fn *coder)
{
	struct zd_fixture *fixture = test->priv;
	enum zd_sample kind;

	zd_fixture_set_block(fixture, PAGE_SIZE);
	for (kind = 0; kind < ZD_SAMPLE_NOISE; kind++) {
		zd_sample_fill(fixture->plain, PAGE_SIZE, kind, 13);
		expect_as_library(test, coder, PAGE_SIZE - 64);
	}
}

/* Whole pages, one that grows, and the most that scomp passes on. */
static void try_lengths(struct kunit *test, coder_fn *coder)
{
	struct zd_fixture *fixture = test->priv;

	try_pages(test, coder);
	zd_sample_fill(fixture->plain, PAGE_SIZE, ZD_SAMPLE_NOISE, 14);
	expect_as_library(test, coder, PAGE_SIZE);
	memset(fixture->plain + PAGE_SIZE, 0, ZD_FIXTURE_MAX - PAGE_SIZE);
	expect_as_library(test, coder, ZD_FIXTURE_MAX);
}

static void acomp_interface(struct kunit *test)
{
	try_lengths(test, through_acomp);
}

static void scattered_buffers(struct kunit *test)
{
	try_pages(test, through_pieces);
}

#ifdef ZD_HAVE_CRYPTO_COMP
static int through_comp(struct kunit *test, bool compress, u8 *src,
			unsigned int src_len, u8 *dst, unsigned int *dst_len)
{
	struct crypto_comp *tfm = crypto_alloc_comp(name_of(test), 0, 0);
	int err;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, tfm);
	if (compress)
		err = crypto_comp_compress(tfm, src, src_len, dst, dst_len);
	else
		err = crypto_comp_decompress(tfm, src, src_len, dst, dst_len);
	crypto_free_comp(tfm);
	return err;
}

static void comp_interface(struct kunit *test)
{
	try_lengths(test, through_comp);
}
#endif

static struct zd_algorithm *registered_algorithm(struct kunit *test,
						 const char *name)
{
	struct crypto_acomp *tfm = crypto_alloc_acomp(name, 0, 0);
	struct crypto_alg *alg;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, tfm);
	alg = crypto_acomp_tfm(tfm)->__crt_alg;
	crypto_free_acomp(tfm);
	return container_of(alg, struct zd_algorithm, scomp.base);
}

static bool is_offered(const char *name)
{
	const struct zdense_codec *codec = zd_codec_get(name);

	zd_codec_put(codec);
	return codec || crypto_has_alg(name, 0, 0);
}

static enum zd_method always_store(struct zd_block *block)
{
	return ZD_METHOD_STORED;
}

static int decode_nothing(const struct zd_block *block, enum zd_method method)
{
	return 0;
}

/* A module of two algorithms, whose second is faulty or has a name in use. */
static void failed_load_leaves_nothing(struct kunit *test)
{
	const struct zdense_codec *second = zdense_codec_at(1);
	const char *name = zdense_codec_at(0)->name;
	struct zdense_codec faulty = *second;
	struct zd_algorithm *pair[2];

	pair[0] = registered_algorithm(test, name);
	pair[1] = kunit_kzalloc(test, sizeof(*pair[1]), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, pair[1]);
	pair[1]->codec = &faulty;
	zd_unregister(pair, 1);
	KUNIT_EXPECT_FALSE(test, is_offered(name));

	faulty.encode = always_store;
	KUNIT_EXPECT_EQ(test, zd_register(pair, 2), -ELIBBAD);
	faulty.encode = second->encode;
	faulty.decode = decode_nothing;
	KUNIT_EXPECT_EQ(test, zd_register(pair, 2), -ELIBBAD);
	faulty.decode = second->decode;
	KUNIT_EXPECT_EQ(test, zd_register(pair, 2), -EEXIST);
	KUNIT_EXPECT_FALSE(test, is_offered(name));

	KUNIT_EXPECT_EQ(test, zd_register(pair, 1), 0);
	KUNIT_EXPECT_TRUE(test, is_offered(name));
}

static struct kunit_case crypto_cases[] = {
#ifdef ZD_HAVE_CRYPTO_COMP
	ZD_CODEC_CASE(comp_interface),
#endif
	ZD_CODEC_CASE(acomp_interface),
	ZD_CODEC_CASE(scattered_buffers),
	KUNIT_CASE(failed_load_leaves_nothing),
	{}
};

static struct kunit_suite crypto_suite = {
	.name = "zdense-crypto",
	.init = zd_fixture_init,
	.test_cases = crypto_cases,
};

kunit_test_suite(crypto_suite);
