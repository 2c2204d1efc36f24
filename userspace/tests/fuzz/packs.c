// SPDX-License-Identifier: GPL-2.0-only
/*
 * The targets for one method of packs each. The input is a stream. Short streams of
 * other methods run faster, and would take most of a decoder's own target.
 */
#include "../../../kunit/golden/golden.h"
#include "../../../module/lib/block_header.h"
#include "fuzz.h"

enum zd_method fuzzed_method;

static const struct zd_golden goldens[] = {
#include "../../../kunit/golden/streams.h"
};

static u8 plain[FUZZ_MAX_PLAIN];

static bool has_method(const u8 *stream, size_t len)
{
	struct zd_header header;

	return zd_header_read(&header, stream, len) &&
	       header.method == fuzzed_method;
}

static void write_seeds(void)
{
	size_t len, i;

	for (i = 0; i < ARRAY_SIZE(goldens); i++) {
		len = zd_golden_bytes(&goldens[i], plain);
		if (has_method(plain, len))
			write_seed(plain, len);
	}
}

/* What a valid stream makes is input for the encoder, of a kind that it can exploit. */
static void run(const u8 *stream, size_t stream_len)
{
	struct conditions conditions = { .block_size = ZDENSE_MAX_BLOCK };
	size_t len = ZDENSE_MAX_BLOCK;

	if (!has_method(stream, stream_len))
		return;
	decoder_target.run(stream, stream_len);
	if (stream_len % 4 == 0 &&
	    !guarded_call(zdense_decompress_with, fuzzed_codec, &conditions,
			  stream, stream_len, plain, &len))
		require_round_trip(fuzzed_codec, plain, len);
}

static size_t mutate(u8 *stream, size_t len, size_t room, u64 random)
{
	return decoder_target.mutate(stream, len, room, random);
}

const struct fuzz_target packs_target = {
	.write_seeds = write_seeds,
	.run = run,
	.mutate = mutate,
};
