/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's test harness, with our helpers. */
#ifndef SELFTEST_HARNESS_H
#define SELFTEST_HARNESS_H

#include <fcntl.h>

#include "selftest.h"

#include <kselftest_harness.h>

/* An emulated processor on a busy host is slow, and far slower under KASAN. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1800

/* The tests of the fixture "codec" run once for each algorithm. */
#ifdef FOR_EACH_CODEC
/* clang-format off */
FIXTURE(codec) {};

FIXTURE_VARIANT(codec) {
	const char *name;
	const char *module;
};

#define ZD_CODEC(symbol, name) FIXTURE_VARIANT_ADD(codec, symbol) { name, "zdense" };
#define ZD_EXTRA_CODEC(symbol, name) FIXTURE_VARIANT_ADD(codec, symbol) { name, "zdense_extra" };
#include "../../../module/lib/codec_list.h"
/* clang-format on */
#endif

/* The tests of the fixture "dense" each get a new zramdense0 of that size. */
#ifdef DENSE_SIZE
/* clang-format off */
FIXTURE(dense) {};
/* clang-format on */

FIXTURE_SETUP(dense)
{
	dense_start(NULL, DENSE_SIZE);
}

FIXTURE_TEARDOWN_PARENT(dense)
{
	dense_stop();
}
#endif

#endif /* SELFTEST_HARNESS_H */
