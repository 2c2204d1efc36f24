// SPDX-License-Identifier: GPL-2.0-only
/*
 * The framing is compiled here, with the x86 kernel's limit on blocks, and with a
 * counter in place of kernel_fpu_begin() and _end().
 */
#include <err.h>
#include <stdlib.h>

struct zd_vector_state;
static void zd_vector_begin(struct zd_vector_state *state);
static void zd_vector_end(struct zd_vector_state *state);

#define ZD_VECTOR_HOOKED
#include "../../../module/lib/stream.c"
#include "../../../module/core/sample.h"
#include "../tap.h"

#define PAGE 4096

struct holds {
	unsigned int compress;
	unsigned int decompress;
};

static unsigned int begun;
static bool held;

static void zd_vector_begin(struct zd_vector_state *state)
{
	if (held)
		errx(EXIT_FAILURE, "the vector unit was claimed twice");
	held = true;
	begun++;
}

static void zd_vector_end(struct zd_vector_state *state)
{
	if (!held)
		errx(EXIT_FAILURE, "the vector unit was released twice");
	held = false;
}

static unsigned int holds_of_call(int result)
{
	unsigned int count = begun;

	if (result || held)
		errx(EXIT_FAILURE, "a call failed, or kept the vector unit");
	begun = 0;
	return count;
}

static u8 plain[ZDENSE_MAX_BLOCK];

static struct holds round_trip_of_plain(const struct zdense_codec *codec,
					size_t len)
{
	static u8 coded[2 * ZDENSE_MAX_BLOCK];
	size_t size = zdense_workspace_size(codec, len);
	size_t coded_len = sizeof(coded);
	void *work = malloc(size);
	struct holds holds;

	holds.compress = holds_of_call(zdense_compress(codec, plain, len, coded,
						       &coded_len, work, size));
	holds.decompress = holds_of_call(zdense_decompress(
		codec, coded, coded_len, plain, &len, work, size));
	free(work);
	return holds;
}

static struct holds round_trip(const struct zdense_codec *codec,
			       enum zd_sample kind, size_t len)
{
	zd_sample_fill(plain, len, kind, 1);
	return round_trip_of_plain(codec, len);
}

/* Return: the holds that one round trip of each kind of block takes in all. */
static unsigned int all_holds(const struct zdense_codec *codec, size_t len)
{
	unsigned int kind, sum = 0;

	for (kind = 0; kind < ZD_SAMPLE_KINDS; kind++) {
		struct holds holds = round_trip(codec, kind, len);

		sum += holds.compress + holds.decompress;
	}
	return sum;
}

static void check_codec(const struct zdense_codec *codec)
{
	tap_result(!!all_holds(codec, PAGE) == codec->has_vector &&
			   !!all_holds(codec, 4 * PAGE) == codec->has_vector,
		   "%s holds the unit only if it has vector code", codec->name);
	if (!codec->has_vector)
		return;
	tap_result(!all_holds(codec, 8 * PAGE) == !codec->pack_scratch_size,
		   "%s: in a long block only if that is a pack", codec->name);
	zd_vector_allowed = false;
	tap_result(!all_holds(codec, PAGE), "%s: not against the parameter",
		   codec->name);
	zd_vector_allowed = true;
}

/* Blocks of 16 KiB. With fewer holds than these, rerun "make bench-latency". */
static const struct slow_case {
	const char *name;
	enum zd_sample kind;
	struct holds fewest;
} slow_cases[] = {
	{ "zdense", ZD_SAMPLE_TEXT, { 5, 5 } },
	{ "zdense-max", ZD_SAMPLE_TEXT, { 32, 16 } },
	{ "zdense-max", ZD_SAMPLE_RECORDS, { 24, 16 } },
	{ "bwt-rans", ZD_SAMPLE_TEXT, { 3, 3 } },
};

static void check_yields(const struct slow_case *slow)
{
	struct holds holds =
		round_trip(zdense_find(slow->name), slow->kind, 4 * PAGE);

	tap_result(holds.compress >= slow->fewest.compress &&
			   holds.decompress >= slow->fewest.decompress,
		   "%s yields: %u and %u holds", slow->name, holds.compress,
		   holds.decompress);
}

/* A decoder yields at the end of each KiB, which here is also the end of a text. */
static void check_records_that_end_in_text(void)
{
	struct holds holds;
	u64 random = 1;
	size_t at;

	for (at = 0; at < sizeof(plain); at += sizeof(u64)) {
		u64 word = zd_random(&random);

		if (at % 1024 < 1024 - 32)
			word = 0x7f3a00000000 | (word & 0xfffff0);
		else
			word = 0x6060606060606060 | (word & 0x0f0f0f0f0f0f0f0f);
		put_unaligned_le64(word, plain + at);
	}
	holds = round_trip_of_plain(zdense_find("zdense-max"), sizeof(plain));
	tap_result(holds.decompress >= sizeof(plain) / 1024,
		   "a pack of records that end in text yields: %u holds",
		   holds.decompress);
}

int main(void)
{
	size_t i;

	for (i = 0; zdense_codec_at(i); i++)
		check_codec(zdense_codec_at(i));
	for (i = 0; i < ARRAY_SIZE(slow_cases); i++)
		check_yields(&slow_cases[i]);
	check_records_that_end_in_text();
	return tap_done();
}
