/* SPDX-License-Identifier: GPL-2.0-only */
/* The test that a codec must pass before it is trusted with memory. */
#ifndef ZD_SELF_TEST_H
#define ZD_SELF_TEST_H

#include <zdense.h>

#include "../lib/platform.h"

#define ZD_SELF_TEST_LEN 4096

/**
 * struct zd_self_test - the memory that the test needs
 * @plain: a sample
 * @coded: its stream, with room for zdense_compress_bound()
 * @decoded: what the stream decodes to
 * @work: a workspace for blocks of %ZD_SELF_TEST_LEN bytes
 */
struct zd_self_test {
	u8 plain[ZD_SELF_TEST_LEN];
	u8 coded[ZD_SELF_TEST_LEN + 16];
	u8 decoded[ZD_SELF_TEST_LEN];
	u8 work[];
};

/**
 * struct zd_answer - what a codec makes of the samples
 * @name: the codec's name
 * @bytes: the length of all the streams
 * @hash: their 32-bit FNV-1a hash
 */
struct zd_answer {
	const char *name;
	u32 bytes;
	u32 hash;
};

bool zd_self_test_run(const struct zdense_codec *codec, unsigned int flags,
		      struct zd_self_test *test, struct zd_answer *answer);
bool zd_self_test_passes(const struct zdense_codec *codec,
			 struct zd_self_test *test);

#endif /* ZD_SELF_TEST_H */
