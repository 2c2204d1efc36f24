// SPDX-License-Identifier: GPL-2.0-only
/*
 * The golden streams take every form of methods 7 to 13, and blocks of each page
 * size. They alone hold a decoder to the constants that no table file has, such
 * as the masks of method 7, and a path without branches shows in no coverage.
 */
#include <zdense.h>

#include "../../../kunit/golden/golden.h"
#include "../reference/reference.h"
#include "../tap.h"

/* Methods 3 and 4 differ from 9 and 10 only in the flags. */
#define RANS_METHODS (BIT(3) | BIT(4) | BIT(9) | BIT(10))
#define PACK_METHODS (BIT(12) | BIT(13))
#define MAX_VALUE 1024

static const struct zd_golden goldens[] = {
#include "../../../kunit/golden/streams.h"
};

/* The format gives the form @name so many @values in these @methods. */
static const struct form {
	u32 methods;
	const char *name;
	unsigned int values;
} forms[] = {
	{ BIT(7), "code", 15 },
	/* Words of 4 bytes have only the masks up to 0x0f. */
	{ BIT(7), "fast mask", 14 + 32 },
	{ BIT(7), "fast token", 2 * 10 },
	{ BIT(7) | BIT(8), "literals", 5 },
	{ BIT(7) | BIT(8), "long stream", 2 },
	{ BIT(7) | BIT(8), "raw bits", 14 },
	{ BIT(7) | BIT(8), "sequence", 8 },
	{ BIT(9), "flag", 4 * 2 },
	{ BIT(9), "word width", 2 },
	{ BIT(10), "flag", 4 * 2 },
	{ RANS_METHODS, "literal set", 9 },
	{ RANS_METHODS, "offset kind", 3 * 2 },
	{ RANS_METHODS, "raw bits", 13 },
	{ RANS_METHODS, "token set", 8 },
	{ RANS_METHODS, "word kind", 2 * 16 },
	{ BIT(11), "group", 8 },
	{ BIT(11), "predictor", 4 },
	{ BIT(11), "raw bytes in the payload", 2 },
	{ BIT(11), "reversed", 2 },
	{ PACK_METHODS, "lone method", 3 },
	{ BIT(12), "fitted", 18 * 2 },
	{ BIT(12), "later segment", 2 },
	{ BIT(12), "literal set", 10 },
	{ BIT(12), "plan", 4 },
	{ BIT(12), "word kind", 2 * 16 },
	{ BIT(13), "later nibbles", 4 },
	{ BIT(13), "later segment", 2 },
	{ BIT(13), "mask is a nibble", 2 },
	{ BIT(13), "new distance", 2 },
	{ BIT(13), "new key", 2 },
	{ BIT(13), "offset bits", 16 },
	{ BIT(13), "plan", 4 },
	{ BIT(13), "raw literals", 2 },
	{ BIT(13), "run", 4 * 2 },
	{ BIT(13), "step", 2 * 16 },
	{ BIT(13), "text token", 16 },
};

static bool seen[ARRAY_SIZE(forms)][MAX_VALUE];
static unsigned int block_method;
/* For each method, a mask of its blocks' lengths that are powers of two. */
static u32 lengths[64];

static void note_block(unsigned int method, size_t len)
{
	block_method = method;
	if (hweight32(len) == 1)
		lengths[method] |= len;
}

static void note_form(const char *name, unsigned int value)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(forms); i++)
		if (forms[i].methods & BIT(block_method) &&
		    !strcmp(forms[i].name, name))
			seen[i][value % MAX_VALUE] = true;
}

static void check_form(const struct form *form, const bool *was_seen)
{
	unsigned int count = 0, i;

	for (i = 0; i < MAX_VALUE; i++)
		count += was_seen[i];
	tap_result(count == form->values, "methods %#x: %s: %u of %u values",
		   form->methods, form->name, count, form->values);
}

int main(void)
{
	static u8 stream[ZDENSE_MAX_BLOCK], out[ZDENSE_MAX_BLOCK];
	const u32 pages = 4096 | 16384 | 65536;
	unsigned int i;

	ref_observer.block = note_block;
	ref_observer.form = note_form;
	for (i = 0; i < ARRAY_SIZE(goldens); i++) {
		size_t len = sizeof(out);

		/* reference-test sees to it that they are valid. */
		ref_decode(goldens[i].algorithm, stream,
			   zd_golden_bytes(&goldens[i], stream), out, &len);
	}
	for (i = 0; i < ARRAY_SIZE(forms); i++)
		check_form(&forms[i], seen[i]);
	for (i = 7; i <= 11; i++)
		tap_result((lengths[i] & pages) == pages,
			   "method %u has blocks of 4, 16 and 64 KiB", i);
	for (i = 12; i <= 13; i++)
		tap_result((lengths[i] & pages) == pages - 4096,
			   "method %u has blocks of 16 and 64 KiB", i);
	return tap_done();
}
