// SPDX-License-Identifier: GPL-2.0-only
/* The target for one decoder. The input is a stream. */
#include "../../../kunit/shapes.h"
#include "../../../module/lib/block_header.h"
#include "../reference/test/compare.h"
#include "../reference/test/forge.h"
#include "fuzz.h"

const struct zdense_codec *fuzzed_codec;

static void write_seeds_of(const struct zdense_codec *codec)
{
	static u8 plain[FUZZ_MAX_PLAIN], stream[2 * FUZZ_MAX_PLAIN];
	u32 turn;

	for (turn = 0; turn < 16 * ZD_SHAPES; turn++) {
		struct conditions conditions = {
			.block_size = turn % 4 ? ZDENSE_MAX_BLOCK : 0,
		};
		size_t len = seed_length(turn), stream_len = sizeof(stream);

		zd_shape_fill(plain, len, turn % ZD_SHAPES, turn);
		REQUIRE(!guarded_call(zdense_compress_with, codec, &conditions,
				      plain, len, stream, &stream_len));
		write_seed(stream, stream_len);
	}
}

static void write_seeds(void)
{
	const struct zdense_codec *codec;
	size_t i;

	for (i = 0; (codec = zdense_codec_at(i)); i++)
		if (codec->decode == fuzzed_codec->decode)
			write_seeds_of(codec);
}

/* Small buffers are quicker: fit them to the first block if it is the last. */
static size_t room_for(const u8 *stream, size_t len)
{
	struct zd_header header;

	if (!zd_header_read(&header, stream, len))
		return 0;
	return header.last ? header.len : header.len + 2 * ZDENSE_MIN_BLOCK;
}

/* Stopping early gives the same bytes, and is safe on any stream. */
static void decode_start(const u8 *stream, size_t stream_len, const u8 *whole,
			 size_t room)
{
	size_t size = zdense_workspace_size(fuzzed_codec, room), len = room / 2;
	static u8 start[FUZZ_MAX_PLAIN];
	void *work = malloc(size);
	int err = zdense_decompress_start(fuzzed_codec, stream, stream_len,
					  start, &len, len, work, size);

	REQUIRE(!whole || (!err && !memcmp(start, whole, len)));
	free(work);
}

static void run(const u8 *stream, size_t stream_len)
{
	static u8 first[FUZZ_MAX_PLAIN], second[FUZZ_MAX_PLAIN];
	size_t room = room_for(stream, stream_len);
	size_t first_len = room, second_len = room;
	struct conditions conditions = {
		.block_size = min_t(size_t, room, ZDENSE_MAX_BLOCK),
	};
	int err;

	err = guarded_call(zdense_decompress_with, fuzzed_codec, &conditions,
			   stream, stream_len, first, &first_len);
	REQUIRE(!err || err == -EINVAL || err == -ENOSPC || err == -E2BIG);

	conditions.options.flags = ZDENSE_SCALAR;
	conditions.dirt = 0xfb;
	REQUIRE(guarded_call(zdense_decompress_with, fuzzed_codec, &conditions,
			     stream, stream_len, second, &second_len) == err);
	REQUIRE(first_len == second_len);
	REQUIRE(err || !memcmp(first, second, first_len));

	if (room > ZDENSE_MIN_BLOCK)
		decode_start(stream, stream_len, err ? NULL : first, room);

	if (err != -E2BIG && ref_knows(fuzzed_codec->name))
		REQUIRE(ref_agrees(fuzzed_codec->name, stream, stream_len, err,
				   first, first_len, second, room));
}

static size_t mutate(u8 *stream, size_t len, size_t room, u64 random)
{
	if (ref_knows(fuzzed_codec->name) &&
	    ref_forge(fuzzed_codec->name, stream, &len, room, &random))
		return len;
	return LLVMFuzzerMutate(stream, len, room);
}

const struct fuzz_target decoder_target = {
	.write_seeds = write_seeds,
	.run = run,
	.mutate = mutate,
};
