// SPDX-License-Identifier: GPL-2.0-only
/* Streams and blocks, from Documentation/format/stream.rst. */
#include <setjmp.h>

#include "rans_arrays.h"

static void (*const methods[64])(const struct block *block) = {
	[1] = ref_bwt_rans,    [2] = ref_csn2,
	[3] = ref_rans_words,  [4] = ref_rans_matches,
	[5] = ref_mixer_words, [6] = ref_mixer_matches,
	[7] = ref_fast_words,  [8] = ref_fast_sequences,
	[9] = ref_rans_words,  [10] = ref_rans_matches,
	[11] = ref_columns,    [12] = ref_pack,
	[13] = ref_pack,
};

/* Bit m is set if the algorithm's streams may hold method m. */
static const struct {
	const char *name;
	uint64_t methods;
} algorithms[] = {
	{ "zdense", 0x3fff }, { "zdense-max", 0x3fff }, { "bwt-rans", 0x03 },
	{ "csn2", 0x05 },     { "zdense-fast", 0x181 },
};

struct ref_observer ref_observer;
const char *ref_broken_rule;
static enum ref_verdict verdict;
static jmp_buf stopped;

void ref_stop(enum ref_verdict why, const char *rule)
{
	verdict = why;
	ref_broken_rule = rule;
	longjmp(stopped, 1);
}

static uint64_t methods_of(const char *algorithm)
{
	size_t i;

	for (i = 0; i < sizeof(algorithms) / sizeof(*algorithms); i++)
		if (!strcmp(algorithms[i].name, algorithm))
			return algorithms[i].methods;
	return 0;
}

bool ref_knows(const char *algorithm)
{
	return methods_of(algorithm);
}

/* Return: whether the block is the last. */
static bool read_block(struct bit_reader *in, uint64_t allowed,
		       struct block *block)
{
	unsigned int method = field(in, 6);
	unsigned int header = field(in, 2);

	if (header == 0)
		block->len = 4096;
	else if (header == 1)
		block->len = field(in, 8);
	else
		block->len = field(in, 16) + 1;
	block->payload_len = header == 3 ? field(in, 16) + 1 :
					   in->len - in->bit / 8;
	block->payload = in->bytes + in->bit / 8;
	must(block->payload_len <= in->len - in->bit / 8);
	in->bit += 8 * block->payload_len;

	must(allowed >> method & 1);
	if (ref_observer.block)
		ref_observer.block(method, block->len);
	form("header", header);
	if (method == 0) {
		must(block->payload_len == block->len);
		memcpy(block->out, block->payload, block->len);
	} else {
		must(block->payload_len >= 1 &&
		     block->payload_len < block->len);
		block->method = method;
		methods[method](block);
	}
	return header != 3;
}

static size_t read_stream(struct bit_reader *in, uint64_t allowed, uint8_t *out,
			  size_t room)
{
	static uint8_t plain[MAX_BLOCK];
	struct block block = { .out = plain };
	size_t done = 0;
	bool last;

	do {
		last = read_block(in, allowed, &block);
		if (block.len > room - done)
			ref_stop(REF_NO_ROOM, "the output fits");
		memcpy(out + done, plain, block.len);
		done += block.len;
	} while (!last);
	return done;
}

/**
 * ref_decode() - decode a stream; for one thread only
 * @algorithm: a name that ref_knows()
 * @stream: any bytes
 * @stream_len: their number
 * @out: where the output goes
 * @out_len: the capacity of @out going in, a valid stream's length coming out
 *
 * Return: the verdict, which the first rule that is broken decides.
 */
enum ref_verdict ref_decode(const char *algorithm, const uint8_t *stream,
			    size_t stream_len, uint8_t *out, size_t *out_len)
{
	struct bit_reader in = { stream, stream_len, 0 };

	rans_fitted = NULL;
	if (setjmp(stopped))
		return verdict;
	*out_len = read_stream(&in, methods_of(algorithm), out, *out_len);
	return REF_VALID;
}
