// SPDX-License-Identifier: GPL-2.0-only
/*
 * The known-answer test. It is freestanding, so that "make known-answers" can
 * run the same code in userspace.
 */
#include "self_test.h"
#include "sample.h"

#define FNV_BASIS 0x811c9dc5
#define FNV_PRIME 0x01000193

static const struct zd_answer known_answers[] = {
#include "known_answers.h"
};

/**
 * zd_self_test_run() - take every kind of sample through a codec and back
 * @codec: the algorithm
 * @flags: for &struct zdense_options
 * @test: memory to work in
 * @answer: gets the summary of the streams
 *
 * Return: true if every sample came back intact.
 */
bool zd_self_test_run(const struct zdense_codec *codec, unsigned int flags,
		      struct zd_self_test *test, struct zd_answer *answer)
{
	size_t work_size = zdense_workspace_size(codec, ZD_SELF_TEST_LEN);
	const struct zdense_options options = { .flags = flags };
	enum zd_sample kind;

	*answer = (struct zd_answer){ zdense_name(codec), 0, FNV_BASIS };
	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		size_t coded_len = sizeof(test->coded);
		size_t len = ZD_SELF_TEST_LEN;

		zd_sample_fill(test->plain, len, kind, 1);
		if (zdense_compress_with(codec, &options, test->plain, len,
					 test->coded, &coded_len, test->work,
					 work_size))
			return false;

		/*
		 * Wipe the workspace, so that a broken decoder cannot pass by
		 * using what the encoder left there.
		 */
		memset(test->work, 0xa5, work_size);
		if (zdense_decompress_with(codec, &options, test->coded,
					   coded_len, test->decoded, &len,
					   test->work, work_size) ||
		    len != ZD_SELF_TEST_LEN ||
		    memcmp(test->decoded, test->plain, len))
			return false;

		answer->bytes += coded_len;
		answer->hash = zd_fnv1a(answer->hash, FNV_PRIME, test->coded,
					coded_len);
	}
	return true;
}

static bool is_known(const struct zd_answer *answer)
{
	const struct zd_answer *known;

	for (known = known_answers; known->name; known++)
		if (!strcmp(known->name, answer->name))
			return known->bytes == answer->bytes &&
			       known->hash == answer->hash;
	return false;
}

/**
 * zd_self_test_passes() - check a codec's scalar and vector code
 * @codec: the algorithm
 * @test: memory to work in
 *
 * Return: true if both make the known streams, and decode them.
 */
bool zd_self_test_passes(const struct zdense_codec *codec,
			 struct zd_self_test *test)
{
	struct zd_answer scalar, vector;

	return zd_self_test_run(codec, ZDENSE_SCALAR, test, &scalar) &&
	       zd_self_test_run(codec, 0, test, &vector) && is_known(&scalar) &&
	       is_known(&vector);
}
