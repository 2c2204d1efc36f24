// SPDX-License-Identifier: GPL-2.0-only
/* The target for every encoder. The input is a recipe, then bytes to compress. */
#include "../../../kunit/shapes.h"
#include "../../tool/files/crc32c.h"
#include "fuzz.h"

#define MAX_SETTINGS 4

/**
 * struct recipe - how to treat the bytes that follow
 * @codec: picks the algorithm
 * @block_shift: picks the block size
 * @repeated_len: if not 0, the bytes are repeated up to this length
 * @settings: each picks a value for a parameter, or with 0 its preset
 */
struct recipe {
	u8 codec;
	u8 block_shift;
	u8 repeated_len[2];
	u8 settings[MAX_SETTINGS][2];
};

static u8 plain[FUZZ_MAX_PLAIN], decoded[FUZZ_MAX_PLAIN];
static u8 stream[2 * FUZZ_MAX_PLAIN], again[2 * FUZZ_MAX_PLAIN];

static size_t codec_count(void)
{
	size_t count = 1;

	while (zdense_codec_at(count))
		count++;
	return count;
}

static void write_seeds(void)
{
	struct recipe *recipe = (struct recipe *)stream;
	u32 turn;

	for (; recipe->codec < codec_count(); recipe->codec++) {
		for (turn = 0; turn < 8 * ZD_SHAPES; turn++) {
			size_t len = seed_length(turn);

			recipe->block_shift = turn % 4 ? 4 : 0;
			zd_shape_fill(stream + sizeof(*recipe), len,
				      turn % ZD_SHAPES, turn);
			write_seed(stream, sizeof(*recipe) + len);
		}
	}
}

static u32 pick_settings(const struct zdense_codec *codec,
			 const struct recipe *recipe,
			 struct zdense_setting *settings)
{
	const struct zdense_param *param;
	u32 i;

	for (i = 0; i < MAX_SETTINGS && (param = zdense_param_at(codec, i));
	     i++) {
		u32 pick = get_unaligned_le16(recipe->settings[i]);

		settings[i].name = param->name;
		settings[i].value =
			pick ? param->min +
					pick % (param->max - param->min + 1) :
			       param->preset;
	}
	return i;
}

static void require_decodes(const struct zdense_codec *codec,
			    const struct conditions *conditions,
			    size_t stream_len, size_t len)
{
	size_t decoded_len = len;

	REQUIRE(!guarded_call(zdense_decompress_with, codec, conditions, stream,
			      stream_len, decoded, &decoded_len));
	REQUIRE(decoded_len == len && !memcmp(decoded, plain, len));
}

/* Read all that a stage reports, for the sanitizers to check. */
static void read_stage(void *sum, const struct zdense_stage *stage)
{
	*(u32 *)sum = crc32c(*(u32 *)sum, stage->values,
			     stage->count * stage->value_size);
}

static void round_trip(const struct zdense_codec *codec,
		       struct conditions *conditions, size_t len)
{
	size_t stream_len = zdense_compress_bound(len), again_len;
	u32 sum = 0;

	REQUIRE(!guarded_call(zdense_compress_with, codec, conditions, plain,
			      len, stream, &stream_len));
	require_decodes(codec, conditions, stream_len, len);

	conditions->options.flags = ZDENSE_SCALAR;
	conditions->dirt = 0xfb;
	conditions->options.trace = len % 4 == 1 ? read_stage : NULL;
	conditions->options.trace_arg = &sum;
	again_len = stream_len;
	REQUIRE(!guarded_call(zdense_compress_with, codec, conditions, plain,
			      len, again, &again_len));
	REQUIRE(again_len == stream_len && !memcmp(again, stream, stream_len));
	if (codec->has_vector)
		require_decodes(codec, conditions, stream_len, len);
}

void require_round_trip(const struct zdense_codec *codec, const u8 *bytes,
			size_t len)
{
	struct conditions conditions = { .block_size = len };

	memcpy(plain, bytes, len);
	round_trip(codec, &conditions, len);
}

static void run(const u8 *data, size_t size)
{
	const struct recipe *recipe = (const struct recipe *)data;
	struct zdense_setting settings[MAX_SETTINGS];
	struct conditions conditions = { .options.settings = settings };
	const struct zdense_codec *codec;
	size_t len, at;

	if (size < sizeof(*recipe) || size > sizeof(*recipe) + sizeof(plain))
		return;
	data += sizeof(*recipe);
	size -= sizeof(*recipe);
	len = size ? get_unaligned_le16(recipe->repeated_len) : 0;
	len = len ? len + 1 : size;
	for (at = 0; at < len; at += size)
		memcpy(plain + at, data, min(size, len - at));

	codec = zdense_codec_at(recipe->codec % codec_count());
	conditions.block_size =
		min_t(size_t, len, ZDENSE_MIN_BLOCK << recipe->block_shift % 5);
	conditions.options.setting_count =
		pick_settings(codec, recipe, settings);
	round_trip(codec, &conditions, len);
}

const struct fuzz_target round_trip_target = {
	.write_seeds = write_seeds,
	.run = run,
};
