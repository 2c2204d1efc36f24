// SPDX-License-Identifier: GPL-2.0-only
/* The library against the second decoder, on valid streams and damaged ones. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <zdense.h>

#include "../../../../kunit/shapes.h"
#include "../../../../kunit/golden/golden.h"
#include "../../tap.h"
#include "compare.h"
#include "forge.h"

#define ROOM (ZDENSE_MAX_BLOCK + 1000)
#define MAX_RULES 200

static const struct zd_golden goldens[] = {
#include "../../../../kunit/golden/streams.h"
};

static u8 plain[ROOM], stream[2 * ROOM], out[ROOM], spare[ROOM];
static const struct zdense_codec *codec;
static size_t stream_len, work_size;
static unsigned int refused, accepted;
static void *work;
static bool rule_was_broken[MAX_RULES];

static void check(bool passed, const char *what)
{
	tap_result(passed, "%s: %s", codec ? zdense_name(codec) : "all", what);
}

static void encode(u32 turn, size_t len, size_t block_size)
{
	zd_shape_fill(plain, len, turn % ZD_SHAPES, turn);
	stream_len = sizeof(stream);
	if (zdense_compress(codec, plain, len, stream, &stream_len, work,
			    zdense_workspace_size(codec, block_size)))
		abort();
}

static bool valid_streams_decode(void)
{
	static const size_t lengths[] = { 4096, 255, 4096, 9001, 4095, 1002 };
	u32 turn;

	for (turn = 0; turn < 60 * ZD_SHAPES; turn++) {
		u32 round = turn / ZD_SHAPES;
		size_t len = round < 20 ? turn : lengths[round % 6];
		size_t out_len = ROOM;

		len = round == 59 ? ROOM : len;
		encode(turn, len, turn % 3 ? ZDENSE_MAX_BLOCK : 0);
		if (ref_decode(zdense_name(codec), stream, stream_len, out,
			       &out_len) != REF_VALID) {
			printf("# turn %u breaks: %s\n", turn, ref_broken_rule);
			return false;
		}
		if (out_len != len || memcmp(out, plain, len)) {
			printf("# turn %u gives other bytes\n", turn);
			return false;
		}
	}
	return true;
}

static bool golden_streams_decode(void)
{
	size_t decoded = 0, i;

	for (i = 0; i < ARRAY_SIZE(goldens); i++) {
		size_t len = ROOM;

		if (strcmp(goldens[i].algorithm, zdense_name(codec)))
			continue;
		stream_len = zd_golden_bytes(&goldens[i], stream);
		if (ref_decode(zdense_name(codec), stream, stream_len, out,
			       &len) != REF_VALID ||
		    zd_golden_hash(out, len) != goldens[i].hash) {
			printf("# the stream with hash %#llx fails\n",
			       goldens[i].hash);
			return false;
		}
		decoded++;
	}
	return decoded;
}

/* Put the start of the payload under a header that claims a tiny block. */
static void shrink(u32 len)
{
	size_t header_len = stream[0] >> 6 == 3 ? 5 : 1 + (stream[0] >> 6);

	memmove(stream + 2, stream + header_len, len - 1);
	stream[0] = 0x40 | stream[0] % 64;
	stream[1] = len;
	stream_len = 2 + len - 1;
}

static void damage(u64 *random)
{
	u32 kind = zd_random(random) % 9, at = zd_random(random);

	/* A method's own header is the part with the most rules. */
	at %= kind < 3 ? min_t(size_t, 16, stream_len) : stream_len;
	if (kind == 8)
		shrink(2 + at % 16);
	else if (kind == 7)
		stream_len += at % 2 ? 1 : -(size_t)min(at, 1 + at % 3);
	else if (kind % 3)
		stream[at] ^= BIT(zd_random(random) % 8);
	else
		stream[at] = zd_random(random);
}

static void note_broken_rule(void)
{
	size_t i;

	for (i = 0; __start_ref_rules + i < __stop_ref_rules; i++)
		if (!strcmp(__start_ref_rules[i], ref_broken_rule))
			rule_was_broken[i] = true;
}

static bool every_rule_was_broken(void)
{
	bool all = true;
	size_t i;

	for (i = 0; __start_ref_rules + i < __stop_ref_rules; i++) {
		if (!rule_was_broken[i])
			printf("# no stream broke: %s\n", __start_ref_rules[i]);
		all &= rule_was_broken[i];
	}
	return all;
}

/* Return: the library's result, or 1 if the decoders disagree. */
static int decode_both_ways(void)
{
	size_t len = ROOM;
	int err = zdense_decompress(codec, stream, stream_len, out, &len, work,
				    work_size);

	if (ref_agrees(zdense_name(codec), stream, stream_len, err, out, len,
		       spare, ROOM))
		return err;
	printf("# the library returns %d; last rule broken: %s\n", err,
	       ref_broken_rule);
	return 1;
}

/* Damage the stream in @count ways, one at a time. */
static bool agree_after_damage(u32 count, u64 random)
{
	static u8 sound[sizeof(stream)];
	size_t sound_len = stream_len;

	memcpy(sound, stream, sound_len);
	while (count--) {
		int err;

		stream_len = sound_len;
		memcpy(stream, sound, sound_len);
		if (count % 2 ||
		    !ref_forge(zdense_name(codec), stream, &stream_len,
			       sizeof(stream), &random))
			damage(&random);
		err = decode_both_ways();
		if (err > 0)
			return false;
		if (err == -EINVAL)
			note_broken_rule();
		refused += !!err;
		accepted += !err && stream[0] % 64;
	}
	return true;
}

static bool damaged_streams_agree(void)
{
	u32 i;

	refused = 0;
	accepted = 0;
	for (i = 0; i < 8 * ZD_SHAPES; i++) {
		encode(i, i % 4 ? 30 + 6 * i : 4096 + i % 8 * 30, 0);
		if (!agree_after_damage(40, i))
			return false;
	}
	/* These never change, so neither do the rules that they come to break. */
	for (i = 0; i < ARRAY_SIZE(goldens); i++) {
		if (strcmp(goldens[i].algorithm, zdense_name(codec)))
			continue;
		stream_len = zd_golden_bytes(&goldens[i], stream);
		if (!agree_after_damage(600000 / (goldens[i].len + 200),
					goldens[i].hash))
			return false;
	}
	printf("# both refused %u streams, and decoded %u that are not stored\n",
	       refused, accepted);
	return refused && accepted;
}

int main(void)
{
	size_t i;

	assert(__stop_ref_rules - __start_ref_rules <= MAX_RULES);
	for (i = 0; (codec = zdense_codec_at(i)); i++) {
		if (!ref_knows(zdense_name(codec)))
			continue;
		work_size = zdense_workspace_size(codec, ZDENSE_MAX_BLOCK);
		work = malloc(work_size);
		check(valid_streams_decode(), "valid streams decode");
		check(golden_streams_decode(), "golden streams decode");
		check(damaged_streams_agree(), "both agree on damaged streams");
		free(work);
	}
	check(every_rule_was_broken(), "each rule of the format was broken");
	return tap_done();
}
